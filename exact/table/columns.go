package table

import (
	"slices"
	"strconv"
	"strings"
)

// absent stands for a column that the table does not have.
const absent = -1

// An assignment says which column holds what.
type assignment struct{ time, status, count int }

// A profile sums up the cells of a column.
type profile struct {
	column   int
	role     role
	codes    []string // the distinct cells, up to one more than maxCodes
	firstRow []int    // where each of them first stands
	filled   int      // among the rows sampled, cells that are not empty
	numbers  int      // and those that are numbers
}

const (
	maxCodes   = 32   // distinct cells in a column of status codes
	maxColumns = 1000 // columns of a table that is not pooled
	sampleRows = 1000 // rows that decide whether a column is numeric
)

func (r *reading) profile(column int) profile {
	p := profile{column: column, role: roleOf(r.name(column))}
	if column == 0 && r.header != nil && r.header[0] == "" {
		p.role = roleLabel
	}
	for row := 0; row < r.rows && (row < sampleRows || len(p.codes) <= maxCodes); row++ {
		cell := r.Cell(row, column)
		if len(p.codes) <= maxCodes && !slices.Contains(p.codes, cell) {
			p.codes, p.firstRow = append(p.codes, cell), append(p.firstRow, row)
		}
		if cell != "" && (row < sampleRows || p.filled == 0) {
			if p.filled++; isNumber(cell) {
				p.numbers++
			}
		}
	}
	if p.role == roleCount && r.rows >= 3 && r.isSequence(column) && !countWords.hasAny(wordsOf(r.name(column))) {
		p.role = roleUnknown // "n" may number the rows
	}
	return p
}

func (r *reading) profiles() ([]profile, error) {
	if r.columns > maxColumns {
		return nil, errorAt(r.Line(0), "give --pool if every cell is a lifetime", "the table has %d columns", r.columns)
	}
	var all []profile
	for column := range r.columns {
		if err := r.ctx.Err(); err != nil {
			return nil, err
		}
		all = append(all, r.profile(column))
	}
	return all, nil
}

func (p profile) isNumeric() bool { return p.numbers > 0 && 2*p.numbers >= p.filled }

// isCoded reports whether the cells are all like 0, 1 and 2.
func (p profile) isCoded() bool {
	return !slices.ContainsFunc(p.codes, func(c string) bool {
		return !slices.Contains([]string{"", "-1", "0", "1", "2"}, canonical(c))
	})
}

// hasStatusWords reports whether most of the codes are like F and S.
func (p profile) hasStatusWords() bool {
	lead := 0
	for _, code := range p.codes {
		if meaningOf(code) != unknown {
			lead++
		} else if code != "" {
			lead--
		}
	}
	return lead > 0
}

// looksLikeStatus reports whether the cells are just a pair such as 0 and 1, yes and no, or F and S.
func (p profile) looksLikeStatus() bool {
	if len(p.codes) != 2 {
		return false
	}
	a, aKnown := truthValues[canonical(p.codes[0])]
	b, bKnown := truthValues[canonical(p.codes[1])]
	first := meaningOf(p.codes[0])
	return aKnown && bKnown && a != b || first != unknown && meaningOf(p.codes[1]) == first.opposite()
}

// mayBeCounts reports whether the cells are whole numbers, among them 1.
func (p profile) mayBeCounts() bool {
	return slices.Contains(p.codes, "1") && !slices.ContainsFunc(p.codes, func(c string) bool { return c == "" || c == "0" || skipDigits(c, 0) < len(c) })
}

// find returns the column that a flag names.
func (r *reading) find(flag, name string) (int, error) {
	matches := func(h string) bool { return strings.EqualFold(h, strings.TrimSpace(name)) }
	if i := slices.IndexFunc(r.header, matches); i >= 0 {
		if slices.ContainsFunc(r.header[i+1:], matches) {
			return 0, errorAt(0, "give its number to "+flag, "more than one column is named %s", quote(name))
		}
		return i, nil
	}
	if n, err := strconv.Atoi(name); err == nil && 1 <= n && n <= r.columns {
		return n - 1, nil
	}
	if r.header == nil {
		return 0, errorAt(0, "", "%s %s: the file has no header, so give a number from 1 to %d", flag, quote(name), r.columns)
	}
	return 0, errorAt(0, "", "%s %s: the columns are %s", flag, quote(name), quoteAll(r.header))
}

