package table

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const (
	headRows = 100  // rows among which the header is sought
	maxTitle = 4096 // bytes that are kept of each of their lines
)

// findHeader divides the rows into titles, header and data.
func (t *Table) findHeader(opts Options) error {
	g := &t.cells
	if g.rows() == 0 {
		return errorAt(0, "", "the file has no data")
	}
	at := -1 // the header's row
	switch opts.Header {
	case Present:
		at, t.first = 0, 1
	case Detect:
		at, t.guessed = t.locateHeader(opts.Separator == ' '), true
	}
	if t.Rows() == 0 {
		return errorAt(g.line(g.rows()-1), "", "the file ends with no row of numbers")
	}
	for row := range t.Rows() {
		t.columns = max(t.columns, t.width(row))
	}
	titles := t.first
	if at >= 0 {
		if t.header = t.names(g.row(at), t.rawLine(at), opts); t.header != nil {
			titles = at
			t.addUnits(at)
		}
	} else if opts.Header == Detect && t.first == 0 && t.columns > 1 {
		t.headerFromComment(opts)
	}
	if t.first > 0 || t.workbook {
		t.top = g.line(titles)
	}
	t.noteTitles(titles)
	t.head = nil
	return t.fitHeader()
}

func (t *Table) rawLine(row int) string {
	if row < len(t.head) {
		return t.head[row]
	}
	return ""
}

// locateHeader sets t.first, and returns the row that may be a header, or -1.
func (t *Table) locateHeader(blanks bool) int {
	g := &t.cells
	end := min(g.rows(), headRows)
	for t.first < end && !t.startsData(t.first, blanks) {
		t.first++
	}
	t.skipDetails(end, blanks)
	// Of several lines of text, the header is the one with the most known names.
	at := t.first - 1
	for row := at - 1; row >= 0 && g.line(row)+1 == g.line(row+1); row-- {
		above, below := t.cellsOf(row, blanks), t.cellsOf(at, blanks)
		if len(above) >= len(below) && !hasNumber(above) &&
			(knownNames(above) > knownNames(below) || row == at-1 && areUnits(below) && (len(above) > 1 || knownNames(below) == 0)) ||
			row == at-1 && areDashes(below) {
			at = row
		}
	}
	if at >= 0 && at+1 < t.first {
		// What follows the header is data, however odd, unless it gives units.
		if t.first = at + 1; areUnits(g.row(t.first)) {
			t.first++
		}
	}
	return at
}

// cellsOf is like grid.row, but does not split the text above a single column.
func (t *Table) cellsOf(row int, blanks bool) []string {
	if blanks && t.first < t.cells.rows() && t.cells.width(t.first) == 1 {
		return []string{strings.Join(t.cells.row(row), " ")}
	}
	return t.cells.row(row)
}

// damaged matches what is a number with a slip or a qualifier, rather than a name.
var damaged = regexp.MustCompile(`(?i)^(about|approx\.?|ca?\.|circa|[^\pL\d]{1,2})? ?\d[\d.,:/ -]*\S{0,5}$`)

// startsData reports whether a row is data rather than a title or header.
func (t *Table) startsData(row int, blanks bool) bool {
	cells := t.cells.row(row)
	if blanks && len(cells) > 1 && !isNumber(cells[0]) && row+1 < t.cells.rows() && !damaged.MatchString(t.rawLine(row)) {
		// Blanks also split "Test of 1982" and "Pump 1   Pump 2".
		below := t.cells.row(row + 1)
		spaced := splitWide(t.rawLine(row))
		if isNumber(below[0]) && len(cells) > len(below) && !hasNumber(spaced) && (len(spaced) == len(below) || len(cells) > len(below)+1) {
			return false
		}
	}
	if hasNumber(cells) || areDashes(cells) {
		return row == 0 || hasNumber(cells)
	}
	return isSpoiltData(cells) || t.hasStatusCode(row)
}

// isSpoiltData recognises a row of data that has no sound number, as in "A, n/a".
func isSpoiltData(cells []string) bool {
	spoilt := func(c string) bool { return isMissing(c) && c != "-" || damaged.MatchString(c) }
	name := func(c string) bool { return c != "" && !spoilt(c) && meaningOf(c) == unknown }
	return slices.ContainsFunc(cells, spoilt) && !slices.ContainsFunc(cells[1:], name) && knownNames(cells) < 2
}

// hasStatusCode reports whether a row has a code like F or Fail, above others of its kind.
func (t *Table) hasStatusCode(row int) bool {
	cells := t.cells.row(row)
	for column, c := range cells[:min(len(cells), maxColumns)] {
		if row+1 == t.cells.rows() || meaningOf(c) == unknown || meaningOf(t.cells.cell(row+1, column)) == unknown {
			continue
		}
		for below := row + 1; below < min(t.cells.rows(), headRows); below++ {
			if roleOf(c) != roleStatus || c == t.cells.cell(below, column) {
				return !namesTimes(cells)
			}
		}
	}
	return false
}

