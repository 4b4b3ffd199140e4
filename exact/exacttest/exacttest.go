// Package exacttest supports property tests of numerical code: a seeded
// [rapid.Check], and generators of rationals and balls.
package exacttest

import (
	"flag"
	"math/big"
	"sync"

	"pgregory.net/rapid"

	"github.com/exactcheck/exactcheck/exact"
)

var seedOnce sync.Once

// Check is [rapid.Check] with a fixed seed, so that a run can be repeated. The
// seed then holds for the whole test binary. RAPID_SEED and RAPID_CHECKS in the
// environment choose another seed and a longer run.
func Check(t rapid.TB, property func(*rapid.T)) {
	t.Helper()
	seedOnce.Do(func() {
		if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
			if err := seed.Set("1964"); err != nil {
				t.Fatalf("seeding rapid: %v", err)
			}
		}
	})
	rapid.Check(t, property)
}

// Rat generates rationals from lo to hi, ends included, with denominators up to 1000.
func Rat(lo, hi int64) *rapid.Generator[*big.Rat] {
	return rapid.Custom(func(t *rapid.T) *big.Rat {
		den := rapid.Int64Range(1, 1000).Draw(t, "den")
		return big.NewRat(rapid.Int64Range(lo*den, hi*den).Draw(t, "num"), den)
	})
}

// A Sample is a ball and a rational in it.
type Sample struct {
	Ball  exact.Ball
	Point *big.Rat
}

// Around generates a rational from points with a ball that contains it: exact,
// narrow or wide, and with the rational at its centre, inside it or on its edge.
func Around(points *rapid.Generator[*big.Rat]) *rapid.Generator[Sample] {
	return rapid.Custom(func(t *rapid.T) Sample {
		point := points.Draw(t, "point")
		ball := exact.BallFromRat(point, rapid.UintRange(2, 200).Draw(t, "bits"))
		if rapid.Bool().Draw(t, "narrow") {
			return Sample{ball, point}
		}
		rad := exact.BallFromInt64(rapid.Int64Range(1, 1000).Draw(t, "radius")).
			Ldexp(-rapid.Int64Range(0, 150).Draw(t, "scale"))
		offset := rad.MulInt64(rapid.Int64Range(-2, 2).Draw(t, "offset"), 64).Ldexp(-1)
		return Sample{ball.Add(offset, 400).Widen(rad), point}
	})
}