// A chooser hands out the columns that have no job yet.
type chooser struct {
	*reading
	free []profile
}

// take removes the column that a flag names.
func (c *chooser) take(flag, name string) (int, error) {
	if name == "" || strings.EqualFold(name, "none") && flag != "--time" {
		return absent, nil
	}
	column, err := c.find(flag, name)
	if err != nil {
		return 0, err
	}
	i := slices.IndexFunc(c.free, func(p profile) bool { return p.column == column })
	if i < 0 {
		return 0, errorAt(0, "", "%s %s: that column is given twice", flag, quote(name))
	}
	c.free = slices.Delete(c.free, i, i+1)
	return column, nil
}

// detect removes the one column that passes the first test that any passes.
func (c *chooser) detect(what, remedy string, tests ...func(profile) bool) (int, error) {
	for _, test := range tests {
		i := slices.IndexFunc(c.free, test)
		if i < 0 {
			continue
		}
		column := c.free[i].column
		c.free = slices.Delete(c.free, i, i+1)
		if j := slices.IndexFunc(c.free, test); j >= 0 {
			return 0, errorAt(c.Line(0), remedy, "%s and %s may both hold %s", c.label(column), c.label(c.free[j].column), what)
		}
		return column, nil
	}
	return absent, nil
}

const manyTimes = "choose one with --time, or give --series if each is a component, or --pool if they are one sample"

// assignColumns goes by the layout, then by the names, then by the cells.
func (r *reading) assignColumns() (a assignment, err error) {
	c := chooser{reading: r}
	if c.free, err = r.profiles(); err != nil {
		return a, err
	}
	if len(r.layout.Time) > 1 {
		return a, errorAt(0, "give --series or --pool", "--time names %d columns", len(r.layout.Time))
	}
	if a.time, err = c.take("--time", strings.Join(r.layout.Time, "")); err != nil {
		return a, err
	}
	if a.status, err = c.take("--status", r.layout.Status); err != nil {
		return a, err
	}
	if a.count, err = c.take("--count", r.layout.Count); err != nil {
		return a, err
	}
	if a.time == absent {
		if a.time, err = c.detectTime(); err != nil {
			return a, err
		}
	}
	if r.layout.Count == "" {
		if a.count, err = c.detectCount(); err != nil {
			return a, err
		}
	}
	if r.layout.Status == "" {
		if a.status, err = c.detectStatus(); err != nil {
			return a, err
		}
	}
	if r.columns > 1 || r.header != nil {
		r.notes.say("times from %s", r.label(a.time))
	}
	if slices.ContainsFunc(wordsOf(r.name(a.time)), func(w string) bool { return w == "cum" || w == "cumulative" }) {
		r.notes.warn("each time in %s was read as the life of one unit, and not as a running total", r.label(a.time))
	}
	if err := r.checkDates(a.time); err != nil {
		return a, err
	}
	r.doubtName(a.time)
	if a.count != absent {
		r.notes.say("numbers of units from %s", r.label(a.count))
	}
	return a, c.ignoreRest(a)
}

func (c *chooser) detectTime() (int, error) {
	if len(c.free) == 1 && (c.free[0].role != roleStatus || !c.free[0].isCoded()) && (c.free[0].role != roleCount || c.columns == 1) {
		return c.take("--time", strconv.Itoa(c.free[0].column+1))
	}
	unnamed := func(p profile) bool { return p.role == roleUnknown && p.isNumeric() }
	column, err := c.detect("times", manyTimes,
		func(p profile) bool { return p.role == roleTime && p.isNumeric() },
		func(p profile) bool { return p.role == roleTime },
		func(p profile) bool { return unnamed(p) && !p.isCoded() },
		func(p profile) bool { return p.role == roleStatus && p.isNumeric() && !p.isCoded() }, // "failures"
		unnamed)
	if err == nil && column == absent {
		err = errorAt(c.Line(0), "name it with --time, or give --skip if this line is a title", "no column is clearly that of the times")
	}
	return column, err
}

func (c *chooser) detectCount() (int, error) {
	column, err := c.detect("counts", "choose one with --count", func(p profile) bool { return p.role == roleCount })
	if words := wordsOf(c.name(column)); err == nil && (failureWords.hasAny(words) || censorWords.hasAny(words) || slices.Contains(words, "risk")) {
		err = errorAt(c.Line(0), "give --count if it is the number of units in each row", "%s may count only some of the units", c.label(column))
	}
	return column, err
}

