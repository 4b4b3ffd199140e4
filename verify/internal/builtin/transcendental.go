package builtin

import (
	"context"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/special"
)

// onBall lifts a function of one ball.
func onBall(f func(exact.Ball, uint) exact.Ball) Eval {
	return func(_ context.Context, a exact.Arith, args []exact.Value) (exact.Value, error) {
		return exact.FromBall(f(args[0].Ball(a.Prec+16), a.Prec)), nil
	}
}

// above restricts f to arguments above bound.
func above(name string, bound int64, f Eval) Eval {
	least := exact.FromInt64(bound)
	return func(ctx context.Context, a exact.Arith, args []exact.Value) (exact.Value, error) {
		if sign, known := args[0].Cmp(least); known && sign <= 0 {
			return least, outside(name, "x > "+least.String(), "x", args[0])
		}
		return f(ctx, a, args)
	}
}

func gammaP(ctx context.Context, a exact.Arith, args []exact.Value) (exact.Value, error) {
	b, err := special.GammaP(ctx, args[0].Ball(a.Prec+16), args[1].Ball(a.Prec+16), a.Prec)
	return exact.FromBall(b), err
}
