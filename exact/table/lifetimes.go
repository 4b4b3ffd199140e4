package table

import (
	"context"
	"slices"
	"strings"

	"github.com/exactcheck/exactcheck/exact"
)

// A Layout says what the columns of life data hold, where their names do not.
// A column is given by its name, in any letter case, or by its number from 1.
type Layout struct {
	// Time lists the columns of times (--time). Once it is given, columns whose
	// names mean nothing are ignored.
	Time []string
	// Status is the column that tells failed units from censored ones, or "none" (--status).
	Status string
	// Count is the column that gives the number of units in each row, or "none" (--count).
	Count string
	// Failed lists the status codes of a failure, with "blank" for an empty cell. Any other is censored (--failed).
	Failed []string
	// Pool takes all the columns of times for one sample (--pool).
	Pool bool
}

// A Lifetime is one row of life data.
type Lifetime struct {
	// The time is Mantissa·10^Exp, with a whole Mantissa. That is many times
	// faster to read and to add up than a fraction.
	Mantissa exact.Value
	Exp      int32
	Censored bool  // the units were still working at that time
	Count    int64 // the number of units, at least 1
}

// Time returns the time as one number.
func (l Lifetime) Time() exact.Value {
	return rationals.Mul(l.Mantissa, rationals.PowInt(exact.FromInt64(10), int64(l.Exp)))
}

// A Sample is the lifetimes of one kind of unit, in the order of the file.
type Sample struct {
	Name      string // the header of the times, or empty
	Lifetimes []Lifetime
}

// Lifetimes reads the table as one sample: a column of times, perhaps with
// columns of status and of counts, or one line of times. A time written "460+"
// or ">460" is censored. The notes follow on from [Table.Notes].
func (t *Table) Lifetimes(ctx context.Context, layout Layout) (Sample, []Note, error) {
	r, err := newReading(ctx, t, layout)
	if err != nil {
		return Sample{}, nil, err
	}
	var sample Sample
	if layout.Pool || t.isList() && r.mostlyNumbers() && layout.Time == nil && layout.Status+layout.Count == "" && layout.Failed == nil {
		sample, err = r.pooled()
	} else {
		sample, err = r.byRows()
	}
	if err == nil && len(sample.Lifetimes) == 0 {
		err = errorAt(0, "", "the file has no lifetimes")
	}
	if err != nil {
		return Sample{}, nil, err
	}
	r.finish(sample)
	return sample, r.notes, nil
}

// A reading is one attempt to read a table as life data.
type reading struct {
	*Table
	ctx    context.Context
	layout Layout
	rows   int // the data rows above any totals
	times  int // those read so far
	marked int // times written with a censoring mark
	notes  notes
}

func newReading(ctx context.Context, t *Table, layout Layout) (*reading, error) {
	if t == nil || t.Rows() == 0 {
		return nil, errorAt(0, "", "the table has no data")
	}
	r := &reading{Table: t, ctx: ctx, layout: layout, rows: t.Rows()}
	for r.rows > 1 && r.summaryLabel(r.rows-1) != "" {
		r.rows--
		r.notes.warn("skipped line %d, which is labelled %s", t.Line(r.rows), quote(r.summaryLabel(r.rows)))
	}
	for row := range r.rows {
		if row%checkEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if label := r.summaryLabel(row); label != "" {
			return nil, errorAt(t.Line(row), "remove the row", "%s looks like a summary among the data", quote(label))
		}
	}
	r.noteBlankRows()
	if t.aside.line > 0 {
		r.notes.warn("line %d speaks of censored units, but is a comment and was not read: %s", t.aside.line, quote(t.aside.text))
	}
	return r, r.checkFoot()
}

// noteBlankRows warns if there is only one column, where a blank row is also a missing time.
func (r *reading) noteBlankRows() {
	from, _ := slices.BinarySearch(r.blank, uint32(r.top))
	to, _ := slices.BinarySearch(r.blank, uint32(r.Line(r.rows-1)))
	report := r.notes.say
	if r.columns == 1 {
		report = r.notes.warn
	}
	if from < to {
		report("skipped %s among the data, from line %d on", count(to-from, "blank row"), r.blank[from])
	}
}

// summaryLabel returns the cell that makes a row a total or a mean, if it has one.
func (r *reading) summaryLabel(row int) string {
	for column := 0; column < r.width(row) && !r.isList(); column++ {
		if cell := r.Cell(row, column); len(cell) >= 3 && len(cell) < 20 && !isDigit(cell[0]) && isSummary(cell) {
			return cell
		}
	}
	return ""
}

func isSummary(cell string) bool {
	first, rest, _ := strings.Cut(strings.TrimPrefix(strings.ToLower(strings.TrimRight(cell, ":= ")), "grand "), " ")
	rest = strings.Trim(rest, "()[]")
	return summaryWords[first] && (rest == "" || timeUnits[rest] || timeWords[rest])
}

// mostlyNumbers tells a list, even a damaged one, from a single row like "450, F".
func (r *reading) mostlyNumbers() bool {
	numbers, cells := 0, 0
	for column := range r.columns {
		if cell := r.Cell(0, column); cell != "" {
			if cells++; isNumber(cell) {
				numbers++
			}
		}
	}
	return numbers > 1 && 2*numbers > cells
}

// byRows reads a table that has a row for each unit, or group of units.
func (r *reading) byRows() (Sample, error) {
	columns, err := r.assignColumns()
	if err != nil {
		return Sample{}, err
	}
	codes, err := r.statusCodes(columns.status)
	if err != nil {
		// A stray line of text spoils the status too, but is better reported as itself.
		for row := range r.rows {
			if _, stray := r.lifetime(row, columns.time); stray != nil {
				return Sample{}, stray
			}
		}
		return Sample{}, err
	}
	sample := Sample{Name: r.name(columns.time), Lifetimes: make([]Lifetime, 0, r.rows)}
	allCensored := codes == nil && r.namesCensoredTimes(columns.time)
	for row := range r.rows {
		life, err := r.lifetime(row, columns.time)
		if err != nil {
			return Sample{}, err
		}
		status := codes[r.Cell(row, columns.status)]
		if life.Censored && status == failed {
			return Sample{}, errorAt(r.Line(row), "", "the time %s is marked as censored, but %s says that the unit failed",
				quote(r.Cell(row, columns.time)), r.label(columns.status))
		}
		life.Censored = life.Censored || status == censored || allCensored
		if life.Count, err = r.count(row, columns.count); err != nil {
			return Sample{}, err
		}
		if life.Count == 0 {
			continue
		}
		sample.Lifetimes = append(sample.Lifetimes, life)
	}
	if none := r.rows - len(sample.Lifetimes); none > 0 {
		r.notes.say("%s with a count of 0", count(none, "row"))
	}
	if codes == nil && r.marked == 0 && !allCensored {
		r.notes.say("nothing marks a censored unit, so every time is a failure")
	}
	return sample, nil
}

// namesCensoredTimes reports whether a column has a name like "suspensions".
func (r *reading) namesCensoredTimes(column int) bool {
	words := wordsOf(r.name(column))
	if !slices.ContainsFunc(words, func(w string) bool {
		return w == "censored" || w == "survivors" || w == "unfailed" || strings.HasPrefix(w, "susp")
	}) ||
		failureWords.hasAny(words) || negations.hasAny(words) || strings.Contains(r.name(column), "+") {
		return false
	}
	r.notes.warn("%s was read, by its name, as the times of units that did not fail", r.label(column))
	return true
}

func (r *reading) name(column int) string {
	if column < 0 || column >= len(r.header) {
		return ""
	}
	return r.header[column]
}