// skipDetails moves t.first past lines like "Units tested: 70" that stand above
// an unmistakable header.
func (t *Table) skipDetails(end int, blanks bool) {
	g := &t.cells
	if t.first > 0 && g.width(t.first-1) > 1 && namesTimes(g.row(t.first-1)) {
		return // a later header starts a second table
	}
	for row := t.first + 1; row+1 < end && !isNumber(g.cell(row-1, 0)); row++ {
		if t.startsData(row, blanks) || !t.startsData(row+1, blanks) {
			continue
		}
		names, sure := g.row(row), true
		for above := t.first; above < row; above++ {
			cells := g.row(above)
			labelled := slices.ContainsFunc(cells[:len(cells)-1], func(c string) bool { return strings.HasSuffix(c, ":") })
			sure = sure && (!hasNumber(cells) || labelled || len(cells) != len(names) && len(cells) != g.width(row+1))
		}
		if sure || namesTimes(names) && g.width(t.first) <= 2 && row-t.first <= 10 {
			t.first = row + 1
		}
		return
	}
}

func namesTimes(cells []string) bool {
	return slices.ContainsFunc(cells, func(c string) bool { return roleOf(c) == roleTime })
}

var wideGap = regexp.MustCompile(`\s{2,}|\t`)

func splitWide(line string) []string { return wideGap.Split(strings.TrimSpace(line), -1) }

// names returns the names in a row of text, or nil if the row is a title.
func (t *Table) names(cells []string, line string, opts Options) []string {
	if opts.Separator == ' ' && len(cells) != t.columns {
		switch spaced := splitWide(line); {
		case t.columns == 1:
			return []string{strings.Join(cells, " ")}
		case len(spaced) == t.columns:
			return spaced
		case len(cells) > t.columns && opts.Header != Present:
			return nil
		}
	}
	if len(cells) == t.columns-1 && t.width(0) == t.columns && t.hasRowNames() {
		return slices.Insert(cells, 0, "") // as R writes them
	}
	if len(cells) == 1 && t.width(0) > 1 && (t.Rows() == 1 || t.width(1) > 1 || isNumber(t.Cell(0, 0))) && opts.Header != Present {
		return nil
	}
	return cells
}

// hasRowNames reports whether the first column counts the rows, and another has numbers.
func (t *Table) hasRowNames() bool {
	return t.Rows() > 1 && t.isSequence(0) && hasNumber(t.cells.row(t.first)[1:])
}

// isSequence reports whether a column counts the rows, from 0 or from 1.
func (t *Table) isSequence(column int) bool {
	return t.countsFrom(column, 0) || t.countsFrom(column, 1)
}

func (t *Table) countsFrom(column, from int) bool {
	for row := range t.Rows() {
		if n, err := strconv.Atoi(t.Cell(row, column)); err != nil || n != from+row {
			return false
		}
	}
	return true
}

func (t *Table) addUnits(header int) {
	if header+1 == t.first {
		return
	}
	if areDashes(t.cells.row(header + 1)) {
		t.notes.warn("skipped line %d, which has only dashes", t.cells.line(header+1))
		return
	}
	for i, unit := range t.cells.row(header + 1) {
		if unit = strings.Trim(unit, "()[]-"); unit != "" && i < len(t.header) && t.cells.width(header+1) == len(t.header) {
			t.header[i] += " (" + unit + ")"
		}
	}
	t.notes.say("line %d gives units", t.cells.line(header+1))
}

// headerFromComment takes names from a line like "# time status", as NumPy writes.
func (t *Table) headerFromComment(opts Options) {
	s := scanner{rest: t.comment, separator: byte(opts.Separator)}
	if s.scan() && len(s.cells) == t.columns && !hasNumber(s.cells) {
		t.header = s.cells
		t.notes.say("the comment above the data names the columns")
	}
}

func (t *Table) noteTitles(n int) {
	if n == 0 {
		return
	}
	g, report := &t.cells, t.notes.say
	for row := range n {
		if t.preamble += strings.Join(g.row(row), " ") + "\n"; hasNumber(g.row(row)) {
			report = t.notes.warn
		}
	}
	where := fmt.Sprint("line ", g.line(0))
	if n > 1 {
		where = fmt.Sprintf("lines %d to %d", g.line(0), g.line(n-1))
	}
	report("skipped %s as a title: %s", where, quote(strings.TrimSpace(strings.Join(g.row(0), " "))))
}

// fitHeader refuses a row that is longer than the header, since a comma inside
// a number shifts every cell after it.
func (t *Table) fitHeader() error {
	if t.header == nil {
		return nil
	}
	for row := 0; t.columns > len(t.header) && row < t.Rows(); row++ {
		if t.width(row) > len(t.header) {
			return errorAt(t.Line(row), "name every column, quote cells that hold the separator, or give --separator",
				"the row has %d cells (%s), but the header has %d", t.width(row), quoteAll(t.cells.row(t.first+row)), len(t.header))
		}
	}
	t.columns = len(t.header)
	return nil
}

// label names a column in a message.
func (t *Table) label(column int) string {
	if column >= 0 && column < len(t.header) && t.header[column] != "" {
		return "column " + quote(t.header[column])
	}
	return fmt.Sprint("column ", column+1)
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
