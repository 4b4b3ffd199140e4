package table

import (
	"context"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// separators are the possible separators, the least easily mistaken first.
const separators = "\t;|, "

// readDelimited fills t.cells, and sets opts.Separator to the one that it used.
func (t *Table) readDelimited(ctx context.Context, data []byte, opts *Options) error {
	text, err := decode(data)
	switch {
	case err != nil:
		return err
	case opts.Sheet != "":
		return errorAt(0, "leave out --sheet", "the file is text, and has no sheets")
	case uint64(len(text)) > maxGrid:
		return errorAt(0, "", "a table cannot hold more than 4 GiB")
	}
	s := scanner{rest: unbracketed(text)}
	for s.line < opts.Skip && s.rest != "" {
		s.nextLine()
	}
	if declared := s.declaredSeparator(); opts.Separator == 0 {
		opts.Separator = declared
	}
	if opts.Separator == 0 {
		if opts.Separator, err = detectSeparator(s, *opts); err != nil {
			return err
		}
	}
	s.separator = byte(opts.Separator)
	t.cells.reserve(len(text), strings.Count(text, "\n")+1)
	for n := 0; s.scan(); n++ {
		if n%checkEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if n < headRows {
			t.head = append(t.head, strings.Clone(s.raw[:min(len(s.raw), maxTitle)]))
		}
		t.cells.add(s.start, s.cells)
	}
	t.blank, t.preamble, t.aside = s.blank, s.preamble, s.aside
	if t.comment = s.firstComment; s.comments > 0 {
		t.notes.say("skipped %s starting with #", count(s.comments, "line"))
	}
	return s.err
}

// unbracketed drops the brackets around a list that was copied from a program.
func unbracketed(text string) string {
	if list := strings.TrimSpace(text); len(list) > 1 && strings.LastIndexByte(list, '[') == 0 && strings.IndexByte(list, ']') == len(list)-1 {
		return strings.NewReplacer("[", " ", "]", "").Replace(text)
	}
	return text
}

// checkEvery is the number of rows between two looks at a context.
const checkEvery = 1 << 12

// A scanner splits text into rows of cells. It is more forgiving than
// encoding/csv about blanks around quotes, and it knows aligned columns.
type scanner struct {
	rest      string
	separator byte
	line      int // lines consumed

	start int      // the line on which the current row starts
	raw   string   // that line
	cells []string // the current row; the next one overwrites it
	err   error

	blank        []uint32 // the lines of rows with nothing in them
	found        bool     // a row has been found
	comments     int
	firstComment string // the comment just above the first row, which may be a header
	preamble     string // as in Table
	aside        remark
	spans, full  []span // for blanks: where the current row's cells are, and the last complete row's
	fullIsData   bool   // that row starts with a number, so it is no title
}

func (s *scanner) nextLine() (line string) {
	line, s.rest, _ = strings.Cut(s.rest, "\n")
	s.line++
	return line
}

// declaredSeparator consumes the line "sep=;" that is written for Excel.
func (s *scanner) declaredSeparator() rune {
	line, _, _ := strings.Cut(s.rest, "\n")
	if line = strings.Trim(line, `"`); len(line) < 5 || !strings.EqualFold(line[:4], "sep=") ||
		!strings.Contains(separators, line[4:5]) || strings.Trim(line[4:], separators) != "" {
		return 0
	}
	s.nextLine()
	return rune(line[4])
}

// scan moves to the next row that has something in it.
func (s *scanner) scan() bool {
	for s.rest != "" && s.err == nil {
		from := s.rest
		line := s.nextLine()
		if trimmed := strings.TrimSpace(line); s.isComment(trimmed) {
			s.comment(strings.TrimLeft(trimmed, "# "))
			continue
		} else if isRule(trimmed) {
			continue
		}
		s.start, s.raw = s.line, line
		s.split(line, from)
		if s.cells = trimEmpty(s.cells); len(s.cells) > 0 && s.err == nil {
			s.found = true
			return true
		}
		if s.found || strings.Contains(line, `"`) {
			s.blank = append(s.blank, uint32(s.start))
		}
	}
	return false
}

func (s *scanner) comment(text string) {
	s.comments++
	switch {
	case !s.found:
		if s.firstComment = text; len(s.preamble) < maxTitle {
			s.preamble += text + "\n"
		}
	case s.aside.line == 0 && speaksOfSurvival(text):
		s.aside = remark{s.line, text}
	}
}

// isComment is false for "#N/A" and for "#,hours".
func (s *scanner) isComment(line string) bool {
	after := strings.TrimLeft(line, "#")
	if len(after) == len(line) || after == "" && len(line) > 2 { // a narrow cell shows as ####
		return false
	}
	text := strings.TrimLeft(after, " ")
	return after == "" || after[0] == ' ' && text[0] != s.separator
}

// isRule recognises a line drawn under a header, and a Markdown code fence.
func isRule(line string) bool {
	if line == "" || isDigit(line[0]) {
		return false
	}
	return strings.HasPrefix(line, "```") || strings.Trim(line, "-=_+:~─━═┼"+separators) == "" &&
		(strings.Contains(line, "---") || strings.ContainsAny(line, "=_~─━═") || strings.Contains(line, "-|"))
}

// split cuts a line into s.cells. from is the text from the line's start to the
// end of the file, since a quoted cell may run on.
func (s *scanner) split(line, from string) {
	s.cells, s.spans = s.cells[:0], s.spans[:0]
	blanks, at := s.separator == ' ', 0
	if s.separator == '|' && strings.HasPrefix(strings.TrimSpace(line), "|") && strings.HasSuffix(strings.TrimSpace(line), "|") {
		at = strings.IndexByte(line, '|') + 1
	}
	for end := len(line); at < end; {
		if c := from[at]; c == ' ' || c == '\t' && s.separator != '\t' {
			at++
			continue
		}
		begin, cell := at, ""
		if from[at] == '"' {
			if cell, at = unquote(from, at); at < 0 {
				s.err = errorAt(s.start, "", "a quotation mark is never closed")
				return
			}
			if at > end {
				s.line += strings.Count(from[end:at], "\n")
				var tail string
				tail, s.rest, _ = strings.Cut(from[at:], "\n")
				end = at + len(tail)
				s.checkRunOn(cell)
			}
		}
		stop := at
		for stop < end && from[stop] != s.separator && (!blanks || from[stop] != '\t') {
			stop++
		}
		s.cells, s.spans = append(s.cells, clean(cell+from[at:stop])), append(s.spans, span{begin, stop})
		at = stop + 1
	}
	if blanks {
		s.align()
	}
}

// checkRunOn stops two stray quotation marks from swallowing the rows between them.
func (s *scanner) checkRunOn(cell string) {
	if s.separator == ' ' || len(s.cells) == 0 {
		return
	}
	last := strings.Split(cell[strings.LastIndexByte(cell, '\n')+1:], string(s.separator))
	if len(last) > len(s.cells) && hasNumber(last[:len(s.cells)]) && hasNumber(s.cells) {
		s.err = errorAt(s.start, "", "a quotation mark is not closed until line %d, and takes in what look like rows", s.line)
	}
}

// unquote reads the quoted text at s[at], and returns the offset after it, or -1.
func unquote(s string, at int) (string, int) {
	for end := at + 1; ; end++ {
		i := strings.IndexByte(s[end:], '"')
		if i < 0 {
			return "", -1
		}
		if end += i + 1; end == len(s) || s[end] != '"' {
			return strings.ReplaceAll(s[at+1:end-1], `""`, `"`), end
		}
	}
}

// clean trims a cell, and rewrites full-width characters and the typographic minus.
func clean(cell string) string {
	for i := range len(cell) {
		if c := cell[i]; c >= utf8.RuneSelf || c < ' ' {
			cell = strings.ReplaceAll(width.Fold.String(cell), "−", "-")
			return strings.TrimFunc(cell, func(r rune) bool {
				return unicode.IsSpace(r) || r == 0 || unicode.Is(unicode.Cf, r)
			})
		}
	}
	return strings.TrimSpace(cell)
}

// A span is the place of a cell in its line.
type span struct{ from, to int }

// align puts the cells of a short row under the columns where they stand, since
// blanks do not mark an empty cell.
func (s *scanner) align() {
	if len(s.spans) == 0 || !hasNumber(s.cells) {
		return
	}
	if len(s.spans) >= len(s.full) || len(s.full) > maxAligned || !s.fullIsData {
		s.full, s.fullIsData = append(s.full[:0], s.spans...), isNumber(s.cells[0])
		return
	}
	indented := s.spans[0].from >= s.full[0].to
	if !indented && !strings.Contains(strings.TrimSpace(s.raw), "  ") {
		return
	}
	placed := make([]string, len(s.full))
	for i, cell := range s.spans {
		column, overlaps := 0, 0
		for j, above := range s.full {
			if cell.from < above.to && above.from < cell.to {
				column, overlaps = j, overlaps+1
			}
		}
		if overlaps != 1 || placed[column] != "" {
			if indented {
				s.err = errorAt(s.start, "separate the columns with commas or tabs",
					"the row is short, and it is not clear in which column %s stands", quote(s.cells[i]))
			}
			return
		}
		placed[column] = s.cells[i]
	}
	s.cells = placed
}

// maxAligned is the most columns that are taken to be aligned by eye.
const maxAligned = 64
