package verify_test

import (
	"context"
	"fmt"
	"log"

	"github.com/exactcheck/exactcheck/verify"
	"github.com/exactcheck/exactcheck/verify/catalog"
)

func ExampleProve() {
	ctx := context.Background()
	claim, err := catalog.Library().ParseClaim(ctx, "E(X ~ binomial(n, p), (X/n)*(1 - X/n)) == p*(1 - p) for n in 5..20")
	if err != nil {
		log.Fatal(err)
	}
	result, err := verify.Prove(ctx, claim, verify.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Verdict, "at", result.Counterexample.Inputs)
	fmt.Println("bias:", result.Residual.Plain)
	// Output:
	// refuted at n = 5, p = 0.5
	// bias: -p*(1 - p)/5
}
