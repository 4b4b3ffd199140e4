package table

import (
	"math"
	"strings"
)

// A grid holds rows of cells end to end in one string, at a cost of four bytes
// a cell and eight a row.
type grid struct {
	text     strings.Builder
	cellEnds []uint32 // offsets in text
	rowEnds  []uint32 // offsets in cellEnds
	lines    []uint32
}

// maxGrid is the most bytes, and the most cells, that the offsets can address.
const maxGrid = math.MaxUint32

// reserve makes room in an empty grid.
func (g *grid) reserve(bytes, rows int) {
	g.text.Grow(bytes)
	g.cellEnds, g.rowEnds, g.lines = make([]uint32, 0, rows), make([]uint32, 0, rows), make([]uint32, 0, rows)
}

// add appends a row without its trailing empty cells, unless nothing is left.
func (g *grid) add(line int, cells []string) {
	cells = trimEmpty(cells)
	if len(cells) == 0 {
		return
	}
	for _, c := range cells {
		g.text.WriteString(c)
		g.cellEnds = append(g.cellEnds, uint32(g.text.Len()))
	}
	g.rowEnds = append(g.rowEnds, uint32(len(g.cellEnds)))
	g.lines = append(g.lines, uint32(line))
}

func trimEmpty(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func (g *grid) rows() int { return len(g.rowEnds) }

func (g *grid) line(row int) int { return int(g.lines[row]) }

func (g *grid) width(row int) int { return int(g.rowEnds[row]) - startOf(g.rowEnds, row) }

func (g *grid) cell(row, column int) string {
	if column >= g.width(row) {
		return ""
	}
	i := startOf(g.rowEnds, row) + column
	return g.text.String()[startOf(g.cellEnds, i):g.cellEnds[i]]
}

func (g *grid) row(row int) []string {
	cells := make([]string, g.width(row))
	for i := range cells {
		cells[i] = g.cell(row, i)
	}
	return cells
}

func startOf(ends []uint32, i int) int {
	if i == 0 {
		return 0
	}
	return int(ends[i-1])
}
