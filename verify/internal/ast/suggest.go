package ast

import (
	"slices"
	"strings"
)

// synonyms are other systems' names for functions that edit distance would miss.
var synonyms = map[string]string{
	"ln": "log", "factorial": "fact", "choose": "binom", "comb": "binom", "binomial": "binom", "nchoosek": "binom",
	"C": "binom", "fabs": "abs", "product": "prod", "integral": "integrate", "arctan": "atan", "ceiling": "ceil",
	"tgamma": "gamma", "gammaln": "lgamma", "loggamma": "lgamma",
}

// spellings say how to write what other systems have a function for.
var spellings = map[string]string{
	"pow": "x^y", "power": "x^y", "mod": "x - y*floor(x/y)", "sign": "if(x > 0, 1, if(x < 0, -1, 0))",
	"beta": "gamma(a)*gamma(b)/gamma(a + b)",
}

// Suggest returns `; did you mean "x"?` for the known name nearest to name, or
// "" if none is near.
func Suggest(name string, known []string) string {
	best, least := "", (len(name)+1)/3+1
	if len(name) > 100 {
		return ""
	}
	for _, candidate := range slices.Sorted(slices.Values(known)) {
		d := editDistance(strings.ToLower(name), strings.ToLower(candidate))
		if candidate == synonyms[name] {
			d = -1
		}
		if d < least {
			best, least = candidate, d
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + quote(best) + "?"
}

// editDistance counts insertions, deletions and substitutions of bytes.
func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			cost := diagonal
			if a[i] != b[j] {
				cost++
			}
			diagonal, row[j+1] = row[j+1], min(cost, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}

func joinNames(names []string) string { return strings.Join(names, ", ") }
