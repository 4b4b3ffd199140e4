package altsum

import (
	"context"
	"math"
	"math/bits"

	"github.com/exactcheck/exactcheck/combinatorics/internal/work"
	"github.com/exactcheck/exactcheck/exact"
)

// A ballPlan is the sum in ball arithmetic. Each term is computed only to the
// bits that reach the result, and the sum stops once its terms no longer do.
type ballPlan struct {
	*grid
	prec      uint    // of the result
	precs     []uint  // of each term
	most      uint    // the largest of precs
	truncated bool    // the last term only bounds the remainder
	cost      float64 // of all the terms
}

// balls plans that route, giving up as soon as it is seen to cost more than rival.
func (g *grid) balls(ctx context.Context, prec uint, rival float64) work.Route {
	limits, budget := exact.LimitsFrom(ctx), min(rival, work.Budget(ctx))
	s, w := g.S.Ball(64), g.W.Ball(64)
	m, step := float64(g.M), w.Div(s, 64).Approx()
	first := work.Log2Binomial(g.N+g.From, g.From) + m*work.Log2(s) - work.Log2Factorial(g.Over)
	// height is log₂ of a term in units of the error allowed in the sum.
	height := float64(prec) + 12
	if first > g.Log2 {
		height += first - g.Log2
	}
	p := &ballPlan{grid: g, prec: prec, cost: 20e3}
	logTerms := float64(bits.Len64(uint64(g.terms)))
	for k := int64(0); k < g.terms && !p.truncated; k++ {
		size := height
		if shrink := max(-float64(k)*step, -1+1e-16); shrink < 0 {
			size += m * math.Log1p(shrink) / math.Ln2
		}
		need := max(size, 0) + logTerms + 16
		if tooPrecise(need, limits) {
			return work.Route{Refusal: limits.Exceeded(exact.LimitPrecision, "the cancellation in the sum")}
		}
		p.precs, p.most, p.truncated = append(p.precs, uint(need)), max(p.most, uint(need)), size < 0
		if p.cost += g.termCost(need) + float64(p.most)/4; p.cost > budget {
			return work.TooLong(ctx)
		}
		p1, p2, q1, q2 := g.ratio(k)
		height += math.Log2(float64(p1) / float64(q1) * float64(p2) / float64(q2))
	}
	return work.Route{Cost: p.cost, Terms: int64(len(p.precs)), Run: func() (exact.Value, error) {
		b, err := p.run(ctx)
		return exact.FromBall(g.orient(b, prec)), err
	}}
}

func (s Sum) orient(sum exact.Ball, prec uint) exact.Ball {
	if s.Complement {
		return exact.BallFromInt64(1).Sub(sum, prec)
	}
	return sum
}

// tooPrecise allows a sum as many guard bits again as the limit on working precision.
func tooPrecise(bits float64, limits exact.Limits) bool {
	return bits > 2*float64(limits.Precision)+256
}

// termCost returns the cost of one term of the given precision.
func (g *grid) termCost(prec float64) float64 {
	// The first squarings of a short base are short too.
	long := math.Log2(float64(g.M) + 1)
	if g.rational {
		long = min(long, max(math.Log2(float64(g.M)*float64(g.a.BitLen()+1)/prec), 0))
	}
	return 1200 + 130*float64(g.chainLength()) + (0.7*long+1)*work.BallCost(prec)
}

func (p *ballPlan) run(ctx context.Context) (exact.Ball, error) {
	const batch = 256 // terms held at once
	wide := p.most + uint(bits.Len64(uint64(p.M))) + 8
	a, b, d := p.S.Ball(wide), p.W.Ball(wide), exact.BallFromInt64(1)
	if p.rational {
		a, b, d = exact.BallFromInt(p.a), exact.BallFromInt(p.b), exact.BallFromInt(p.d)
		wide = max(wide, uint(p.a.BitLen()))
	}
	var sum, first exact.Ball
	c := exact.BallFromInt64(1)
	for start := 0; start < len(p.precs); start += batch {
		terms := make([]exact.Ball, min(batch, len(p.precs)-start))
		for i := range terms {
			terms[i], c = c, p.nextWeight(c, int64(start+i))
		}
		err := work.Each(ctx, p.cost*float64(len(terms))/float64(len(p.precs)), len(terms), func() func(int) {
			return func(i int) {
				prec, base := p.precs[start+i], a.Sub(b.MulInt64(int64(start+i), wide), wide)
				terms[i] = terms[i].Round(prec).Mul(truncatedPower(base, p.M, prec), prec)
			}
		})
		if err != nil {
			return exact.Ball{}, err
		}
		if start == 0 {
			first = terms[0]
		}
		for i, term := range terms {
			if p.truncated && start+i == len(p.precs)-1 {
				sum = withRemainder(sum, first, term)
			} else {
				sum = sum.Add(term, p.most)
			}
		}
	}
	return p.scale(ctx, sum, d)
}

// nextWeight returns (-1)^(k+1) c(k+1)/c(0), given the same for k.
func (p *ballPlan) nextWeight(c exact.Ball, k int64) exact.Ball {
	p1, p2, q1, q2 := p.ratio(k)
	num, den := exact.BallFromInt64(-p1).MulInt64(p2, 128), exact.BallFromInt64(q1).MulInt64(q2, 128)
	return c.Mul(num, p.most).Div(den, p.most)
}

// withRemainder widens a partial sum by all the terms from next on.
//
// The binomials in c(k), and (S - kW)₊^M, are log-concave in k. So is their
// product, which therefore rises and then falls. A term that is smaller than the
// first is past the peak, and from there on the series alternates with falling
// terms, so it totals at most its first term.
func withRemainder(sum, first, next exact.Ball) exact.Ball {
	if !next.Abs().Less(first) {
		return exact.Indeterminate()
	}
	return sum.Widen(next)
}

func truncatedPower(base exact.Ball, m int64, prec uint) exact.Ball {
	switch sign, known := base.Sign(); {
	case !known:
		return exact.Ball{}.Widen(base.Abs().Upper().PowInt(m, prec))
	case sign <= 0:
		return exact.Ball{}
	}
	return base.PowInt(m, prec)
}

// scale multiplies a sum by c(0)/(d^M·Over!).
func (p *ballPlan) scale(ctx context.Context, sum, d exact.Ball) (exact.Ball, error) {
	prec := p.prec + 8
	lead, err := binomialBall(ctx, p.N+p.From, p.From, prec)
	if err != nil {
		return lead, err
	}
	over, err := factorials(ctx, prec, p.Over)
	return sum.Round(prec).Mul(lead, prec).Div(d.PowInt(p.M, prec), prec).Div(over, prec), err
}
