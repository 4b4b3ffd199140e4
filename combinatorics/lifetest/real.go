package lifetest

import (
	"context"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/special"
)

// failing returns the number whose every call gives err.
func failing(err error) exact.Real {
	return func(context.Context, exact.Arith) (exact.Value, error) { return exact.Value{}, err }
}

// orMissing turns a nil argument into an error.
func orMissing(x exact.Real) exact.Real {
	if x == nil {
		return failing(domain("an estimate", "a number", "it is nil"))
	}
	return x
}

// then returns f(x).
func then(x exact.Real, f func(exact.Arith, exact.Value) exact.Value) exact.Real {
	return func(ctx context.Context, a exact.Arith) (exact.Value, error) {
		v, err := orMissing(x)(ctx, a)
		if err != nil {
			return v, err
		}
		return f(a, v), nil
	}
}

// MeanLife returns 1/rate, the MTBF of an exponential lifetime. An upper bound on
// the rate gives a lower bound on it. A rate of 0 gives [ErrNoEstimate].
func MeanLife(rate exact.Real) exact.Real {
	return func(ctx context.Context, a exact.Arith) (exact.Value, error) {
		v, err := orMissing(rate)(ctx, a)
		if err == nil && v.IsZero() {
			return noEstimate("no unit failed")(ctx, a)
		}
		return a.Div(integer(1), v), err
	}
}

func over(x exact.Real, divisor exact.Value) exact.Real {
	return then(x, func(a exact.Arith, v exact.Value) exact.Value { return a.Div(v, divisor) })
}

// Reliability returns exp(-rate·t), the chance that an exponential lifetime
// exceeds t. An upper bound on the rate gives a lower bound on reliability.
func Reliability(rate exact.Real, t exact.Value) exact.Real {
	if err := checkMission(t); err != nil {
		return failing(err)
	}
	return func(ctx context.Context, a exact.Arith) (exact.Value, error) {
		v, err := orMissing(rate)(ctx, a)
		if err != nil || v.IsZero() || t.IsZero() {
			return integer(1), err
		}
		return exact.FromBall(special.WithContext(ctx).Exp(a.Mul(v, t).Ball(a.Prec).Neg(), a.Prec)), ctx.Err()
	}
}

func checkMission(t exact.Value) error {
	if !t.IsRational() || sign(t) < 0 {
		return domain("reliability", "a rational time t >= 0", "t = %s", t.Text(15))
	}
	return nil
}

func checkConfidence(c exact.Value) error {
	if !c.IsRational() || sign(c) <= 0 || compare(c, integer(1)) >= 0 {
		return domain("a confidence bound", "a rational confidence between 0 and 1", "it is %s", c.Text(15))
	}
	return nil
}

// gammaQuantile returns the p-quantile of gamma(shape, 1), which is half that
// of chi-square with 2·shape degrees of freedom.
func gammaQuantile(shape int64, p exact.Value) exact.Real {
	if err := checkConfidence(p); err != nil {
		return failing(err)
	}
	return func(ctx context.Context, a exact.Arith) (exact.Value, error) {
		q, err := special.ChiSqQuantile(ctx, exact.BallFromInt64(shape).Ldexp(1), p.Ball(a.Prec+tailBits(p)+40), a.Prec)
		return exact.FromBall(q.Ldexp(-1)), err
	}
}

// tailBits returns about -log2(min(p, 1-p)), for 0 < p < 1.
func tailBits(p exact.Value) uint {
	least := min(p.Ball(32).Magnitude(), rationals.Sub(integer(1), p).Ball(32).Magnitude())
	return uint(max(0, -least))
}
