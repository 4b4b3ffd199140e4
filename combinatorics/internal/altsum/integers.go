package altsum

import (
	"context"
	"math"
	"math/big"

	"github.com/exactcheck/exactcheck/combinatorics/internal/work"
	"github.com/exactcheck/exactcheck/exact"
)

// integers is the plain exact route: big integers over one denominator.
func (g *grid) integers(ctx context.Context, a exact.Arith) work.Route {
	if !g.rational {
		return work.Route{}
	}
	power, weight := float64(g.M)*log2(g.a), g.weightBits()
	perTerm := 250 + 30*math.Log2(float64(g.M)+1) + 0.4*work.MulCost(power) + productCost(power, weight) + weight/10
	return g.exactly(ctx, a, float64(g.terms)*perTerm, func() (*big.Int, error) {
		var sum, power, term, word, rest big.Int
		base, exponent, c := new(big.Int).Set(g.a), big.NewInt(g.M), BinomialInt(g.N+g.From, g.From)
		for k := range g.terms {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			sum.Add(&sum, term.Mul(c, power.Exp(base, exponent, nil)))
			base.Sub(base, g.b)
			p1, p2, q1, q2 := g.ratio(k)
			c.Mul(c, word.SetInt64(-p1))
			if g.From > 0 {
				c.Mul(c, word.SetInt64(p2)).QuoRem(c, word.SetInt64(q2), &rest)
			}
			c.QuoRem(c, word.SetInt64(q1), &rest)
		}
		return &sum, nil
	})
}

// exactly returns the route that divides numerator, Σ (-1)^k c(k) (a - kb)₊^M, by d^M·Over!.
func (g *grid) exactly(ctx context.Context, a exact.Arith, cost float64, numerator func() (*big.Int, error)) work.Route {
	if g.terms == 0 {
		return work.Route{Run: func() (exact.Value, error) { return exact.FromBall(g.orient(exact.Ball{}, 1)), nil }}
	}
	denBits := float64(g.M)*log2(g.d) + work.Log2Factorial(g.Over)
	if g.numeratorBits()+denBits > float64(exact.LimitsFrom(ctx).Bits) {
		return work.TooLarge(ctx)
	}
	cost += 1500 + 10*float64(g.Over) + work.MulCost(denBits) + BinomialCost(g.N+g.From, g.From)
	return work.Route{Cost: cost, Terms: g.terms, Run: func() (exact.Value, error) {
		num, err := numerator()
		if err != nil {
			return exact.Value{}, err
		}
		den := new(big.Int).Exp(g.d, big.NewInt(g.M), nil)
		den.Mul(den, rangeProduct(1, g.Over))
		if g.Complement {
			num.Sub(den, num)
		}
		return Quotient(a, num, den, func() *big.Int {
			radical := primorial(g.Over)
			return radical.Mul(radical, g.d)
		}), nil
	}}
}

// weightBits bounds log₂ of Σ c(k) over the terms, since c(k) ≤ c(0)·C(N,k).
func (g *grid) weightBits() float64 {
	binomials := min(float64(g.N), float64(g.terms)*math.Log2(float64(g.N)+1))
	return binomials + work.Log2Binomial(g.N+g.From, g.From)
}

// numeratorBits bounds log₂ of the numerator's magnitude. It is often far
// below the largest term's, and then the cancellation costs residues nothing.
func (g *grid) numeratorBits() float64 {
	m := float64(g.M)
	bits := g.weightBits() + m*log2(g.a)
	if g.M+1 >= g.N+g.From {
		// Cut a length L = a + From·b at M uniform points. By inclusion and
		// exclusion the numerator is L^M times the probability that, of N + From
		// given pieces, at least From exceed b (or that none does, if From is 0).
		length := new(big.Int).Mul(g.b, big.NewInt(g.From))
		bits = min(bits, m*log2(length.Add(length, g.a)))
	}
	if g.From == 0 && g.M <= g.N {
		// M differences of the power give M!·b^M times a distribution function,
		// and each further difference at most doubles the bound.
		bits = min(bits, work.Log2Factorial(g.M)+m*log2(g.b)+float64(g.N-g.M))
	}
	// The margin is far above the rounding errors of these few float operations.
	return bits*(1+1e-6) + 4
}

// log2 returns about log₂ max(n, 1).
func log2(n *big.Int) float64 {
	switch {
	case n.Sign() <= 0:
		return 0
	case n.IsInt64():
		return math.Log2(float64(n.Int64()))
	}
	return work.Log2(exact.BallFromInt(n))
}

// productCost returns the cost of multiplying integers of two sizes.
func productCost(x, y float64) float64 {
	return work.MulCost(min(x, y)) * (max(x, y) + 64) / (min(x, y) + 64)
}
