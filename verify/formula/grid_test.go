package formula_test

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/verify/formula"
)

func points(t *testing.T, opts formula.GridOptions, text string, ranges ...string) (all [][]float64) {
	g, err := parse(t, text).Grid(context.Background(), opts, ranges...)
	require.NoError(t, err)
	for point, err := range g.Points(context.Background()) {
		require.NoError(t, err)
		all = append(all, point)
	}
	require.Len(t, all, int(g.Count()))
	return all
}

func TestGridPoints(t *testing.T) {
	var plain formula.GridOptions
	assert.Equal(t, [][]float64{{1, 0}, {1, 0.5}, {1, 1}, {2, 0}, {2, 1}, {2, 2}}, points(t, plain, "x", "n=1..2", "x=0:n:3"))
	assert.Equal(t, [][]float64{{1, 1}, {2, 1}, {2, 2}}, points(t, plain, "k", "n=0..2", "k=1..n"))
	assert.Equal(t, [][]float64{{1, 1, 1}, {2, 2, 1}, {2, 2, 2}}, points(t, plain, "k", "n=1..2", "m=n", "k=1..m"))
	assert.Equal(t, [][]float64{{0.1}, {-20}, {1.0 / 3}}, points(t, plain, "x", "x=0.1,-20,1/3"))
	assert.Equal(t, [][]float64{{1e-12}, {1e-8}, {1e-4}, {1}}, points(t, plain, "x", "x=1e-12:1:4:log"))
	assert.Equal(t, [][]float64{{-1}, {-math.Sqrt2}, {-2}}, points(t, plain, "x", "x=-1:-2:3:log"))
	assert.Equal(t, [][]float64{{-math.Sqrt2}, {0}, {math.Sqrt2}}, points(t, plain, "x", "x=-sqrt(2):sqrt(2):3"))
	assert.Equal(t, [][]float64{{float64(float32(0.1))}}, points(t, formula.GridOptions{Format: exact.Binary32}, "x", "x=0.1:5:1"))
}

func TestRandomRangesFollowTheSeed(t *testing.T) {
	draw := func(seed uint64) [][]float64 {
		return points(t, formula.GridOptions{Seed: seed}, "x", "x=2:4:2000:random")
	}
	assert.Equal(t, draw(1), draw(1))
	assert.NotEqual(t, draw(1), draw(2))
	mean := 0.0
	for _, p := range draw(1) {
		require.True(t, 2 <= p[0] && p[0] <= 4)
		mean += p[0] / 2000
	}
	assert.InDelta(t, 3, mean, 0.05) // four standard errors
}

// A random range differs with each earlier name, so the ranges after it do too.
func TestCountFollowsARandomRange(t *testing.T) {
	want := 0
	for _, p := range points(t, formula.GridOptions{}, "n + x", "n=1..5", "x=1:10:2:random") {
		want += int(p[1])
	}
	assert.Len(t, points(t, formula.GridOptions{}, "n + k", "n=1..5", "x=1:10:2:random", "k=1..floor(x)"), want)
}

func TestBadRanges(t *testing.T) {
	for want, ranges := range map[string][]string{
		"needs a number of points":    {"x=0:1"},
		"must be an integer, not 1.5": {"x=1.5..3"},
		"at least 1":                  {"x=0:1:0"},
		"hold no point":               {"x=3..1"},
		"same sign":                   {"x=0:1:5:log"},
		"only a claim":                {"x=1..inf"},
		"beyond the range":            {"x=1e400"},
		"names to its left":           {"x=0:n:5", "n=1..3"},
		"--max-points":                {"n=1..10^5", "x=0:n:10^5"},
		"grid exceeds":                {"n=1..10^30", "x=1..n"},
	} {
		_, err := parse(t, "x").Grid(context.Background(), formula.GridOptions{}, ranges...)
		assert.ErrorContains(t, err, want)
	}
}
