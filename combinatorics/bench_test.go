package combinatorics_test

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	. "github.com/exactcheck/exactcheck/combinatorics" //nolint:revive // the tables read as formulas
	"github.com/exactcheck/exactcheck/exact"
)

// BenchmarkKernel sets the exact Irwin-Hall distribution function beside the plain big.Rat loop.
func BenchmarkKernel(b *testing.B) {
	x := big.NewRat(4501, 10)
	b.Run("kernel", func(b *testing.B) {
		for b.Loop() {
			ratOf(b, IrwinHallCDF(1000, exact.FromRat(x)))
		}
	})
	b.Run("big.Rat", func(b *testing.B) {
		for b.Loop() {
			quo(plainBoxSum(1000, 1000, x, whole(1)), factorial(1000))
		}
	})
}

// BenchmarkExact shows how the exact route grows with n.
func BenchmarkExact(b *testing.B) {
	for _, n := range []int64{100, 1000, 10_000, 30_000} {
		b.Run(fmt.Sprint("n=", n), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				ratOf(b, IrwinHallCDF(n, exact.FromRat(big.NewRat(n*9/2+1, 10))))
			}
		})
	}
}

// BenchmarkRounded shows how the correctly rounded float64 grows with n.
func BenchmarkRounded(b *testing.B) {
	unity := val("1")
	for _, c := range []struct {
		name string
		at   func(n int64, size float64) exact.Real
	}{
		{"irwinhall_cdf", func(n int64, size float64) exact.Real { return IrwinHallCDF(n, exact.FromFloat64(0.49999*size)) }},
		{"irwinhall_pdf_tail", func(n int64, size float64) exact.Real { return IrwinHallPDF(n, exact.FromFloat64(0.9001*size)) }},
		{"bainweeks_cdf", func(n int64, size float64) exact.Real {
			return BainWeeksCDF(n, unity, unity, exact.FromFloat64(0.41802*size))
		}},
		{"bainweeks_sf_tail", func(n int64, size float64) exact.Real {
			return BainWeeksSF(n, unity, unity, exact.FromFloat64(0.9001*size))
		}},
		{"holla_mvue", func(n int64, size float64) exact.Real {
			return HollaMVUE(n, unity, exact.FromFloat64(0.4001*size), val("0.5"))
		}},
		{"kofn_mvue", func(n int64, _ float64) exact.Real { return KofNMVUE(n, n/2, exact.FromInt64(n), val("0.69315")) }},
		{"occupancy", func(n int64, _ float64) exact.Real { return Occupancy(n, 5*n) }},
		{"kofn", func(n int64, _ float64) exact.Real { return KofN(n, 3*n/10, val("0.3")) }},
	} {
		for _, n := range []int64{10, 50, 1000, 1e6, 1e9} {
			b.Run(fmt.Sprintf("%s/n=%d", c.name, n), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					_, err := c.at(n, float64(n)).Float64(b.Context())
					require.NoError(b, err)
				}
			})
		}
	}
}
