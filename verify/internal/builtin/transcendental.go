package builtin

import (
	"context"
	"math"
	"math/big"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/special"
)

// argument encloses x for a function that is wanted to a.Prec bits. A short
// rational keeps as many more bits as it is long, which is enough for sin(1e300)
// and for log(1 + 1e-300).
func argument(a exact.Arith, x exact.Value) exact.Ball {
	return x.Ball(a.Prec + 16 + uint(min(x.Size(), 2200)))
}

// elementary has the elementary functions as its methods.
type elementary = special.Stoppable

func onBall(f func(elementary, exact.Ball, uint) exact.Ball) Eval {
	return func(ctx context.Context, a exact.Arith, args []exact.Value) (exact.Value, error) {
		return exact.FromBall(f(special.WithContext(ctx), argument(a, args[0]), a.Prec)), ctx.Err()
	}
}

func onLong(f func(context.Context, exact.Ball, uint) (exact.Ball, error)) Eval {
	return func(ctx context.Context, a exact.Arith, args []exact.Value) (exact.Value, error) {
		y, err := f(ctx, argument(a, args[0]), a.Prec)
		return exact.FromBall(y), err
	}
}

func onLong2(f func(ctx context.Context, x, y exact.Ball, prec uint) (exact.Ball, error)) Eval {
	return func(ctx context.Context, a exact.Arith, args []exact.Value) (exact.Value, error) {
		z, err := f(ctx, argument(a, args[0]), argument(a, args[1]), a.Prec)
		return exact.FromBall(z), err
	}
}

// A condition is part of a function's domain: one argument must be on one side of a bound.
type condition struct {
	arg      int
	relation string // ">", ">=", "<" or "<="
	bound    int64
}

func (c condition) broken(x exact.Value) bool {
	sign, known := x.Cmp(exact.FromInt64(c.bound))
	if c.relation[0] == '<' {
		sign = -sign
	}
	return known && (sign < 0 || sign == 0 && len(c.relation) == 1)
}

// where returns f, refusing arguments that certainly break a condition.
func where(f *Func, conditions ...condition) *Func {
	eval := f.Eval
	f.Eval = func(ctx context.Context, a exact.Arith, args []exact.Value) (exact.Value, error) {
		for _, c := range conditions {
			if x, param := args[c.arg], f.Params[c.arg]; c.broken(x) {
				return x, outside(f.Name, param+" "+c.relation+" "+exact.FromInt64(c.bound).String(), param, x)
			}
		}
		return eval(ctx, a, args)
	}
	return f
}

func pi(ctx context.Context, a exact.Arith, _ []exact.Value) (exact.Value, error) {
	return exact.FromBall(special.WithContext(ctx).Pi(a.Prec)), ctx.Err()
}

func exp2(ctx context.Context, a exact.Arith, args []exact.Value) (exact.Value, error) {
	if args[0].Int() != nil {
		return power(ctx, a, []exact.Value{exact.FromInt64(2), args[0]})
	}
	return onBall(elementary.Exp2)(ctx, a, args)
}

func log10(ctx context.Context, a exact.Arith, args []exact.Value) (exact.Value, error) {
	// 10^n has n factors of two.
	if r := args[0].Rat(); r != nil && (r.IsInt() || r.Num().BitLen() == 1) {
		whole := new(big.Int).Mul(r.Num(), r.Denom())
		n := int64(whole.TrailingZeroBits())
		if size := int64(whole.BitLen()); 3*n <= size && size <= 4*n+1 && whole.Cmp(new(big.Int).Exp(big.NewInt(10), big.NewInt(n), nil)) == 0 {
			if !r.IsInt() {
				n = -n
			}
			return exact.FromInt64(n), nil
		}
	}
	return onBall(elementary.Log10)(ctx, a, args)
}

func hypot(ctx context.Context, a exact.Arith, args []exact.Value) (exact.Value, error) {
	x, y := args[0], args[1]
	if x.IsRational() && y.IsRational() {
		if square := a.Add(a.Mul(x, x), a.Mul(y, y)); square.IsRational() {
			return sqrt(ctx, a, []exact.Value{square})
		}
	}
	return exact.FromBall(special.Hypot(argument(a, x), argument(a, y), a.Prec)), nil
}

func atan2(ctx context.Context, a exact.Arith, args []exact.Value) (exact.Value, error) {
	if args[0].IsZero() && args[1].IsZero() {
		return args[0], &exact.DomainError{Func: "atan2", Condition: "x or y other than 0"}
	}
	return exact.FromBall(special.WithContext(ctx).Atan2(argument(a, args[0]), argument(a, args[1]), a.Prec)), ctx.Err()
}

