package audit_test

import (
	"context"
	"fmt"
	"log"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/verify/audit"
	"github.com/exactcheck/exactcheck/verify/catalog"
)

func ExampleRun() {
	ctx := context.Background()
	f, err := catalog.Library().Parse(ctx, "(1 - cos(x))/x^2")
	if err != nil {
		log.Fatal(err)
	}
	report, err := audit.Run(ctx, f, []string{"x=1e-9:1:10:log"}, audit.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Failures, "of", report.Points, "points fail")
	fmt.Println("at", report.Worst.Inputs, "it gives", report.Worst.Computed, "for", report.Worst.Reference.Text(5))
	fmt.Println(report.Blame.Cause, "in", report.Blame.Source)
	// Output:
	// 8 of 10 points fail
	// at [1e-09] it gives 0 for 0.50000
	// cancellation in 1 - cos(x)
}

func ExampleFindFrontier() {
	ctx := context.Background()
	f, err := catalog.Library().Parse(ctx, "50^n/n!")
	if err != nil {
		log.Fatal(err)
	}
	frontier, err := audit.FindFrontier(ctx, f, []string{"n=1..1000"}, audit.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(frontier.Cause, "at", frontier.Name, "=", *frontier.NoDigits)
	// Output: overflow at n = 171
}

func ExampleParseFPCore() {
	ctx := context.Background()
	const file = `(FPCore (x) :name "roots" :pre (<= 1 x 1e15) (- (sqrt (+ x 1)) (sqrt x)))
		(FPCore (x y) :name "swap" (array y x))`
	benchmarks, err := audit.ParseFPCore(ctx, "two.fpcore", file, exact.Binary64)
	if err != nil {
		log.Fatal(err)
	}
	for _, b := range benchmarks {
		if report, err := b.Run(ctx, nil, audit.Options{Budget: 50}); err != nil {
			fmt.Println(b.Name(), "is skipped:", err)
		} else {
			fmt.Println(b.Name(), "has", report.Blame.Cause)
		}
	}
	// Output:
	// roots has cancellation
	// swap is skipped: two.fpcore:2:30: unsupported: arrays (array)
}

func ExampleExportFPCore() {
	ctx := context.Background()
	f, err := catalog.Library().Parse(ctx, "sum(k = 1..n, x^k/k!)")
	if err != nil {
		log.Fatal(err)
	}
	text, err := audit.ExportFPCore(ctx, f, []string{"n=3", "x=0:1"}, exact.Binary64)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(text)
	// Output:
	// (FPCore (x)
	//  :name "sum(k = 1..n, x^k/k!), n=3"
	//  :precision binary64
	//  :pre (<= 0 x 1)
	//  (+ (+
	//    (/ (pow x 1) 1)
	//    (/ (pow x 2) 2))
	//    (/ (pow x 3) 6)))
}
