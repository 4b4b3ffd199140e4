package table

import (
	"context"
	"fmt"
	"slices"
)

// Components reads the table as one sample for each column, in the order of
// layout.Time if that is given. Columns may be of unequal length, but may have
// no gaps. A time written "460+" is censored.
func (t *Table) Components(ctx context.Context, layout Layout) ([]Sample, []Note, error) {
	r, err := newReading(ctx, t, layout)
	if err != nil {
		return nil, nil, err
	}
	if layout.Pool {
		return nil, nil, errorAt(0, "", "columns cannot be both components (--series) and one sample (--pool)")
	}
	columns, err := r.timeColumns()
	if err != nil {
		return nil, nil, err
	}
	samples := make([]Sample, len(columns))
	for i, column := range columns {
		samples[i].Name = r.name(column)
		if samples[i].Name == "" {
			samples[i].Name = fmt.Sprint("column ", column+1)
		}
		if samples[i].Lifetimes, err = r.appendColumn(nil, column); err != nil {
			return nil, nil, err
		}
	}
	r.finish(samples...)
	return samples, r.notes, nil
}

// pooled reads every column of times into one sample.
func (r *reading) pooled() (sample Sample, err error) {
	var columns []int
	if r.header == nil && r.layout.Time == nil && r.onlyTimes() == nil && (r.isList() || r.columns > maxColumns) {
		for column := range r.columns {
			columns = append(columns, column)
		}
	} else if columns, err = r.timeColumns(); err != nil {
		return sample, err
	}
	for _, column := range columns {
		from := len(sample.Lifetimes)
		if sample.Lifetimes, err = r.appendColumn(sample.Lifetimes, column); err != nil {
			return sample, err
		}
		if r.header != nil && r.namesCensoredTimes(column) {
			for i := from; i < len(sample.Lifetimes); i++ {
				sample.Lifetimes[i].Censored = true
			}
		}
	}
	if r.isList() {
		r.notes.say("one line of %s", count(len(columns), "time"))
	} else {
		r.notes.say("%s pooled as one sample", count(len(columns), "column"))
	}
	return sample, nil
}

func (r *reading) onlyTimes() error {
	if r.layout.Status != "" && r.layout.Status != "none" || r.layout.Count != "" && r.layout.Count != "none" || r.layout.Failed != nil {
		return errorAt(0, "write censored times as 460+", "--status, --count and --failed do not apply to several columns of times")
	}
	return nil
}

const listTimes = "list the columns of times with --time, and write censored times as 460+"

// timeColumns returns every column but those that name the rows.
func (r *reading) timeColumns() (columns []int, err error) {
	if err := r.onlyTimes(); err != nil {
		return nil, err
	}
	c := chooser{reading: r}
	if c.free, err = r.profiles(); err != nil {
		return nil, err
	}
	all := slices.Clone(c.free)
	for _, name := range r.layout.Time {
		column, err := c.take("--time", name)
		if err != nil {
			return nil, err
		}
		columns = append(columns, column)
	}
	for _, p := range c.free {
		numbered := r.rows > 1 && p.isNumeric() && r.isSequence(p.column)
		switch {
		case p.filled == 0 && r.name(p.column) == "":
		case r.layout.Time != nil, p.role == roleLabel && numbered, p.isText():
			r.notes.say("ignored %s", r.label(p.column))
		case numbered && r.rows > 2 && p.column == 0 && r.columns > 2, p.role == roleLabel && r.isRowName(p.column):
			return nil, errorAt(r.Line(0), listTimes, "%s may hold times or the names of the rows", r.label(p.column))
		case p.filled > 0 && (p.role == roleCount || p.hasStatusWords() || p.isCoded() && (p.role == roleStatus || r.rows > 5 || slices.Contains(p.codes, "0"))):
			return nil, errorAt(r.Line(0), listTimes, "%s may hold a status or counts, and not times", r.label(p.column))
		default:
			if numbered && r.rows > 3 {
				r.notes.warn("%s counts up by 1, but was read as times", r.label(p.column))
			}
			columns = append(columns, p.column)
		}
	}
	if len(columns) == 0 || slices.Contains(columns, absent) {
		return nil, errorAt(r.Line(0), "", "no column holds times")
	}
	return columns, r.checkAlike(all, columns)
}

// isText reports whether a column is plainly neither times nor their status.
func (p profile) isText() bool {
	spoilt := func(c string) bool { return isMissing(c) || damaged.MatchString(c) }
	return p.filled > 0 && p.numbers == 0 && p.role != roleStatus && !p.hasStatusWords() &&
		(p.role == roleLabel || !slices.ContainsFunc(p.codes, spoilt))
}

// isRowName tells "unit" from "unit 1" and "Part A", which are components.
func (r *reading) isRowName(column int) bool {
	name := r.name(column)
	words := wordsOf(name)
	return name == "" || name == "Unnamed: 0" || !isDigit(name[len(name)-1]) &&
		!slices.ContainsFunc(words, func(w string) bool { return !labelWords[w] && !numberWords[w] && w != "i" })
}

// appendColumn reads a column down to its last cell.
func (r *reading) appendColumn(to []Lifetime, column int) ([]Lifetime, error) {
	end := r.rows
	for end > 0 && r.Cell(end-1, column) == "" {
		end--
	}
	if end == 0 {
		return nil, errorAt(0, "list the other columns with --time", "%s has no times", r.label(column))
	}
	to = slices.Grow(to, end)
	for row := range end {
		life, err := r.lifetime(row, column)
		if err != nil {
			return nil, err
		}
		to = append(to, life)
	}
	return to, nil
}