// offPoles refuses 0 and the negative integers.
func offPoles(name string, f Eval) Eval {
	return func(ctx context.Context, a exact.Arith, args []exact.Value) (exact.Value, error) {
		if sign, known := args[0].Sign(); known && sign <= 0 {
			if whole, _ := IsInteger(args[0]); whole {
				return args[0], outside(name, "x other than 0, -1, -2, ...", "x", args[0])
			}
		}
		return f(ctx, a, args)
	}
}

func gamma(ctx context.Context, a exact.Arith, args []exact.Value) (exact.Value, error) {
	if args[0].Int() != nil {
		return fact(ctx, a, []exact.Value{a.Sub(args[0], one)})
	}
	return onLong(special.Gamma)(ctx, a, args)
}

// gammaQInv takes a q near 1 from 1 before it is rounded.
func gammaQInv(ctx context.Context, a exact.Arith, args []exact.Value) (exact.Value, error) {
	shape, q := argument(a, args[0]), args[1]
	if q.Approx() <= 0.5 {
		x, err := special.GammaQInv(ctx, shape, argument(a, q), a.Prec)
		return exact.FromBall(x), err
	}
	x, err := special.ChiSqQuantile(ctx, shape.Ldexp(1), argument(a, a.Sub(one, q)), a.Prec)
	return exact.FromBall(x.Ldexp(-1)), err
}

func chiSqQuantile(ctx context.Context, a exact.Arith, args []exact.Value) (exact.Value, error) {
	if args[1].Approx() <= 0.5 {
		return onLong2(special.ChiSqQuantile)(ctx, a, args)
	}
	x, err := special.GammaQInv(ctx, argument(a, args[0]).Ldexp(-1), argument(a, a.Sub(one, args[1])), a.Prec)
	return exact.FromBall(x.Ldexp(1)), err
}

func besselK(ctx context.Context, a exact.Arith, args []exact.Value) (exact.Value, error) {
	if err := needInteger("besselk", "n", args[0]); err != nil {
		return args[0], err
	}
	n, ok := args[0].Int64()
	if !ok {
		return args[0], exact.LimitsFrom(ctx).Exceeded(exact.LimitTerms, "the order of besselk")
	}
	y, err := special.BesselK(ctx, n, argument(a, args[1]), a.Prec)
	return exact.FromBall(y), err
}

func ieee1(f func(float64) float64) func([]float64) float64 {
	return func(args []float64) float64 { return f(args[0]) }
}

func ieee2(f func(x, y float64) float64) func([]float64) float64 {
	return func(args []float64) float64 { return f(args[0], args[1]) }
}

// ieeeLogGamma follows C, in which lgamma(-∞) is +∞.
func ieeeLogGamma(x float64) float64 {
	if math.IsInf(x, 0) {
		return math.Inf(1)
	}
	y, _ := math.Lgamma(x)
	return y
}

// ieeeGammaP gives the limit where one argument is infinite or x is 0.
func ieeeGammaP(a, x float64) float64 {
	switch {
	case !(a > 0 && x >= 0) || math.IsInf(a, 1) && math.IsInf(x, 1):
		return math.NaN()
	case math.IsInf(x, 1):
		return 1
	}
	return 0
}

func ieeeGammaQ(a, x float64) float64 { return 1 - ieeeGammaP(a, x) }

func ieeeChiSqCDF(df, x float64) float64 { return ieeeGammaP(df, max(x, 0)) }

func ieeeChiSqSF(df, x float64) float64 { return 1 - ieeeChiSqCDF(df, x) }

// ieeeQuantile gives the limit where the shape is infinite or p is 0 or 1.
func ieeeQuantile(shape, p float64) float64 {
	switch {
	case !(shape > 0 && 0 <= p && p <= 1):
		return math.NaN()
	case p == 0:
		return 0
	}
	return math.Inf(1)
}

func ieeeGammaQInv(a, q float64) float64 {
	if q < 0 {
		return math.NaN()
	}
	return ieeeQuantile(a, 1-q)
}

func ieeeBesselK(n, x float64) float64 {
	switch {
	case math.Mod(n, 1) != 0 || !(x >= 0):
		return math.NaN()
	case math.IsInf(x, 1):
		return 0
	}
	return math.Inf(1)
}
