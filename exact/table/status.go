package table

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// statusCodes returns the meaning of every cell in the column of status, or nil
// if there is no such column.
func (r *reading) statusCodes(column int) (map[string]meaning, error) {
	if column == absent {
		if r.layout.Failed != nil {
			return nil, errorAt(0, "name one with --status", "--failed is given, but there is no column of status")
		}
		return nil, nil
	}
	p := r.profile(column)
	if len(p.codes) > maxCodes {
		return nil, errorAt(r.Line(p.firstRow[maxCodes]), "name the right one with --status, or give --status none, or --pool if it holds times",
			"%s has too many different values to be a status", r.label(column))
	}
	read, err := r.decoder(p)
	if err != nil {
		return nil, err
	}
	codes := map[string]meaning{}
	var lists [3][]string
	for i, code := range p.codes {
		m := read(code)
		switch line := r.Line(p.firstRow[i]); {
		case code == "" && m == unknown, isMissing(code) && m == unknown:
			return nil, errorAt(line, "fill it in, or if it is blank on purpose give the code of a failure with --failed (which may be \"blank\")", "the status in %s is missing", r.label(column))
		case m == unknown:
			return nil, errorAt(line, "give the code of a failure with --failed", "it is not clear whether %s in %s (%s) is a failure or a censored unit",
				quote(code), r.label(column), quoteAll(p.codes))
		}
		codes[code], lists[m] = m, append(lists[m], code)
	}
	var parts []string
	for m, verb := range [...]string{failed: " failed", censored: " censored"} {
		if lists[m] != nil {
			parts = append(parts, quoteAll(lists[m])+verb)
		}
	}
	r.notes.say("status from %s: %s", r.label(column), strings.Join(parts, "; "))
	return codes, nil
}

// canonical spells a code in one way: "1.0" is "1", and "Yes" is "yes".
func canonical(code string) string {
	if plain, ok := respell(strings.Replace(code, ",", ".", 1), '.'); ok {
		if mantissa, exponent, ok := decimalParts(unsigned(plain)); ok && exponent == 0 {
			if n, ok := mantissa.Int64(); ok && plain[0] == '-' {
				return strconv.FormatInt(-n, 10)
			}
			return mantissa.String()
		}
	}
	return strings.ToLower(code)
}

var truthValues = map[string]bool{
	"1": true, "true": true, "t": true, "yes": true, "y": true,
	"0": false, "false": false, "f": false, "no": false, "n": false,
}

// decoder chooses how to read the codes of a column.
func (r *reading) decoder(p profile) (func(string) meaning, error) {
	has := func(code string) bool {
		return slices.ContainsFunc(p.codes, func(c string) bool { return canonical(c) == canonical(code) })
	}
	if r.layout.Failed != nil {
		if len(p.codes) > 1 && !slices.ContainsFunc(p.codes, r.isFailedCode) {
			return nil, errorAt(0, "", "--failed %s: the codes in %s are %s", quoteAll(r.layout.Failed), r.label(p.column), quoteAll(p.codes))
		}
		return func(code string) meaning {
			switch {
			case r.isFailedCode(code):
				return failed
			case (code == "" || isMissing(code)) && (len(p.codes) != 2 || code != "" && code != "-"):
				return unknown
			}
			return censored
		}, nil
	}
	name := r.name(p.column)
	if legend := legendOf(name, p.codes); legend != nil {
		return func(code string) meaning { return legend[canonical(code)] }, nil
	}
	whenTrue, sure := polarityOf(name)
	if above := legendOf(r.preamble, nil); whenTrue != unknown && (above["0"] == whenTrue || above["1"] == whenTrue.opposite()) {
		whenTrue, sure = unknown, false // the text above the table says otherwise
	}
	boolean := (has("t") || !has("f")) && slices.ContainsFunc(p.codes, func(c string) bool {
		_, ok := truthValues[canonical(c)]
		return ok
	})
	switch onlyF := has("f") && len(p.codes) == 1; {
	case has("+") && has("") && len(p.codes) == 2:
		return func(code string) meaning { return map[string]meaning{"": failed, "+": censored}[code] }, nil
	case onlyF && sure && whenTrue == failed: // "false" or "failed"
		return func(string) meaning { return unknown }, nil
	case !boolean, whenTrue == unknown && !has("t"), !sure && !p.isCoded():
		return meaningOf, nil
	case whenTrue != unknown && !sure:
		r.notes.warn("%s does not say which code is a failure; took 1 for a failure, as R does (give --failed 0 or --failed 1)", r.label(p.column))
	}
	return func(code string) meaning {
		switch truth, ok := truthValues[canonical(code)]; {
		case !ok:
			return unknown
		case truth:
			return whenTrue
		}
		return whenTrue.opposite()
	}, nil
}

