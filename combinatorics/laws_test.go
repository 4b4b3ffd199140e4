package combinatorics_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/exactcheck/exactcheck/combinatorics"
	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/exacttest"
)

// A law is a distribution on [0, end]. Its pdf or sf may be missing.
type law struct {
	end          *big.Rat
	pdf, cdf, sf func(exact.Value) exact.Real
	rational     bool
}

// at fixes all but the last argument of a function.
func at(f func(int64, exact.Value, exact.Value, exact.Value) exact.Real, n int64, a, b *big.Rat) func(exact.Value) exact.Real {
	return func(x exact.Value) exact.Real { return f(n, exact.FromRat(a), exact.FromRat(b), x) }
}

var laws = map[string]func(t *rapid.T, n int64) law{
	"Irwin-Hall": func(_ *rapid.T, n int64) law {
		of := func(f func(int64, exact.Value) exact.Real) func(exact.Value) exact.Real {
			return func(x exact.Value) exact.Real { return f(n, x) }
		}
		return law{whole(n), of(combinatorics.IrwinHallPDF), of(combinatorics.IrwinHallCDF), of(combinatorics.IrwinHallSF), true}
	},
	"truncated exponential": func(t *rapid.T, _ int64) law {
		lambda, limit := exact.FromRat(scale(t, "lambda")), scale(t, "A")
		of := func(f func(_, _, _ exact.Value) exact.Real) func(exact.Value) exact.Real {
			return func(x exact.Value) exact.Real { return f(lambda, exact.FromRat(limit), x) }
		}
		return law{limit, of(combinatorics.TruncExpPDF), of(combinatorics.TruncExpCDF), of(combinatorics.TruncExpSF), false}
	},
	"Bain-Weeks": func(t *rapid.T, n int64) law {
		lambda, limit := scale(t, "lambda"), scale(t, "A")
		return law{mul(whole(n), limit), at(combinatorics.BainWeeksPDF, n, lambda, limit),
			at(combinatorics.BainWeeksCDF, n, lambda, limit), at(combinatorics.BainWeeksSF, n, lambda, limit), false}
	},
	"conditional": func(t *rapid.T, n int64) law {
		limit := scale(t, "M")
		sum := mul(mul(whole(n), limit), share(t, "T"))
		return law{limit, at(combinatorics.TruncCondPDF, n, limit, sum),
			at(combinatorics.TruncCondCDF, n, limit, sum), at(combinatorics.HollaMVUE, n, limit, sum), true}
	},
	"order statistic": func(t *rapid.T, n int64) law {
		i, sum := rapid.Int64Range(1, n).Draw(t, "i"), scale(t, "T")
		of := func(f func(_, _ int64, _, _ exact.Value) exact.Real, rank int64) func(exact.Value) exact.Real {
			return func(x exact.Value) exact.Real { return f(n, rank, exact.FromRat(sum), x) }
		}
		return law{quo(sum, whole(n-i+1)), of(combinatorics.OrderPDFMVUE, i), of(combinatorics.OrderCDFMVUE, i), of(combinatorics.KofNMVUE, n-i+1), true}
	},
}

func eachLaw(t *testing.T, maxN int64, property func(*rapid.T, law)) {
	for name, draw := range laws {
		t.Run(name, func(t *testing.T) {
			exacttest.Check(t, func(t *rapid.T) { property(t, draw(t, rapid.Int64Range(2, maxN).Draw(t, "n"))) })
		})
	}
}

func enclose(t *rapid.T, r exact.Real) exact.Ball {
	v, err := r.Enclose(t.Context(), 200)
	require.NoError(t, err)
	return v.Ball(240)
}

var unit = exact.BallFromInt64(1)

func TestRangeMassAndMonotonicity(t *testing.T) {
	eachLaw(t, 16, func(t *rapid.T, l law) {
		x, y := mul(l.end, exacttest.Rat(-1, 2).Draw(t, "x")), mul(l.end, share(t, "y"))
		if x.Cmp(y) > 0 {
			x, y = y, x
		}
		low, high := enclose(t, l.cdf(exact.FromRat(x))), enclose(t, l.cdf(exact.FromRat(y)))
		require.False(t, low.Less(exact.Ball{}) || high.Less(low) || unit.Less(high))
		require.False(t, enclose(t, l.pdf(exact.FromRat(x))).Less(exact.Ball{}))
		require.True(t, low.Add(enclose(t, l.sf(exact.FromRat(x))), 240).Contains(unit))
		require.Equal(t, "0", ratOf(t, l.cdf(exact.Value{})).RatString())
		require.Equal(t, "1", ratOf(t, l.cdf(exact.FromRat(l.end))).RatString())
		// The formula itself, and not only the edge case, reaches total mass 1.
		almost := l.cdf(exact.FromRat(sub(l.end, val("1e-30").Rat())))
		require.Equal(t, digitsOf(t, val("1").Real(), 20), digitsOf(t, almost, 20))
	})
}

