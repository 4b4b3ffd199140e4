package stable_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcheck/exactcheck/combinatorics"
	"github.com/exactcheck/exactcheck/combinatorics/stable"
	"github.com/exactcheck/exactcheck/exact"
)

func Example() {
	fmt.Printf("%.12g\n", stable.IrwinHallPDF(100, 75))
	// Output: 3.24266870986e-19
}

// A sample is n from 2 to 100, and three numbers in (0, 1): mostly uniform, and
// otherwise as near as 1e-9 to either end.
type sample struct {
	n       int64
	u, v, w float64
}

func drawSample(r *rand.Rand) sample {
	unit := func() float64 {
		switch small := math.Ldexp(1+r.Float64(), -2-r.IntN(28)); r.IntN(6) {
		case 0:
			return small
		case 1:
			return 1 - small
		}
		return r.Float64()
	}
	return sample{2 + r.Int64N(99), unit(), unit(), unit()}
}

type pair func(sample) (float64, exact.Real)

var val = exact.FromFloat64

func uniforms(f func(int64, float64) float64, truth func(int64, exact.Value) exact.Real) pair {
	return func(s sample) (float64, exact.Real) {
		x := s.u * float64(s.n)
		return f(s.n, x), truth(s.n, val(x))
	}
}

// truncated has rates up to 20, and the limit 3 or, for a quantile, 1.
func truncated(f func(_, _, _ float64) float64, truth func(_, _, _ exact.Value) exact.Real, limit float64) pair {
	return func(s sample) (float64, exact.Real) {
		return f(20*s.u, limit, limit*s.v), truth(val(20*s.u), val(limit), val(limit*s.v))
	}
}

// conditional has the limit 3, and a total between 5% and 95% of its range.
func conditional(f func(int64, float64, float64, float64) float64, truth func(int64, exact.Value, exact.Value, exact.Value) exact.Real, apart int64) pair {
	return func(s sample) (float64, exact.Real) {
		total := 3 * float64(s.n-apart) * (0.05 + float64(0.9*s.u))
		return f(s.n, 3, total, 3*s.v), truth(s.n, val(3), val(total), val(3*s.v))
	}
}

// ranked has a time up to 5 mean lifetimes.
func ranked(f func(_, _ int64, _, _ float64) float64, truth func(_, _ int64, _, _ exact.Value) exact.Real) pair {
	return func(s sample) (float64, exact.Real) {
		k, total := 1+int64(s.u*float64(s.n)), float64(s.n)
		return f(s.n, k, total, 5*s.v*s.w), truth(s.n, k, val(total), val(5*s.v*s.w))
	}
}

// Run with -v for the figures in docs/catalogue.md.
func TestMeasuredError(t *testing.T) {
	for _, c := range []struct {
		name  string
		bound float64 // in ULPs
		pair  pair
	}{
		{"IrwinHallPDF", 32, uniforms(stable.IrwinHallPDF, combinatorics.IrwinHallPDF)},
		{"IrwinHallCDF", 32, uniforms(stable.IrwinHallCDF, combinatorics.IrwinHallCDF)},
		{"IrwinHallSF", 32, uniforms(stable.IrwinHallSF, combinatorics.IrwinHallSF)},
		{"TruncExpPDF", 8, truncated(stable.TruncExpPDF, combinatorics.TruncExpPDF, 3)},
		{"TruncExpCDF", 8, truncated(stable.TruncExpCDF, combinatorics.TruncExpCDF, 3)},
		{"TruncExpSF", 8, truncated(stable.TruncExpSF, combinatorics.TruncExpSF, 3)},
		{"TruncExpQuantile", 8, truncated(stable.TruncExpQuantile, combinatorics.TruncExpQuantile, 1)},
		{"BainWeeksPDF", 512, func(s sample) (float64, exact.Real) {
			total := 3 * float64(s.n) * (0.05 + float64(0.9*s.v))
			return stable.BainWeeksPDF(s.n, s.u, 3, total), combinatorics.BainWeeksPDF(s.n, val(s.u), val(3), val(total))
		}},
		{"TruncCondPDF", 256, conditional(stable.TruncCondPDF, combinatorics.TruncCondPDF, 0)},
		{"TruncCondCDF", 256, conditional(stable.TruncCondCDF, combinatorics.TruncCondCDF, 0)},
		{"HollaMVUE", 256, conditional(stable.HollaMVUE, combinatorics.HollaMVUE, 0)},
		{"TruncMVUE", 256, conditional(stable.TruncMVUE, combinatorics.TruncMVUE, 1)},
		{"KofNMVUE", 128, ranked(stable.KofNMVUE, combinatorics.KofNMVUE)},
		{"OrderCDFMVUE", 128, ranked(stable.OrderCDFMVUE, combinatorics.OrderCDFMVUE)},
		{"FisherGSF", 128, func(s sample) (float64, exact.Real) {
			return stable.FisherGSF(s.n, s.u*s.v), combinatorics.FisherGSF(s.n, val(s.u*s.v))
		}},
		{"Stirling2", 32, func(s sample) (float64, exact.Real) {
			k := int64(s.u * float64(s.n+2))
			return stable.Stirling2(s.n, k), combinatorics.Stirling2(s.n, k)
		}},
		{"Occupancy", 64, func(s sample) (float64, exact.Real) {
			draws := int64(s.u * float64(10*s.n))
			return stable.Occupancy(s.n, draws), combinatorics.Occupancy(s.n, draws)
		}},
	} {
		r, worst := rand.New(rand.NewPCG(1964, 0)), 0.0
		for range 1000 {
			s := drawSample(r)
			got, value := c.pair(s)
			truth, err := value.Enclose(t.Context(), 64)
			require.NoError(t, err)
			if truth.Approx() < 1e-290 {
				require.InDelta(t, 0, got, 1e-289, "%s at %v", c.name, s)
				continue
			}
			ulps, ok := exact.Binary64.ULPs(got, truth)
			require.True(t, ok && !ulps.Infinite, "%s at %v", c.name, s)
			require.Less(t, ulps.Count.Approx(), c.bound, "%s at %v", c.name, s)
			worst = max(worst, ulps.Count.Approx())
		}
		t.Logf("%-16s %6.1f ULPs", c.name, worst)
	}
}

