package textbook_test

import (
	"fmt"

	"github.com/exactcheck/exactcheck/combinatorics/textbook"
)

func Example() {
	// The true values are 0.243 and 5.5e-11.
	fmt.Printf("%.3g\n", textbook.IrwinHallPDF(10, 4))
	fmt.Printf("%.0f\n", textbook.IrwinHallPDF(50, 38))
	// Output:
	// 0.243
	// -37
}
