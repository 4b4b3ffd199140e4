package golden_test

import (
	"context"
	"fmt"
	"math"
	"os"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/exactcheck/exactcheck/golden"
	"github.com/exactcheck/exactcheck/verify/catalog"
)

func ExampleGenerate() {
	ctx := context.Background()
	f, err := catalog.Library().Parse(ctx, "irwinhall_cdf(3, x)")
	if err != nil {
		panic(err)
	}
	vectors, err := golden.Generate(ctx, f, golden.Options{Exact: true}, "x=1,1.5")
	if err != nil {
		panic(err)
	}
	if _, err := vectors.Write(os.Stdout, golden.WriteOptions{Syntax: golden.CSV}); err != nil {
		panic(err)
	}
	// Output:
	// x,expected,expected_hex,true_value,status,exact
	// 1,0.16666666666666666,0x1.5555555555555p-03,1.666666666666666666666666666666666666667e-1,ok,1/6
	// 1.5,0.5,0x1p-01,5.000000000000000000000000000000000000000e-1,ok,1/2
}

// In gonum v0.17.0, Survival is 1 - CDF, which loses the upper tail.
func ExampleCompare_gonum() {
	ctx := context.Background()
	f, err := catalog.Library().Parse(ctx, "kofn(n, k + 1, p)") // the probability of more than k successes
	if err != nil {
		panic(err)
	}
	vectors, err := golden.Generate(ctx, f, golden.Options{}, "n=4", "k=3", "p=1e-5,0.5")
	if err != nil {
		panic(err)
	}
	report, err := golden.Compare(vectors, func(row golden.Row) (float64, error) {
		n, k, p := row.Inputs[0], row.Inputs[1], row.Inputs[2]
		return distuv.Binomial{N: n, P: p}.Survival(k), nil
	}, golden.CompareOptions{MaxULPs: 1024})
	if err != nil {
		panic(err)
	}
	fmt.Println(report.Summary())
	worst := report.Worst[0]
	fmt.Printf("%s: %.2g for %.2g\n", vectors.Describe(worst.Inputs), worst.Computed, worst.Result)
	// Output:
	// 1 of 2 points failed (allowed: 1024 ULPs)
	// n = 4, k = 3, p = 1e-05: 1.1e-16 for 1e-20
}

// printingT stands for the *testing.T of a test.
type printingT struct{}

func (printingT) Helper()                           {}
func (printingT) Logf(string, ...any)               {}
func (printingT) Errorf(format string, args ...any) { fmt.Printf(format+"\n", args...) }

func ExampleAssert() {
	var t printingT
	// The file is from: check golden 'expm1(x)' x=1e-12,1e-6,1 -o testdata/expm1.jsonl
	opts := golden.CompareOptions{MaxULPs: 2}
	golden.Assert(t, "testdata/expm1.jsonl", func(in ...float64) float64 { return math.Expm1(in[0]) }, opts)
	golden.Assert(t, "testdata/expm1.jsonl", func(in ...float64) float64 { return in[0] }, opts)
	// Output:
	// testdata/expm1.jsonl: expm1(x): 3 of 3 points failed (allowed: 2 ULPs)
	//   true values at inputs rounded to float64
	//
	// errors:
	//   up to 1e6 ULPs         1
	//   up to 1e12 ULPs        1
	//   over 1e12 ULPs         1
	//
	// worst failures:
	//   x = 1
	//     computed 1, true 1.7182818284590452354: 3.235e15 ULPs
	//   x = 1e-06
	//     computed 1e-06, true 1.0000005000001666215e-6: 2.361e9 ULPs
	//   x = 1e-12
	//     computed 1e-12, true 1.0000000000004999799e-12: 2476 ULPs
}
