package lifetest

import (
	"context"
	"errors"
	"math/big"
	"math/bits"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/special"
)

// Geometric sums up a complete sample of lifetimes counted in cycles, where a
// unit survives each cycle with the same chance q. A lifetime is the number of
// cycles survived, so it may be 0, and it exceeds t with chance q^(t+1).
type Geometric struct {
	Units int64
	Total int64 // the sum of the lifetimes
}

// maxCycles leaves room to add two counts.
const maxCycles = 1 << 61

// SummarizeGeometric needs whole times, and no censoring. Where first is 1, each
// time is instead the number of the cycle in which the unit failed, and is
// lowered by 1. Otherwise first must be 0.
func SummarizeGeometric(ctx context.Context, d Data, first int64) (Geometric, error) {
	const model = "the geometric model"
	t, err := d.tally(ctx)
	switch {
	case err != nil:
		return Geometric{}, err
	case first != 0 && first != 1:
		return Geometric{}, domain(model, "lifetimes that count from 0 or 1", "they count from %d", first)
	case t.plan() != Complete:
		return Geometric{}, domain(model, "every unit to fail", "%d of %d did", t.failures, t.units)
	}
	for i, o := range d.Observations {
		if i%checkEvery == 0 && ctx.Err() != nil {
			return Geometric{}, ctx.Err()
		}
		time := o.Time
		if o.Exp != 0 {
			time = rationals.Mul(time, powerOfTen(o.Exp))
		}
		if n, ok := time.Int64(); !ok || n < first {
			return Geometric{}, domain(model, "whole times of at least "+integer(first).String(), "one is %s", time.Text(15))
		}
	}
	total, ok := t.total.Int64()
	if !ok {
		return Geometric{}, domain(model, "a total below 2^61", "it is larger")
	}
	g := Geometric{Units: t.units, Total: total - first*t.units}
	return g, g.validate(0)
}

func (g Geometric) validate(t int64) error {
	switch {
	case g.Units < 1 || g.Total < 0 || max(g.Units, g.Total) > maxCycles:
		return domain("the geometric model", "1 to 2^61 units and a total from 0 to 2^61", "%d units total %d", g.Units, g.Total)
	case t < -1 || t > maxCycles:
		return domain("the geometric model", "t from -1 to 2^61", "t = %d", t)
	}
	return nil
}

// Survival returns the maximum-likelihood estimate of q, Total/(Total + Units).
func (g Geometric) Survival() exact.Real { return g.ReliabilityMLE(0) }

// ReliabilityMLE returns the maximum-likelihood chance that a lifetime exceeds t.
func (g Geometric) ReliabilityMLE(t int64) exact.Real {
	if err := g.validate(t); err != nil {
		return failing(err)
	}
	return func(_ context.Context, a exact.Arith) (exact.Value, error) {
		return a.PowInt(a.Div(integer(g.Total), integer(g.Total+g.Units)), t+1), nil
	}
}

// ReliabilityMVUE returns the minimum-variance unbiased estimate of that chance.
func (g Geometric) ReliabilityMVUE(t int64) exact.Real { return g.SystemMVUE(System{K: 1, N: 1}, t) }

// SystemMVUE is like [Sample.SystemMVUE] (Park and Kim, section 3, corrected).
func (g Geometric) SystemMVUE(system System, t int64) exact.Real {
	if err := errors.Join(g.validate(t), system.Validate()); err != nil {
		return failing(err)
	}
	return system.unbiased(func(j int64) exact.Real {
		if t+1 > g.Total/j {
			return exact.Value{}.Real()
		}
		return g.power(j * (t + 1))
	})
}

// power returns the unbiased estimate of q^m, for m ≤ T = Total and n = Units:
//
//	C(T-m+n-1, n-1) / C(T+n-1, n-1)  =  (T-m+n-1)! T! / ((T-m)! (T+n-1)!)
//
// It is symmetric in m and n-1, so it is a ratio of products of the fewer factors.
func (g Geometric) power(m int64) exact.Real {
	top, rest := g.Total+g.Units-1, g.Total-m
	factors := min(m, g.Units-1)
	return func(ctx context.Context, a exact.Arith) (exact.Value, error) {
		if factors <= a.ExactBits/int64(2*bits.Len64(uint64(top))+1) {
			return exact.FromFraction(new(big.Int).MulRange(rest+1, rest+factors), new(big.Int).MulRange(top-factors+1, top)), nil
		}
		if a.WantExact {
			return exact.Value{}, exact.LimitsFrom(ctx).Exceeded(exact.LimitBits, "the unbiased estimate")
		}
		prec := a.Prec + 80 // the logarithms are below 2^68
		var sum exact.Ball
		for i, n := range []int64{rest + factors, rest, top - factors, top} {
			l, err := special.LogGamma(ctx, exact.BallFromInt64(n+1), prec)
			if err != nil {
				return exact.Value{}, err
			}
			if i%2 == 1 {
				l = l.Neg()
			}
			sum = sum.Add(l, prec)
		}
		return exact.FromBall(special.WithContext(ctx).Exp(sum, a.Prec)), ctx.Err()
	}
}
