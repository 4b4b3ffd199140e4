package catalog_test

import (
	"context"
	"fmt"
	"log"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/verify/catalog"
)

// The true Irwin-Hall density, and what its textbook formula gives in float64.
func ExampleLibrary() {
	ctx := context.Background()
	f, err := catalog.Library().Parse(ctx, "irwinhall_pdf(n, x)")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(f.At(exact.FromInt64(50), exact.FromInt64(38)).Decimal(ctx, 3))
	computed, err := f.Float(exact.Binary64)(ctx, 50, 38)
	fmt.Printf("%.0f %v\n", computed, err)
	// Output:
	// 5.53e-11 <nil>
	// -37 <nil>
}
