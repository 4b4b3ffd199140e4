package formula_test

import (
	"context"
	"fmt"
	"log"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/verify/formula"
)

// Rump's polynomial (1988), read as a true value and as a float64 program.
func Example() {
	ctx := context.Background()
	f, err := formula.NewLibrary().Parse(ctx,
		"a^2*(11*a^2*b^2 - b^6 - 121*b^4 - 2) + 333.75*b^6 + 5.5*b^8 + a/(2*b)")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(f.Params())
	fmt.Println(f.At(exact.FromInt64(77617), exact.FromInt64(33096)).Rat(ctx))
	fmt.Println(f.Float(exact.Binary64)(ctx, 77617, 33096))
	// Output:
	// [a b]
	// -54767/66192 <nil>
	// -1.1805916207174113e+21 <nil>
}

func ExampleLibrary_Load() {
	_, err := formula.NewLibrary().Load(context.Background(), "model.check", "def f(n) = binomal(2*n, n)")
	fmt.Println(err)
	// Output: model.check:1:12: unknown function "binomal"; did you mean "binom"?
}

func ExampleFormula_Grid() {
	ctx := context.Background()
	f, err := formula.NewLibrary().Parse(ctx, "x^n")
	if err != nil {
		log.Fatal(err)
	}
	grid, err := f.Grid(ctx, formula.GridOptions{}, "n=1..2", "x=0:n:3")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(grid.Formula().Params())
	for point, err := range grid.Points(ctx) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Print(point)
	}
	// Output:
	// [n x]
	// [1 0][1 0.5][1 1][2 0][2 1][2 2]
}
