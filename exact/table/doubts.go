package table

import (
	"slices"
	"strings"
)

var (
	// statisticWords label a row at the foot of a table, but could also name a unit.
	statisticWords = vocabularyOf(`min minimum max maximum std sd stddev standard variance count all overall range`)
	totalWords     = vocabularyOf(`total sum`)
	logWords       = vocabularyOf(`log ln`)
	survivalHints  = []string{"censored", "suspended", "survived", "still ", "not fail", "n't fail", "no fail", "never fail", "unfailed", "withdrawn"}
	unitNames      = map[string]string{
		"h": "hours", "hr": "hours", "hrs": "hours", "hours": "hours", "min": "minutes", "mins": "minutes", "minutes": "minutes",
		"sec": "seconds", "seconds": "seconds", "days": "days", "weeks": "weeks", "months": "months", "years": "years",
		"cycles": "cycles", "km": "km", "miles": "miles",
	}
)

// checkFoot refuses a last row like "Max, 9", unless other rows have that label too.
func (r *reading) checkFoot() error {
	last := r.rows - 1
	label := r.Cell(last, 0)
	words := wordsOf(label)
	if last < 2 || len(words) == 0 || strings.ContainsAny(label, digits) || !statisticWords[words[0]] && !summaryWords[words[0]] {
		return nil
	}
	for row := range last {
		if r.Cell(row, 0) == label {
			return nil
		}
	}
	return errorAt(r.Line(last), "remove the row, or rename it if it is a unit", "%s looks like a summary below the data", quote(label))
}

// doubtName warns of a name that does not look like that of a column of lifetimes.
func (r *reading) doubtName(column int) {
	name := r.name(column)
	if r.guessed && r.columns == 1 && len(name) > 1 && (roleOf(name) == roleUnknown || isDigit(name[0])) {
		r.notes.warn("took %s for the name of the column, and not for a time (--header confirms it)", quote(name))
	}
	if logWords.hasAny(wordsOf(name)) {
		r.notes.warn("%s was read as times, and not as their logarithms", r.label(column))
	}
}

// checkRemarks refuses a remark like "did not fail" beside a time that would be read as a failure.
func (r *reading) checkRemarks(column, time int) error {
	for row := range r.rows {
		cell := r.Cell(row, column)
		if len(cell) < len("no fail") {
			continue
		}
		lower := strings.ToLower(cell)
		hinted := slices.ContainsFunc(survivalHints, func(hint string) bool { return strings.Contains(lower, hint) })
		if hinted && !strings.ContainsAny(r.Cell(row, time), "+>") {
			return errorAt(r.Line(row), "write censored times as 460+, or give --status none if every unit failed",
				"%s in %s suggests a censored unit", quote(cell), r.label(column))
		}
	}
	return nil
}

// checkAlike refuses columns that cannot all be lifetimes in one unit.
func (r *reading) checkAlike(all []profile, columns []int) error {
	unit, unitColumn := "", absent
	for _, column := range columns {
		p, words := all[column], wordsOf(r.name(column))
		for _, word := range words[min(1, len(words)):] { // a first word names the component
			if u := unitNames[word]; u != "" && unit == "" {
				unit, unitColumn = u, column
			} else if u != "" && u != unit && column != unitColumn {
				return errorAt(0, "convert the times to one unit", "%s is in %s, but %s is in %s", r.label(unitColumn), unit, r.label(column), u)
			}
		}
		switch {
		case r.layout.Time != nil || len(columns) == 1:
		case totalWords.hasAny(words) && isSummary(r.name(column)):
			return errorAt(0, listTimes, "%s may sum up the other columns", r.label(column))
		case !r.layout.Pool && len(words) == 1 && slices.Contains([]string{"censored", "suspensions", "suspended", "survivors"}, words[0]):
			return errorAt(0, "give --pool if the columns are one sample, or "+listTimes, "%s may hold censored times, and not a component", r.label(column))
		case p.role != roleTime && p.mayBeCounts() && 2*len(p.codes) <= r.rows && len(p.codes) <= maxCodes && namesTimes(r.header):
			return errorAt(0, "give each component a column of its own, or "+listTimes, "%s may number the components", r.label(column))
		}
	}
	return nil
}
