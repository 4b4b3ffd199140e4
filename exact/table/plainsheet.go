package table

import (
	"encoding/xml"
	"errors"
	"path"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// A plainSheet reads a worksheet that is written as spreadsheets and data frames write
// them, tens of times faster than a general XML parser does. It judges nothing: a date,
// an escape, a formula with no value or any surprise gives errNotPlain.
type plainSheet struct {
	rest    string   // of the XML
	shared  []string // the workbook's table of strings
	isDate  []bool   // for each style
	cells   []string
	strayed bool
}

var errNotPlain = errors.New("the sheet needs the general reader")

// partOf returns the name in the archive of a sheet's XML, or "" if it is in no usual place.
func partOf(book *excelize.File, sheet string) string {
	var links struct {
		Relationship []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:"Target,attr"`
		}
	}
	if book.WorkBook == nil || xml.Unmarshal(partBytes(book, "xl/_rels/workbook.xml.rels"), &links) != nil {
		return ""
	}
	for _, s := range book.WorkBook.Sheets.Sheet {
		for _, link := range links.Relationship {
			if s.Name == sheet && s.ID == link.ID {
				return path.Join("xl", strings.TrimPrefix(link.Target, "/xl/"))
			}
		}
	}
	return ""
}

func partBytes(book *excelize.File, name string) []byte {
	part, _ := book.Pkg.Load(name)
	data, _ := part.([]byte)
	return data
}

// plainRows is like generalRows, but may end with errNotPlain.
func plainRows(book *excelize.File, sheet string, visit func(line int, cells []string) error) error {
	rows, err := book.Rows(sheet)
	for err == nil && book.SharedStrings == nil && rows.Next() {
		_, err = rows.Columns() // which loads the table of strings
	}
	head, body, found := strings.Cut(string(partBytes(book, partOf(book, sheet))), "<sheetData>")
	if err != nil || !found || book.SharedStrings == nil || strings.Contains(head, "<!") {
		return errNotPlain
	}
	s := plainSheet{rest: body, isDate: dateStyles(book)}
	for _, item := range book.SharedStrings.SI {
		s.shared = append(s.shared, item.String())
	}
	for line := 1; !s.take("</sheetData>"); line++ {
		at := s.row()
		if s.strayed || at < line || at > excelize.TotalRows {
			return errNotPlain
		}
		for ; line < at && err == nil; line++ {
			err = visit(line, nil)
		}
		if err == nil {
			err = visit(line, s.cells)
		}
		if err != nil {
			return err
		}
	}
	if !strings.HasSuffix(strings.TrimSpace(s.rest), "</worksheet>") {
		return errNotPlain
	}
	return nil
}

func (s *plainSheet) take(text string) (found bool) {
	s.rest, found = strings.CutPrefix(s.rest, text)
	return found
}

func (s *plainSheet) need(text string) { s.strayed = !s.take(text) || s.strayed }

// until passes a mark, and returns the text before it, which must hold no markup.
func (s *plainSheet) until(mark byte) string {
	for i := range len(s.rest) {
		if c := s.rest[i]; c == mark {
			text := s.rest[:i]
			s.rest = s.rest[i+1:]
			return text
		} else if c == '<' || c == '&' || c == '\r' {
			break
		}
	}
	s.strayed = true
	return ""
}

func (s *plainSheet) number(text string) int {
	n, err := strconv.Atoi(text)
	s.strayed = s.strayed || err != nil || n < 0
	return n
}

// row reads a row into s.cells, and returns its number.
func (s *plainSheet) row() int {
	s.cells = s.cells[:0]
	s.need(`<row r="`)
	line := s.number(s.until('"'))
	for empty := strings.HasSuffix(s.until('>'), "/"); !empty && !s.strayed && !s.take("</row>"); {
		s.cell()
	}
	return line
}

func (s *plainSheet) cell() {
	s.need(`<c r="`)
	column, place := 0, s.until('"')
	for i := 0; i < min(len(place), 3) && 'A' <= place[i] && place[i] <= 'Z'; i++ {
		column = 26*column + int(place[i]-'A') + 1
	}
	style, kind := 0, "n"
	if s.take(` s="`) {
		style = s.number(s.until('"'))
	}
	if s.take(` t="`) {
		kind = s.until('"')
	}
	if s.take("/>") || s.take(" />") || s.take("></c>") {
		return
	}
	value := s.value(kind)
	if s.strayed || column <= len(s.cells) || column > excelize.MaxColumns || style < len(s.isDate) && s.isDate[style] {
		s.strayed = true
		return
	}
	for len(s.cells) < column-1 {
		s.cells = append(s.cells, "")
	}
	s.cells = append(s.cells, shortest(value))
}

func (s *plainSheet) skipFormula() {
	if s.take(`<f t="shared"`) {
		if s.take(` ref="`) {
			s.until('"')
		}
		s.need(` si="`)
		if s.number(s.until('"')); s.take("/>") {
			return
		}
		s.need(">")
	} else if !s.take("<f>") {
		return
	}
	s.until('<')
	s.need("/f>")
}

// value reads the rest of a cell that is not empty.
func (s *plainSheet) value(kind string) (text string) {
	if kind == "inlineStr" {
		s.need("><is><t>")
		text = s.until('<')
		s.need("/t></is></c>")
	} else {
		s.need(">")
		s.skipFormula()
		s.need("<v>")
		text = s.until('<')
		s.need("/v></c>")
	}
	if kind == "s" {
		if i := s.number(text); !s.strayed && i < len(s.shared) && s.shared[i] != "" {
			return s.shared[i]
		}
		text = ""
	}
	s.strayed = s.strayed || text == "" || kind == "d" || strings.Contains(text, "_x")
	return text
}
