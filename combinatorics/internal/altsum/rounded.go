package altsum

import (
	"context"
	"math"

	"github.com/exactcheck/exactcheck/combinatorics/internal/work"
	"github.com/exactcheck/exactcheck/exact"
)

// A roundedPlan is the sum at limited precision. Each term is computed only to
// the bits that reach the result, and the sum stops once its terms no longer do.
//
// The binomials in c(k), and (S - kW)₊^M, are log-concave in k. So is their
// product, which therefore rises and then falls. A term that is smaller than the
// first is past the peak, and from there on the series alternates with falling
// terms, so it totals at most that term.
type roundedPlan struct {
	*grid
	precs     []uint  // of each term
	most      uint    // the largest of precs
	truncated bool    // the last term only bounds the remainder
	cost      float64 // of all the terms
}

// batch is the number of terms held at once.
const batch = 256

// rounded plans that route, giving up as soon as it is seen to cost more than rival.
func (g *grid) rounded(ctx context.Context, prec uint, rival float64) work.Route {
	limits, budget := exact.LimitsFrom(ctx), min(rival, work.Budget(ctx))
	s, w := g.S.Ball(64), g.W.Ball(64)
	m, step := float64(g.M), w.Div(s, 64).Approx()
	first := work.Log2Binomial(g.N+g.From, g.From) + m*work.Log2(s) - work.Log2Factorial(g.Over)
	// height is log₂ of a term in units of the error allowed in the sum.
	height := float64(prec) + 4
	if first > g.Log2 {
		height += first - g.Log2
	}
	p, guard := &roundedPlan{grid: g, cost: 8e3}, float64(work.BitLen(g.terms)+4)
	p.precs = make([]uint, 0, min(g.terms, batch))
	var priced, price float64 // a recent precision, and the cost of a term that has it
	for k := int64(0); k < g.terms && !p.truncated; k++ {
		size := height
		if shrink := max(-float64(k)*step, -1+1e-16); shrink < 0 {
			size += m * math.Log1p(shrink) * math.Log2E
		}
		need := max(size, 0) + guard
		if tooPrecise(need, limits) {
			return work.Route{Refusal: limits.Exceeded(exact.LimitPrecision, "the cancellation in the sum")}
		}
		p.precs, p.most, p.truncated = append(p.precs, uint(need)), max(p.most, uint(need)), size < 0
		if math.Abs(need-priced) > priced/8 {
			priced, price = need, g.termCost(need)
		}
		if p.cost += price; p.cost > budget {
			return work.TooLong(ctx)
		}
		p1, p2, q1, q2 := g.ratio(k)
		height += math.Log(float64(p1)*float64(p2)/(float64(q1)*float64(q2))) * math.Log2E
	}
	return work.Route{Cost: p.cost, Terms: int64(len(p.precs)), Run: func() (exact.Value, error) {
		b, err := p.run(ctx, prec)
		return exact.FromBall(b), err
	}}
}

// tooPrecise allows a sum as many guard bits again as the limit on working precision.
func tooPrecise(bits float64, limits exact.Limits) bool {
	return bits > 2*float64(limits.Precision)+256
}

// inFloats reports whether the bases are integers whose powers stay within the range of a ball.
func (g *grid) inFloats() bool {
	return g.rational && g.terms > 0 && float64(g.M)*float64(max(g.a.BitLen(), g.d.BitLen())) < exact.MaxExp/4
}

// termCost returns the cost of one term of the given precision.
func (g *grid) termCost(prec float64) float64 {
	if !g.inFloats() {
		return 1500 + float64(g.chainLength()+1)*work.BallCost(prec) + prec/8
	}
	// The first squarings of a short base are short too.
	m := max(float64(g.M), 1)
	long := min(math.Log2(m), max(math.Log2(m*float64(g.a.BitLen())/prec), 0))
	square := work.MulCost(prec + 64)
	if prec < shortWords*wordBits {
		square /= 2
	}
	return 100 + 12*float64(g.chainLength()) + prec/8 + long*square
}

func (p *roundedPlan) run(ctx context.Context, prec uint) (exact.Ball, error) {
	terms := p.sumBalls
	if p.inFloats() {
		terms = p.sumFloats
	}
	sum, err := terms(ctx)
	if err != nil {
		return sum, err
	}
	prec += 8
	lead, err := binomialBall(ctx, p.N+p.From, p.From, prec)
	if err != nil {
		return lead, err
	}
	over, err := factorials(ctx, prec, p.Over)
	if p.inFloats() {
		over = over.Mul(p.denominator(prec), prec)
	}
	return p.orient(sum.Round(prec).Mul(lead, prec).Div(over, prec), prec), err
}

func (s Sum) orient(sum exact.Ball, prec uint) exact.Ball {
	if s.Complement {
		return exact.BallFromInt64(1).Sub(sum, prec)
	}
	return sum
}

// batchCost returns the share of the cost that falls to n terms.
func (p *roundedPlan) batchCost(n int) float64 { return p.cost * float64(n) / float64(len(p.precs)) }

// isRemainder reports whether term k stands for itself and all the later ones.
func (p *roundedPlan) isRemainder(k int) bool { return p.truncated && k == len(p.precs)-1 }
