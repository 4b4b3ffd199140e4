package builtin

import (
	"context"
	"math"

	"github.com/exactcheck/exactcheck/exact"
)

func floor(ctx context.Context, a exact.Arith, args []exact.Value) (exact.Value, error) {
	n := args[0].Floor()
	switch {
	case n.IsRational() || !a.WantExact:
		return n, nil
	case n.Ball(0).Magnitude() > a.ExactBits:
		return n, exact.LimitsFrom(ctx).Exceeded(exact.LimitBits, "the exact integer part")
	}
	return unknown()
}

func ceil(ctx context.Context, a exact.Arith, args []exact.Value) (exact.Value, error) {
	n, err := floor(ctx, a, []exact.Value{args[0].Neg()})
	return n.Neg(), err
}

func abs(_ context.Context, _ exact.Arith, args []exact.Value) (exact.Value, error) {
	return args[0].Abs(), nil
}

// extreme returns min for side -1 and max for side +1.
func extreme(side int) Eval {
	return func(_ context.Context, a exact.Arith, args []exact.Value) (exact.Value, error) {
		best := args[0]
		for _, x := range args[1:] {
			switch sign, known := x.Cmp(best); {
			case !known && a.WantExact && (x.IsRational() || best.IsRational()):
				return unknown()
			case !known:
				// The result is one of the two.
				best = exact.FromBall(best.Ball(a.Prec).Union(x.Ball(a.Prec), a.Prec))
			case sign == side:
				best = x
			}
		}
		return best, nil
	}
}

var (
	toFloat64 = toFormat("f64", exact.Binary64)
	toFloat32 = toFormat("f32", exact.Binary32)
)

func toFormat(name string, format exact.Format) Eval {
	return func(_ context.Context, _ exact.Arith, args []exact.Value) (exact.Value, error) {
		f, ok := format.Round(args[0])
		switch {
		case !ok && args[0].Ball(16).Magnitude() < -1100:
			return exact.Value{}, nil // only the sign of the zero is unknown
		case !ok:
			return unknown()
		case math.IsInf(f, 0):
			return exact.Value{}, outside(name, "x within the range of "+format.String(), "x", args[0])
		}
		return exact.FromFloat64(f), nil
	}
}

func identity(x float64) float64 { return x }

func narrow(x float64) float64 { return float64(float32(x)) }
