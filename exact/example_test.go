package exact_test

import (
	"context"
	"fmt"

	"github.com/exactcheck/exactcheck/exact"
)

// A Real is written once, for any precision. Its methods find the precision that the answer needs.
func ExampleReal() {
	// √(10^40 + 1) - 10^20, which is 0 in float64.
	x := exact.Real(func(_ context.Context, a exact.Arith) (exact.Value, error) {
		big := a.PowInt(exact.FromInt64(10), 20)
		square := a.Add(a.Mul(big, big), exact.FromInt64(1))
		return a.Sub(exact.FromBall(square.Ball(a.Prec).Sqrt(a.Prec)), big), nil
	})
	fmt.Println(x.Decimal(context.Background(), 45))
	fmt.Println(x.Float64(context.Background()))
	// Output:
	// 4.99999999999999999999999999999999999999987500e-21 <nil>
	// 5e-21 <nil>
}

func ExampleFormat_ULPs() {
	truth, _ := exact.Parse("0.3")
	a, b := 0.1, 0.2
	ulps, _ := exact.Binary64.ULPs(a+b, exact.FromRat(truth))
	fmt.Println(ulps.Count.Text(3))
	// Output: 0.8
}

func ExampleWithLimits() {
	ctx := exact.WithLimits(context.Background(), exact.Limits{Precision: 1000})
	_, err := exact.FromInt64(1).Real().Decimal(ctx, 5000)
	fmt.Println(err)
	// Output: a result of 5000 digits exceeds the limit of 1000 bits of working precision (--max-precision)
}
