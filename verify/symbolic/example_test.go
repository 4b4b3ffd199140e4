package symbolic_test

import (
	"context"
	"fmt"
	"log"

	"github.com/exactcheck/exactcheck/verify/formula"
	"github.com/exactcheck/exactcheck/verify/symbolic"
)

func ExampleProver_Settle() {
	ctx := context.Background()
	claim, err := formula.NewLibrary().ParseClaim(ctx, "E(T ~ gamma(n, lambda), n/T) == lambda where n > 1")
	if err != nil {
		log.Fatal(err)
	}
	outcome, err := symbolic.New(claim).Settle(ctx, nil, symbolic.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(outcome.Proved, outcome.Residual.Plain)
	// Output: false lambda/(n - 1)
}

func ExampleWithClosedForms() {
	ctx := context.Background()
	f, err := symbolic.WithClosedForms(formula.NewLibrary()).Parse(ctx, "sum(k = 1..inf, k^3/2^k)")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(f.At().Rat(ctx))
	// Output: 26/1 <nil>
}
