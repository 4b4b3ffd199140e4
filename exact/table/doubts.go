package table

import (
	"slices"
	"strconv"
	"strings"
)

var (
	// statisticWords label a row at the foot of a table, but could also name a unit.
	statisticWords = vocabularyOf(`min minimum max maximum std sd stddev standard variance count all overall range`)
	totalWords     = vocabularyOf(`total sum`)
	logWords       = vocabularyOf(`log ln`)
	survivalHints  = []string{
		"censor", "suspended", "suspensions", "surviv", "still ", "not fail", "n't fail", "no fail", "never fail", "unfailed", "withdrawn", "runout", "run-out",
	}
	// survivalCells suggest a censored unit only as the whole of a cell.
	survivalCells = vocabularyOf(`+ * right removed suspension`)
	dateWords     = vocabularyOf(`date timestamp datum`)
	periodWords   = vocabularyOf(`year month week day`)
	identityWords = vocabularyOf(`id serial sn asset subject`)
	unitNames     = map[string]string{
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
	if r.guessed && r.columns == 1 && len(name) > 1 && (roleOf(name) == roleUnknown || roleOf(name) == roleCount || isDigit(name[0])) {
		r.notes.warn("took %s for the name of the column, and not for a time (--header confirms it)", quote(name))
	}
	if words := wordsOf(name); len(words) == 1 && periodWords[words[0]] && r.rows >= 3 && r.countsUp(column) {
		r.notes.warn("%s counts up by 1, like a calendar, but each row was read as the life of one unit", r.label(column))
	}
	if r.mayHaveThousands(column) {
		r.notes.warn("the points in %s were read as decimal points; give --decimal , if they stand between thousands", r.label(column))
	}
	if logWords.hasAny(wordsOf(name)) {
		r.notes.warn("%s was read as times, and not as their logarithms", r.label(column))
	}
}

func (r *reading) countsUp(column int) bool {
	from, _ := strconv.Atoi(r.Cell(0, column))
	return r.countsFrom(column, from)
}

// mayHaveThousands reports whether a column is like 950 and 2.500. With a decimal point,
// a program would have written 950.000, or 2.5.
func (r *reading) mayHaveThousands(column int) bool {
	if r.workbook || r.marks[column] != likelyPoint {
		return false
	}
	var small, padded bool
	for row := range min(r.rows, sampleRows) {
		switch cell := unmarked(r.Cell(row, column)); {
		case strings.Contains(cell, "."):
			padded = padded || strings.HasSuffix(cell, "0")
		case len(cell) > 3:
			return false
		default:
			small = small || cell != "" && cell != "0"
		}
	}
	return small && padded
}

// checkDates refuses to take dates for times, though a spreadsheet may show them as numbers.
func (r *reading) checkDates(column int) error {
	if words := wordsOf(r.name(column)); r.layout.Time == nil && dateWords.hasAny(words) && !timeUnits.hasAny(words) && !timeWords.hasAny(words) {
		return errorAt(r.Line(0), "give each unit's time in service, or name the column with --time if that is what it holds", "%s may hold dates", r.label(column))
	}
	return nil
}

// doubtRepeats warns if a column of serial numbers shows that units have several rows.
func (r *reading) doubtRepeats(p profile) {
	if p.role != roleLabel || !identityWords.hasAny(wordsOf(r.name(p.column))) {
		return
	}
	seen := map[string]bool{}
	for row := range min(r.rows, sampleRows) {
		id := r.Cell(row, p.column)
		if seen[id] {
			r.notes.warn("%s is in %s more than once; each row was read as a separate life, from time 0", quote(id), r.label(p.column))
			return
		}
		seen[id] = id != ""
	}
}

func speaksOfSurvival(text string) bool {
	text = strings.ToLower(text)
	return slices.ContainsFunc(survivalHints, func(hint string) bool { return strings.Contains(text, hint) })
}

// checkRemarks refuses a remark like "did not fail", or a failure that has no cause
// where others have one, beside a time that would be read as a failure.
func (r *reading) checkRemarks(p profile, time int) error {
	causes := modeWords.hasAny(wordsOf(r.name(p.column))) && p.filled > 0
	suspect := func(cell string) bool {
		if len(cell) <= len("suspension") && (survivalCells[strings.ToLower(cell)] || causes && (cell == "" || isMissing(cell))) {
			return true
		}
		return len(cell) >= len("runout") && speaksOfSurvival(cell)
	}
	if len(p.codes) <= maxCodes && !slices.ContainsFunc(p.codes, suspect) {
		return nil
	}
	for row := range r.rows {
		if row%checkEvery == 0 && r.ctx.Err() != nil {
			return r.ctx.Err()
		}
		if cell := r.Cell(row, p.column); suspect(cell) && !strings.ContainsAny(r.Cell(row, time), "+>") {
			return errorAt(r.Line(row), "write censored times as 460+, or give --status none if every unit failed",
				"%s in %s suggests a censored unit", quote(cell), r.label(p.column))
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
