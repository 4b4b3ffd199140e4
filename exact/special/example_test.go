package special_test

import (
	"context"
	"fmt"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/special"
)

func ExampleExp() {
	y := special.Exp(exact.BallFromInt64(-744), 128)
	fmt.Println(exact.FromBall(y).Decimal(30))
	// Output: 7.67194470417997907394977430442e-324 true
}

func ExampleWithContext() {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	y := special.WithContext(ctx).Log(exact.BallFromInt64(3), 1<<20)
	fmt.Println(y, ctx.Err())
	// Output: indeterminate context canceled
}

// An exact.Real raises the precision until the rounding is certain.
func ExampleChiSqSF() {
	tail := exact.Real(func(ctx context.Context, a exact.Arith) (exact.Value, error) {
		y, err := special.ChiSqSF(ctx, exact.BallFromInt64(1), exact.BallFromInt64(200), a.Prec)
		return exact.FromBall(y), err
	})
	fmt.Println(tail.Decimal(context.Background(), 20))
	// Output: 2.0884875837625447570e-45 <nil>
}
