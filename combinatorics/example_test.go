package combinatorics_test

import (
	"context"
	"fmt"
	"math/big"

	"github.com/exactcheck/exactcheck/combinatorics"
	"github.com/exactcheck/exactcheck/combinatorics/stable"
	"github.com/exactcheck/exactcheck/combinatorics/textbook"
	"github.com/exactcheck/exactcheck/exact"
)

func Example() {
	ctx := context.Background()
	density := combinatorics.IrwinHallPDF(50, exact.FromInt64(38))
	f, _ := density.Float64(ctx)
	long, _ := density.BigFloat(ctx, 100)
	fmt.Printf("correctly rounded %.15g\n", f)
	fmt.Printf("100 bits          %.25g\n", long)
	fmt.Printf("stable float64    %.12g\n", stable.IrwinHallPDF(50, 38))
	fmt.Printf("textbook float64  %.0f\n", textbook.IrwinHallPDF(50, 38))
	// Output:
	// correctly rounded 5.53126353943586e-11
	// 100 bits          5.531263539435860910773334e-11
	// stable float64    5.53126353944e-11
	// textbook float64  -37
}

func ExampleKofNMVUE() {
	// Five lifetimes total 10. Will three of five components outlive 1.5?
	estimate := combinatorics.KofNMVUE(5, 3, exact.FromInt64(10), exact.FromRat(big.NewRat(3, 2)))
	fmt.Println(estimate.Rat(context.Background()))
	// Output: 1109/2000 <nil>
}

func ExampleIrwinHallSF() {
	// A billion terms, and a value far below the least float64.
	tail := combinatorics.IrwinHallSF(1e9, exact.FromInt64(501e6))
	fmt.Println(tail.Decimal(context.Background(), 20))
	// Output: 6.1839423577296999485e-2609 <nil>
}
