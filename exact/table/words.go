package table

import (
	"regexp"
	"slices"
	"strings"
)

// A vocabulary is a set of lower-case words.
type vocabulary map[string]bool

func vocabularyOf(list string) vocabulary {
	v := vocabulary{}
	for _, word := range strings.Fields(list) {
		v[word] = true
	}
	return v
}

func (v vocabulary) hasAny(words []string) bool {
	return slices.ContainsFunc(words, func(w string) bool { return v[w] })
}

var (
	timeUnits = vocabularyOf(`h hr hrs hour hours min mins minute minutes sec secs second seconds ms day days
		week weeks month months year years yr yrs cycle cycles kcycles mile miles km revolutions stunden heures horas`)
	otherUnits = vocabularyOf(`s d m kg g mm cm pcs units unit text string number integer count code flag none c v usd eur`)
	timeWords  = vocabularyOf(`time times life lives lifetime lifetimes lifespan ttf tbf duration durations age futime
		mileage uptime runtime survival stime survtime zeit lebensdauer temps durée tiempo`)
	clockWords  = vocabularyOf(`date start started end stop begin entry install installed repair timestamp downtime ttr`)
	startWords  = vocabularyOf(`start started begin entry from left lower interval`)
	modeWords   = vocabularyOf(`mode cause reason type`)
	weightWords = vocabularyOf(`weight weights wt units items amount devices pieces pcs`)
	countWords  = vocabularyOf(`count counts qty quantity freq frequency multiplicity anzahl`)
	numberWords = vocabularyOf(`n num number`)
	statusWords = vocabularyOf(`status state event events delta indicator outcome result cens censor censoring zustand`)
	labelWords  = vocabularyOf(`id ids index idx row rows rowname rownames unnamed obs observation no nr serial sn name label unit item
		specimen sample subject device part asset case rank order note notes comment comments remark remarks description`)

	failureWords = vocabularyOf(`fail fails failed failure failures dead death deaths died broke broken uncensored ausfall ausgefallen`)
	censorWords  = vocabularyOf(`censored suspended suspension suspensions susp survived survivor survivors surviving alive
		running working operating unfailed nofail runout runouts withdrawn zensiert`)
	negations     = vocabularyOf(`no not non never without free zero didn doesn hasn isn wasn didnt hasnt`)
	twoFacedWords = vocabularyOf(`or cens censor censoring pass ok good success`)

	missingWords = vocabularyOf(`na n/a n.a. null none nil missing undefined ? - -- – — .`)
	summaryWords = vocabularyOf(`total totals subtotal sum mean average avg median mtbf mttf stdev summe gesamt`)
)

var (
	camelHump = regexp.MustCompile(`(\p{Ll})(\p{Lu}\p{Ll})`)
	letters   = regexp.MustCompile(`\pL+`)
)

// wordsOf splits "TimeToFailure_h" into time, to, failure and h.
func wordsOf(s string) []string {
	return letters.FindAllString(strings.ToLower(camelHump.ReplaceAllString(s[:min(len(s), maxTitle)], "$1 $2")), -1)
}

// A role is what a column's name says that it holds.
type role int

const (
	roleUnknown role = iota
	roleTime
	roleStatus
	roleCount
	roleLabel // names of rows, and remarks
)

func roleOf(name string) role {
	words := wordsOf(name)
	outcome := failureWords.hasAny(words) || censorWords.hasAny(words)
	switch {
	case len(words) == 0 && strings.ContainsAny(name, "#№"):
		return roleLabel
	case len(words) == 0, clockWords.hasAny(words) && !timeUnits.hasAny(words):
		return roleUnknown
	case words[0] == "survival" && len(words) == 2 && statusWords[words[1]]:
		return roleStatus
	case timeWords.hasAny(words), words[0] == "t" && len(words) == 1, timeUnits.hasAny(words):
		return roleTime
	case countWords.hasAny(words), numberWords[words[0]] && !labelWords.hasAny(words), isNumberOf(name, words):
		return roleCount
	case statusWords.hasAny(words), outcome, slices.Equal(words, []string{"f", "s"}):
		return roleStatus
	case labelWords.hasAny(words), len(words) == 1 && words[0] == "i", len(words) > 1 && words[len(words)-1] == "number":
		return roleLabel
	}
	return roleUnknown
}

// isNumberOf recognises "No. of units" and "# units".
func isNumberOf(name string, words []string) bool {
	return strings.HasPrefix(name, "#") || len(words) > 1 && (words[0] == "no" || words[0] == "nr") && !negated(words)
}

func negated(words []string) bool { return len(words) == 2 && failureWords[words[1]] }

func knownNames(cells []string) (n int) {
	for _, c := range cells {
		if roleOf(c) != roleUnknown {
			n++
		}
	}
	return n
}

// areUnits recognises a row like "(h), -" under a header.
func areUnits(cells []string) bool {
	found := false
	for _, c := range cells {
		word := strings.ToLower(c)
		switch {
		case c == "" || c == "-" || c == "%":
		case len(c) > 2 && (c[0] == '(' || c[0] == '[') && !strings.ContainsAny(c, digits), timeUnits[word]:
			found = true
		case !otherUnits[word]:
			return false
		}
	}
	return found || areDashes(cells)
}

func areDashes(cells []string) bool {
	return !slices.ContainsFunc(cells, func(c string) bool { return strings.Trim(c, "-") != "" })
}

// isMissing recognises what is written in place of a number.
func isMissing(cell string) bool {
	word := strings.ToLower(cell)
	return missingWords[word] || word == "#n/a" || strings.HasPrefix(cell, "###") ||
		strings.HasPrefix(cell, "#") && strings.ContainsAny(cell[len(cell)-1:], "!?")
}

// A meaning is what a status code says of a unit.
type meaning int

const (
	unknown meaning = iota
	failed
	censored
)

func (m meaning) opposite() meaning {
	if m == unknown {
		return m
	}
	return failed + censored - m
}

// meaningOf reads a status that speaks for itself, such as "F" or "Suspended".
func meaningOf(code string) meaning {
	words := wordsOf(code)
	switch phrase := strings.Join(words, " "); {
	case code == "+":
		return censored
	case strings.ContainsAny(code, digits+"?"):
		return unknown
	case phrase == "f", phrase == "event", failureWords[phrase]:
		return failed
	case slices.Contains([]string{"s", "c", "rc", "ok", "pass", "passed", "cens", "censor", "right censored", "still running", "in service", "run out"}, phrase),
		censorWords[phrase], len(words) == 2 && negations[words[0]] && (failureWords[words[1]] || words[1] == "event"):
		return censored
	}
	return unknown
}