func (r *reading) isFailedCode(code string) bool {
	return slices.ContainsFunc(r.layout.Failed, func(f string) bool { return canonical(f) == canonical(code) || f == "blank" && code == "" })
}

// polarityOf returns what 1 or "yes" means under a name, and whether the name
// says so outright. Under "cens" and "censor" both readings are common.
func polarityOf(name string) (whenTrue meaning, sure bool) {
	words, bare := wordsOf(name), yesOrNo.ReplaceAllString(name, "")
	fails := failureWords.hasAny(words) || slices.Contains(words, "event")
	censors := censorWords.hasAny(words)
	switch {
	case strings.ContainsAny(name, "/=") && !yesOrNo.MatchString(name), fails && censors,
		startWords.hasAny(words), twoFacedWords.hasAny(words), loneCode.MatchString(bare), mayMeanNumber(bare):
		return unknown, false
	case fails:
		whenTrue = failed
	case censors:
		whenTrue = censored
	case slices.Equal(words, []string{"status"}), slices.Equal(words, []string{"delta"}):
		return failed, false
	}
	if negations.hasAny(wordsOf(bare)) {
		whenTrue = whenTrue.opposite()
	}
	return whenTrue, whenTrue != unknown
}

// mayMeanNumber reports whether the "no" of a name like "No. failed" may be short for "number".
func mayMeanNumber(name string) bool {
	words := wordsOf(name)
	plain := len(words) == 2 && words[0] == "no" && slices.Contains([]string{"fail", "failure", "event"}, words[1]) && !strings.Contains(name, ".")
	return slices.Contains(words, "no") && !plain
}

var (
	loneCode  = regexp.MustCompile(`\b0\b`) // as in "failed if 0"
	yesOrNo   = regexp.MustCompile(`(?i)\b(y/n|yes/no|0/1|1/0|t/f|true/false)\b|1 *= *yes(\W+0 *= *no\b)?`)
	codeFirst = regexp.MustCompile(`(\d) *[=:] *(\pL[\pL -]*)`)
	codeLast  = regexp.MustCompile(`(\pL[\pL -]*?) *[=:] *(\d)`)
)

// legendOf reads a name like "status (1 = failed)", which also explains one other code.
func legendOf(name string, codes []string) map[string]meaning {
	legend := map[string]meaning{}
	pairs, code, word := codeFirst.FindAllStringSubmatch(name, -1), 1, 2
	if pairs == nil {
		pairs, code, word = codeLast.FindAllStringSubmatch(name, -1), 2, 1
	}
	for _, pair := range pairs {
		if legend[pair[code]] = meaningOf(pair[word]); legend[pair[code]] == unknown {
			return nil
		}
	}
	if len(legend) == 0 {
		return nil
	}
	others := slices.DeleteFunc(slices.Clone(codes), func(c string) bool { return legend[canonical(c)] != unknown })
	if len(pairs) == 1 && len(others) == 1 && isNumber(others[0]) {
		legend[canonical(others[0])] = legend[pairs[0][code]].opposite()
	}
	return legend
}