func TestEdges(t *testing.T) {
	for i, got := range []float64{
		stable.IrwinHallPDF(1, 0), stable.IrwinHallPDF(3, 3), stable.IrwinHallCDF(3, -1), stable.IrwinHallSF(3, 4),
		stable.TruncExpPDF(1, 2, 3), stable.TruncExpSF(1, 2, 2), stable.TruncExpQuantile(1, 2, 0), stable.BainWeeksPDF(2, 1, 1, 2),
		stable.TruncCondCDF(1, 2, 1, 0.5), stable.HollaMVUE(1, 2, 1, 1), stable.TruncMVUE(4, 1, 2, 1), stable.KofNMVUE(4, 2, 2, 1),
		stable.Stirling2(3, 0), stable.Occupancy(3, 2), stable.TruncCondCDF(3, 1, 2.5, 0.5),
	} {
		assert.Zero(t, got, i)
	}
	for i, got := range []float64{
		stable.IrwinHallPDF(1, 1), stable.IrwinHallSF(3, 0), stable.TruncExpCDF(1, 2, 3), stable.TruncMVUE(1, 1, 0, 0.5),
		stable.KofNMVUE(4, 2, 2, 0), stable.FisherGSF(4, 0.25), stable.Stirling2(0, 0), stable.Occupancy(1, 1),
	} {
		assert.Equal(t, 1.0, got, i)
	}
	for i, got := range []float64{
		stable.IrwinHallPDF(0, 1), stable.IrwinHallSF(3, math.NaN()), stable.IrwinHallCDF(stable.MaxN+1, 5), stable.TruncExpCDF(0, 1, 1),
		stable.TruncExpQuantile(1, 1, 2), stable.HollaMVUE(3, 1, 3, 0.5), stable.HollaMVUE(1000, 1, 20, 0.01), stable.KofNMVUE(3, 4, 1, 1),
		stable.FisherGSF(1, 0.5), stable.Stirling2(-1, 0), stable.Occupancy(0, 1), stable.TruncMVUE(math.MinInt64, 1, 2.5, 1),
		// These are 3e-283, 1.5e178 and 2.6e49, but an underflow or overflow lies on the way.
		stable.TruncCondCDF(4, 6, 1e-17, 1e-300), stable.BainWeeksPDF(150, 3e300, 3e300, 3e-300), stable.BainWeeksPDF(150, 0.3, 1e-310, 1e-310),
	} {
		assert.True(t, math.IsNaN(got), i)
	}
	assert.Equal(t, 1e-17, stable.TruncCondCDF(2, 1, 1, 1e-17), "one of two lifetimes that total their limit is uniform")
}