func (c *chooser) detectStatus() (int, error) {
	return c.detect("the status", "choose one with --status",
		func(p profile) bool { return p.role == roleStatus && !modeWords.hasAny(wordsOf(c.name(p.column))) },
		func(p profile) bool { return p.role == roleStatus },
		func(p profile) bool { return (p.role == roleUnknown || p.role == roleTime) && p.hasStatusWords() },
		func(p profile) bool {
			return c.layout.Failed != nil && p.role != roleLabel && p.filled > 0 && len(p.codes) <= maxCodes
		},
		func(p profile) bool { // among remarks, only whole words tell
			return p.role == roleLabel && p.hasStatusWords() && slices.ContainsFunc(p.codes, func(s string) bool { return len(s) > 2 && meaningOf(s) == censored })
		})
}

// ignoreRest notes the columns that have no job, unless one may change the result.
func (c *chooser) ignoreRest(a assignment) error {
	for _, p := range c.free {
		if err := c.checkUnits(p); err != nil {
			return err
		}
		if p.filled == 0 && c.name(p.column) == "" {
			continue
		}
		if c.layout.Time == nil && c.mayMatter(p, a) {
			remedy := "say what it holds with --status or --count, or ignore it by giving --time " + strconv.Itoa(a.time+1)
			if p.isNumeric() && !p.isCoded() && a.status == absent {
				remedy += ", or give --series or --pool if it holds times"
			} else if c.header == nil && a.status == absent {
				remedy = "if it is a status, give the code of a failure with --failed; or give --count, or ignore it with --time " + strconv.Itoa(a.time+1)
			}
			row := p.firstRow[max(0, slices.IndexFunc(p.codes, func(s string) bool { return s != "" }))]
			return errorAt(c.Line(row), remedy, "%s (%s) is unexplained", c.label(p.column), quoteAll(p.codes[:min(len(p.codes), 3)]))
		}
		if a.status == absent && c.layout.Status == "" && !p.isNumeric() {
			if err := c.checkRemarks(p, a.time); err != nil {
				return err
			}
		}
		c.doubtRepeats(p)
		if c.layout.Time == nil && p.role == roleUnknown && p.isNumeric() && !c.isSequence(p.column) {
			c.notes.warn("ignored the numbers in %s", c.label(p.column))
		} else {
			c.notes.say("ignored %s", c.label(p.column))
		}
	}
	return nil
}

func (c *chooser) mayMatter(p profile, a assignment) bool {
	needStatus, needCount := a.status == absent && c.layout.Status == "", a.count == absent && c.layout.Count == ""
	switch {
	case p.filled == 0, p.role == roleStatus && !needStatus && c.layout.Status != "", p.role == roleCount:
		return false
	case p.role == roleLabel:
		return needStatus && (p.looksLikeStatus() && !c.isSequence(p.column) ||
			slices.ContainsFunc(p.codes, func(s string) bool { return len(s) > 2 && meaningOf(s) == censored }))
	case c.header == nil:
		return p.column > 0 || p.isNumeric() || len(p.codes) <= 2 // a first column of text names the rows
	case p.isNumeric() && c.rows >= 3 && p.column == 0 && c.isSequence(0):
		return false
	case p.isNumeric():
		words := wordsOf(c.name(p.column))
		return needStatus || startWords.hasAny(words) || needCount && (p.mayBeCounts() || weightWords.hasAny(words))
	}
	return needStatus && (len(p.codes) == 2 && c.rows > 2 || p.looksLikeStatus() || slices.ContainsFunc(p.codes, func(s string) bool { return meaningOf(s) != unknown }))
}

// checkUnits refuses a column which shows that the times are in several units.
func (c *chooser) checkUnits(p profile) error {
	first := ""
	for i, code := range p.codes {
		word := strings.ToLower(code)
		switch {
		case !timeUnits[word] && (first == "" || word != "d" && word != "s"):
		case first == "":
			first = word
		case word[0] != first[0] || word[0] == 'm' && word[:2] != first[:2]:
			return errorAt(c.Line(p.firstRow[i]), "convert the times to one unit", "%s has both %s and %s", c.label(p.column), quote(first), quote(code))
		}
	}
	return nil
}
