package altsum

import (
	"context"
	"math"
	"math/big"

	"github.com/exactcheck/exactcheck/combinatorics/internal/work"
	"github.com/exactcheck/exactcheck/exact"
)

// A BinomialTail is the probability of at least K successes in N trials, for
// 1 ≤ K ≤ N. P and Q are the chances of success and of failure.
type BinomialTail struct {
	N, K int64
	P, Q exact.Value
}

// complement returns the tail whose probability is 1 minus that of t.
func (t BinomialTail) complement() BinomialTail { return BinomialTail{t.N, t.N - t.K + 1, t.Q, t.P} }

// Exactly returns the route that sums the shorter side in integers.
func (t BinomialTail) Exactly(ctx context.Context, a exact.Arith) work.Route {
	if !t.P.IsRational() || !t.Q.IsRational() {
		return work.Route{}
	}
	flip := 2*t.K <= t.N
	if flip {
		t = t.complement()
	}
	p, q := t.P.Rat(), t.Q.Rat()
	size, terms := float64(t.N)*log2(p.Denom()), t.N-t.K+1
	if 2*size > float64(exact.LimitsFrom(ctx).Bits) {
		return work.TooLarge(ctx)
	}
	cost := ByRatiosCost(terms, size, log2(p.Denom())+32) + 2*work.MulCost(size) + BinomialCost(t.N, t.K)
	return work.Route{Cost: cost, Terms: terms, Run: func() (exact.Value, error) {
		first := BinomialInt(t.N, t.K)
		first.Mul(first, power(p.Num(), t.K)).Mul(first, power(q.Num(), t.N-t.K))
		num, err := ByRatios(ctx, first, terms, func(i int64, num, den *big.Int) {
			num.Mul(big.NewInt(t.N-t.K-i), p.Num())
			den.Mul(big.NewInt(t.K+i+1), q.Num())
		})
		if err != nil {
			return exact.Value{}, err
		}
		den := power(p.Denom(), t.N)
		if flip {
			num.Sub(den, num)
		}
		return Quotient(a, num, den, p.Denom), nil
	}}
}

func power(x *big.Int, n int64) *big.Int { return new(big.Int).Exp(x, big.NewInt(n), nil) }

// Enclose returns the route that sums the side away from the mode, in fixed
// point, until the terms no longer count: some dozen standard deviations.
func (t BinomialTail) Enclose(ctx context.Context, prec uint) work.Route {
	mode := t.P.Ball(128).MulInt64(t.N+1, 128)
	flip := mode.Sub(exact.BallFromInt64(t.K), 128).Approx() > 0.5
	if flip {
		t = t.complement()
	}
	nats, variance := float64(prec+32)*math.Ln2, float64(t.N)*t.P.Approx()*t.Q.Approx()
	terms := min(float64(t.N-t.K+1), math.Sqrt(2*nats*variance)+nats)
	if fall := -math.Log(t.ratio(t.K, 64).Approx()); fall > 0 {
		terms = min(terms, nats/fall+1)
	}
	if math.IsNaN(terms) {
		terms = 1
	}
	cost := terms*(50+work.MulCost(float64(prec))+float64(prec)/16) + 400*work.BallCost(float64(prec))
	return work.Route{Cost: cost, Terms: int64(terms), Run: func() (exact.Value, error) {
		wide := prec + 8
		lead, err := binomialBall(ctx, t.N, t.K, wide)
		if err != nil {
			return exact.Value{}, err
		}
		sum, err := t.relativeSum(ctx, wide, work.BitLen(int64(terms)))
		sum = sum.Mul(lead, wide).Mul(t.P.Ball(wide+64).PowInt(t.K, wide), wide).Mul(t.Q.Ball(wide+64).PowInt(t.N-t.K, wide), wide)
		if flip {
			sum = exact.BallFromInt64(1).Sub(sum, wide)
		}
		return exact.FromBall(sum), err
	}}
}

func (t BinomialTail) odds(prec uint) exact.Ball { return t.P.Ball(prec).Div(t.Q.Ball(prec), prec) }

// ratio returns the term for j + 1 successes over the term for j. It falls with j.
func (t BinomialTail) ratio(j int64, prec uint) exact.Ball {
	return t.odds(prec).MulInt64(t.N-j, prec).DivInt64(j+1, prec)
}

// relativeSum returns the sum over its first term, expecting about 2^spread terms.
//
// It works with the midpoint of the odds, in units of 2^-point. Each step rounds
// down by less than a unit, and the ratios, being below 1, do not magnify that.
// So after J steps a term is short by at most J units, and the sum by J². The
// terms left out are below a geometric series. Last, the true odds are the
// midpoint times some 1 + δ, which scales term i by (1 + δ)^i.
func (t BinomialTail) relativeSum(ctx context.Context, prec, spread uint) (exact.Ball, error) {
	one, floor := exact.BallFromInt64(1), 2*spread
	point := prec + spread/2 + floor
	if t.K == t.N {
		return one, nil
	}
	odds, first := t.odds(point), t.ratio(t.K, point)
	switch {
	case first.Magnitude() < -int64(prec): // the odds may have underflowed
		return one.Widen(first.Ldexp(1)), nil
	case !(exact.Ball{}).Less(odds) || !first.Less(one):
		return exact.Indeterminate(), nil
	}
	mantissa, e := odds.MantExp()
	mantissa.Lsh(mantissa, uint(max(e, 0)))
	term := new(big.Int).Lsh(big.NewInt(1), point)
	var sum, product, word, rest big.Int
	j := t.K
	for ; j <= t.N && uint(term.BitLen()) > floor; j++ {
		if j&15 == 0 && ctx.Err() != nil {
			return exact.Ball{}, ctx.Err()
		}
		sum.Add(&sum, term)
		product.Mul(term, mantissa)
		term.Mul(&product, word.SetInt64(t.N-j)).Rsh(term, uint(min(max(-e, 0), math.MaxInt32)))
		term.QuoRem(term, word.SetInt64(j+1), &rest)
	}
	steps := exact.BallFromInt64(j - t.K)
	left := exact.BallFromInt(term).Add(steps, 64).Div(one.Sub(t.ratio(j, point), 64), 64)
	drift := one.Widen(odds.Rad().Div(odds.Mid(), 64)).PowInt(j-t.K, point)
	return exact.BallFromInt(&sum).Widen(steps.Mul(steps, 128)).Widen(left).Mul(drift, point).Ldexp(-int64(point)), nil
}