func TestDensityIsTheSlope(t *testing.T) {
	eachLaw(t, 10, func(t *rapid.T, l law) {
		// The offset keeps x off the knots, where a density may jump.
		x, h := add(mul(l.end, share(t, "x")), val("1e-9").Rat()), val("0x1p-80").Rat()
		rise := enclose(t, l.cdf(exact.FromRat(add(x, h)))).Sub(enclose(t, l.cdf(exact.FromRat(sub(x, h)))), 240)
		gap := rise.Ldexp(79).Sub(enclose(t, l.pdf(exact.FromRat(x))), 240)
		require.Less(t, gap.Magnitude(), int64(-100))
	})
}

// Each rounded reading takes its own route, and must be the exact value rounded.
func TestReadingsAgree(t *testing.T) {
	eachLaw(t, 120, func(t *rapid.T, l law) {
		x := mul(l.end, share(t, "x"))
		if rough, _ := x.Float64(); rapid.Bool().Draw(t, "float") {
			x.SetFloat64(rough)
		}
		r := rapid.SampledFrom([]func(exact.Value) exact.Real{l.pdf, l.cdf, l.sf}).Draw(t, "part")(exact.FromRat(x))
		truth := new(big.Float)
		if l.rational {
			want := ratOf(t, r)
			require.True(t, enclose(t, r).ContainsRat(want))
			truth.SetPrec(4000).SetRat(want)
		} else {
			var err error
			truth, err = r.BigFloat(t.Context(), 300)
			require.NoError(t, err)
		}
		prec := rapid.UintRange(8, 150).Draw(t, "prec")
		got, err := r.BigFloat(t.Context(), prec)
		require.NoError(t, err)
		require.Zero(t, got.Cmp(new(big.Float).SetPrec(prec).Set(truth)))
		f, err := r.Float64(t.Context())
		require.NoError(t, err)
		want, _ := truth.Float64()
		require.Equal(t, want, f)
	})
}

// The kernel reflects, so the mirror image is taken by the plain loop.
func TestSymmetry(t *testing.T) {
	exacttest.Check(t, func(t *rapid.T) {
		n := rapid.Int64Range(2, 30).Draw(t, "n")
		x := mul(whole(n), share(t, "x"))
		mirror := sub(whole(n), x)
		require.Equal(t, quo(plainBoxSum(n, n-1, mirror, whole(1)), factorial(n-1)).String(), ratOf(t, combinatorics.IrwinHallPDF(n, exact.FromRat(x))).String())
		require.Equal(t, quo(plainBoxSum(n, n, mirror, whole(1)), factorial(n)).String(), ratOf(t, combinatorics.IrwinHallSF(n, exact.FromRat(x))).String())
		k, p := rapid.Int64Range(0, n+1).Draw(t, "k"), share(t, "p")
		works, fails := combinatorics.KofN(n, k, exact.FromRat(p)), combinatorics.KofN(n, n-k+1, exact.FromRat(sub(whole(1), p)))
		require.Equal(t, "1", add(ratOf(t, works), ratOf(t, fails)).RatString())
	})
}

func TestSurvivorsHaveMassOneAndTheRightMean(t *testing.T) {
	exacttest.Check(t, func(t *rapid.T) {
		n, sum, x := rapid.Int64Range(1, 25).Draw(t, "n"), exact.FromRat(scale(t, "T")), exact.FromRat(share(t, "x"))
		mass, mean := whole(0), whole(0)
		for r := range n + 1 {
			p := ratOf(t, combinatorics.SurvivorsPMF(n, r, sum, x))
			require.GreaterOrEqual(t, p.Sign(), 0)
			mass, mean = add(mass, p), add(mean, mul(p, big.NewRat(r, n)))
		}
		require.Equal(t, "1", mass.RatString())
		require.Equal(t, ratOf(t, combinatorics.ExpMVUE(n, sum, x)).String(), mean.String())
	})
}

func TestQuantileInvertsTheDistribution(t *testing.T) {
	exacttest.Check(t, func(t *rapid.T) {
		lambda := exact.FromRat(mul(scale(t, "lambda"), val(rapid.SampledFrom([]string{"1e-30", "1", "300"}).Draw(t, "size")).Rat()))
		limit, p := exact.FromRat(scale(t, "A")), share(t, "p")
		x := enclose(t, combinatorics.TruncExpQuantile(lambda, limit, exact.FromRat(p)))
		back, err := combinatorics.TruncExpCDF(lambda, limit, exact.FromBall(x)).Enclose(t.Context(), 150)
		require.NoError(t, err)
		require.True(t, back.Ball(200).ContainsRat(p))
	})
}
