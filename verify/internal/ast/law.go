package ast

import (
	"context"
	"slices"
	"sync"
)

// A Law is a family of distributions that E accepts.
type Law int

// The laws.
const (
	Gamma       Law = iota // shape n, which need not be an integer, and rate
	Exponential            // rate
	Uniform                // on (a, b)
	Binomial               // successes in n trials
	Poisson                // mean
	NegBinomial            // the total of n lifetimes with P(X = x) = (1-q)q^x, x = 0, 1, …
	TruncExp               // density proportional to exp(-lambda·x) on (0, A)
	TruncSum               // the total of n such lifetimes
	TruncOrder             // the r-th smallest of n such lifetimes
)

// lawSource states each law's parameters and domain, in the order of the constants.
const lawSource = `
def gamma(n, rate) = 0 where n > 0, rate > 0
def exponential(rate) = 0 where rate > 0
def uniform(a, b) = 0 where a < b
def binomial(n, p) = 0 where integer(n), n >= 0, 0 <= p <= 1
def poisson(mean) = 0 where mean > 0
def negbinomial(n, q) = 0 where integer(n), n >= 1, 0 < q < 1
def truncexp(lambda, A) = 0 where lambda > 0, A > 0
def truncsum(n, lambda, A) = 0 where integer(n), n >= 1, lambda > 0, A > 0
def truncorder(r, n, lambda, A) = 0 where integer(r), integer(n), 1 <= r <= n, lambda > 0, A > 0
`

var (
	lawsOnce sync.Once
	lawDefs  []*Def
)

func laws() []*Def {
	lawsOnce.Do(func() {
		file, err := ParseFile(context.Background(), nil, &Source{Name: "laws", Text: lawSource})
		if err != nil {
			panic(err)
		}
		lawDefs = file.Defs
	})
	return lawDefs
}

// Signature returns a definition with the law's name and parameters, whose where
// clause is the law's domain. Its body is 0.
func (l Law) Signature() *Def { return laws()[l] }

func (l Law) String() string { return l.Signature().Name }

// IsDiscrete reports whether the law lives on the integers.
func (l Law) IsDiscrete() bool { return l == Binomial || l == Poisson || l == NegBinomial }

// IsLaw reports whether d is the [Law.Signature] of a law.
func (d *Def) IsLaw() bool { return slices.Contains(laws(), d) }
