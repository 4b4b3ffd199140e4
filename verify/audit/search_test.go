package audit_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/verify/audit"
)

func TestSearchFindsNeedles(t *testing.T) {
	for _, c := range []struct {
		text, ranges string
		where, width float64
	}{
		{"x^2 - 2", "x=0:50", math.Sqrt2, 1e-12},                                    // a root
		{"1 + 1e-9/(x^2 - 1234.5)", "x=1:50", math.Sqrt(1234.5), 1e-9},              // a pole
		{"if(x*x < 777.7, 1, 2) + if(x*x > 777.7, 1, 2)", "x=0:50", 27.88727, 1e-5}, // a knot
		{"(exp(x) - 1)/x", "x=-1:50", 0, 1e-15},                                     // a tiny part of the interval
		{"cos(x*x)", "x=1.1:1.9", math.Sqrt(math.Pi / 2), 1e-12},
		{"x*x - 3*y*y", "x=1:2 y=0.9:1.1", 1.73, 0.18},
	} {
		for seed := range uint64(2) {
			r := run(t, c.text, c.ranges, audit.Options{Seed: seed, Budget: 500, RemedyPoints: 1})
			assert.True(t, r.Searched)
			assert.Greater(t, r.Worst.BitsLost, 45.0, c.text)
			assert.InDelta(t, c.where, r.Worst.Inputs[0], c.width, c.text)
		}
	}
}

func TestSearchStaysInsideItsIntervalsAndBudget(t *testing.T) {
	for _, format := range []exact.Format{exact.Binary64, exact.Binary32} {
		r := run(t, "sqrt(x - y) + z", "n=1..3 x=n:-n y=-7:x z=2*y", audit.Options{Format: format, Budget: 302})
		assert.Equal(t, int64(300), r.Points)
		assert.Len(t, r.Samples, 300)
		for _, s := range r.Samples {
			n, x, y, z := s.Inputs[0], s.Inputs[1], s.Inputs[2], s.Inputs[3]
			assert.True(t, math.Abs(x) <= n && -7 <= y && y <= x && z == 2*y, s.Inputs)
			assert.True(t, format == exact.Binary64 || x == float64(float32(x)) && y == float64(float32(y)), s.Inputs)
		}
	}
}

func TestSearchOfFewFloatsEnds(t *testing.T) {
	assert.Equal(t, int64(5), run(t, "1/x", "x=1:1+2^-50", audit.Options{}).Points)
	assert.Equal(t, int64(1), run(t, "1/x", "x=3:3", audit.Options{}).Points)
	assert.Equal(t, int64(200), run(t, "x/3", "x=-1.7e308:1.7e308", audit.Options{Budget: 200}).Points)
}

func TestSearchFollowsItsSeed(t *testing.T) {
	samples := func(seed uint64) []audit.Sample {
		return run(t, "x/3", "x=0:1", audit.Options{Seed: seed, Budget: 50}).Samples
	}
	assert.NotEqual(t, samples(1), samples(2))
}

func TestSearchFindsTheFrontier(t *testing.T) {
	// At n = 2 every step is exact. At n = 3 the value falls to 0 as x nears 3, while the terms do not.
	f := run(t, "irwinhall_pdf", "n=1..4 x=0:n", audit.Options{Budget: 400}).Frontier
	assert.Equal(t, []int64{3, 3}, []int64{*f.FirstFailure, *f.NoDigits})
}
