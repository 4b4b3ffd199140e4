// Package golden writes and reads reference values of formulas, and grades other
// implementations against them.
//
// [Generate] computes [Vectors], [Vectors.Write] stores them and [Read] reads them
// back, all in constant memory. [Merge] joins the shards of a large job, and
// [Verify] recomputes a file. [Compare] grades an implementation, and [Assert]
// does that in a Go test:
//
//	golden.Assert(t, "testdata/cdf.jsonl", func(in ...float64) float64 {
//		return CDF(int(in[0]), in[1])
//	}, golden.CompareOptions{MaxULPs: 4})
//
// The folder vectors holds a file for each formula in the catalogue.
// docs/golden.md describes the format.
package golden

//go:generate go run ./internal/regenerate vectors
