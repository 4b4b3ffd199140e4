package verify_test

import (
	"context"
	"fmt"
	"math"
	"math/big"

	"pgregory.net/rapid"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/verify"
	"github.com/exactcheck/exactcheck/verify/catalog"
)

// printingT stands for the *testing.T of a test.
type printingT struct{ rapid.TB }

func (printingT) Helper()                           {}
func (printingT) Name() string                      { return "Example" }
func (printingT) Failed() bool                      { return false }
func (printingT) Logf(string, ...any)               {}
func (printingT) Errorf(format string, args ...any) { fmt.Printf(format+"\n", args...) }

func ExampleCheckAccuracy() {
	var t printingT
	cdf := func(in ...float64) float64 { return -math.Expm1(-in[0] * in[1]) }
	verify.CheckAccuracy(t, cdf, verify.Accuracy{
		Formula: "-expm1(-rate*x)",
		Ranges:  []string{"rate=1e-3:1e3", "x=0:50/rate"},
		MaxULPs: 4,
	})
	// Output:
}

func ExampleAssertClaim() {
	var t printingT
	fmt.Println(verify.AssertClaim(t, "sum(k = 0..n, binom(n, k)) == 2^n for n in 0..20"))
	// Output: true
}

func ExampleAssertProved() {
	var t printingT
	fmt.Println(verify.AssertProved(t, "E(K ~ binomial(n, p), K/n) == p for n in 1..5"))
	// Output: true
}

func ExampleAssertUnbiased() {
	var t printingT
	// From 5 exponential lifetimes that total T, 4/T estimates the rate.
	fmt.Println(verify.AssertUnbiased(t, verify.Estimator{
		Law:      "gamma(5, lambda)",
		Target:   "lambda",
		Estimate: func(T *big.Rat) *big.Rat { return T.Quo(big.NewRat(4, 1), T) },
	}))
	// Output: true
}

func ExampleUnbiased() {
	// The maximum-likelihood estimate, 5/T, is biased.
	result, err := verify.Unbiased(context.Background(), verify.Estimator{
		Law:      "gamma(5, lambda)",
		Target:   "lambda",
		Estimate: func(T *big.Rat) *big.Rat { return T.Quo(big.NewRat(5, 1), T) },
	})
	if err != nil {
		panic(err)
	}
	fmt.Println(result.Verdict, "at", result.Counterexample.Inputs, "by", result.Counterexample.Difference)
	// Output: refuted at lambda = 1 by 0.25
}

func ExampleTroublePoints() {
	ctx := context.Background()
	f, err := catalog.Library().Parse(ctx, "pos(x - 1/3, 2)")
	if err != nil {
		panic(err)
	}
	points, err := verify.TroublePoints(ctx, f, exact.Binary32)
	if err != nil {
		panic(err)
	}
	for _, point := range points {
		if x := float32(point[0]); 0.333 < x && x < 0.3333334 {
			fmt.Println(x)
		}
	}
	// Output:
	// 0.33333328
	// 0.3333333
	// 0.33333334
}
