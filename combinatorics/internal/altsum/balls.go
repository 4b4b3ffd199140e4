package altsum

import (
	"context"

	"github.com/exactcheck/exactcheck/combinatorics/internal/work"
	"github.com/exactcheck/exactcheck/exact"
)

// sumBalls returns Σ (-1)^k c(k)/c(0)·(S - kW)₊^M, for any S and W.
func (p *roundedPlan) sumBalls(ctx context.Context) (exact.Ball, error) {
	wide := p.most + work.BitLen(p.M) + 8
	s, w, c := p.S.Ball(wide), p.W.Ball(wide), exact.BallFromInt64(1)
	var sum, first exact.Ball
	for start := 0; start < len(p.precs); start += batch {
		terms := make([]exact.Ball, min(batch, len(p.precs)-start))
		for i := range terms {
			p1, p2, q1, q2 := p.ratio(int64(start + i))
			terms[i], c = c, c.MulInt64(-p1, wide).MulInt64(p2, wide).Div(exact.BallFromInt64(q1).MulInt64(q2, 128), wide)
		}
		err := work.Each(ctx, p.batchCost(len(terms)), len(terms), func() func(int) {
			return func(i int) {
				prec, base := p.precs[start+i], s.Sub(w.MulInt64(int64(start+i), wide), wide)
				terms[i] = terms[i].Round(prec).Mul(truncatedPower(base, p.M, prec), prec)
			}
		})
		if err != nil {
			return sum, err
		}
		if start == 0 {
			first = terms[0]
		}
		for i, term := range terms {
			switch {
			case !p.isRemainder(start + i):
				sum = sum.Add(term, p.most)
			case term.Abs().Less(first):
				sum = sum.Widen(term)
			default:
				sum = exact.Indeterminate()
			}
		}
	}
	return sum, nil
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
