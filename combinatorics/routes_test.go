package combinatorics_test

import (
	"context"
	"math"
	"math/big"
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	. "github.com/exactcheck/exactcheck/combinatorics" //nolint:revive // the tables read as formulas
	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/exacttest"
)

// oneAttempt requires that whichever route a precision selects encloses the exact value.
func oneAttempt(t *rapid.T, r exact.Real) {
	want := ratOf(t, r)
	got, err := r(t.Context(), exact.DefaultLimits().Arith(rapid.SampledFrom([]uint{24, 64, 93, 140, 400}).Draw(t, "prec")))
	require.NoError(t, err)
	require.True(t, got.Ball(1000).ContainsRat(want))
	f, err := r.Float64(t.Context())
	require.NoError(t, err)
	nearest, _ := want.Float64()
	require.Equal(t, nearest, f)
}

// The sizes lie on both sides of every crossover, and the points reach into both tails.
func TestEveryRouteEnclosesTheRational(t *testing.T) {
	point := func(t *rapid.T, typical float64) exact.Value {
		return exact.FromRat(big.NewRat(1+int64(1000*typical*rapid.SampledFrom([]float64{0.002, 0.3, 0.8, 0.97, 1, 1.04, 1.3, 1.99}).Draw(t, "place")), 1000))
	}
	ranked := func(f func(_, _ int64, _, _ exact.Value) exact.Real, fromTop bool) func(*rapid.T, int64) exact.Real {
		return func(t *rapid.T, n int64) exact.Real {
			k := 1 + (n-1)*rapid.SampledFrom([]int64{0, 2, 20, 50, 90, 100}).Draw(t, "percent")/100
			x := point(t, math.Log(float64(n+1)/float64(k)))
			if !fromTop {
				k = n - k + 1
			}
			return f(n, k, exact.FromInt64(n), x)
		}
	}
	more := func(t *rapid.T, n int64) int64 {
		return n + rapid.SampledFrom([]int64{0, 1, 7, 60, n, 5 * n}).Draw(t, "more")
	}
	for name, draw := range map[string]func(t *rapid.T, n int64) exact.Real{
		"irwinhall_pdf": func(t *rapid.T, n int64) exact.Real { return IrwinHallPDF(n, point(t, float64(n)/2)) },
		"irwinhall_sf":  func(t *rapid.T, n int64) exact.Real { return IrwinHallSF(n, point(t, float64(n)/2)) },
		"holla_mvue": func(t *rapid.T, n int64) exact.Real {
			return HollaMVUE(n, val("1"), point(t, float64(n)/2), point(t, 0.5))
		},
		"fisher_g_sf": func(t *rapid.T, n int64) exact.Real {
			return FisherGSF(n, exact.FromRat(quo(point(t, 4).Rat(), whole(n))))
		},
		"kofn":           func(t *rapid.T, n int64) exact.Real { return KofN(n, n/2, point(t, 0.5)) },
		"stirling2":      func(t *rapid.T, n int64) exact.Real { return Stirling2(more(t, n), n) },
		"occupancy":      func(t *rapid.T, n int64) exact.Real { return Occupancy(n, more(t, n)) },
		"kofn_mvue":      ranked(KofNMVUE, true),
		"survivors_pmf":  ranked(SurvivorsPMF, true),
		"order_cdf_mvue": ranked(OrderCDFMVUE, false),
		"order_pdf_mvue": ranked(OrderPDFMVUE, false),
	} {
		t.Run(name, func(t *testing.T) {
			exacttest.Check(t, func(t *rapid.T) {
				oneAttempt(t, draw(t, rapid.SampledFrom([]int64{3, 20, 70, 201, 450, 900}).Draw(t, "n")))
			})
		})
	}
}

func TestIrwinHallAtFloats(t *testing.T) {
	exacttest.Check(t, func(t *rapid.T) {
		n := rapid.SampledFrom([]int64{2, 3, 10, 50, 150, 238, 250, 251}).Draw(t, "n")
		x := float64(n) * rapid.SampledFrom([]float64{1e-9, 0.01, 0.3, 0.5, 0.7, 0.999}).Draw(t, "place") * rapid.Float64Range(0.999, 1.001).Draw(t, "nudge")
		f := rapid.SampledFrom([]func(int64, exact.Value) exact.Real{IrwinHallPDF, IrwinHallCDF, IrwinHallSF}).Draw(t, "part")
		oneAttempt(t, f(n, exact.FromFloat64(x)))
	})
}

func TestStirlingRecurrenceAcrossRoutes(t *testing.T) {
	for _, gap := range []int64{1, 2, 10, 40, 80, 160, 320, 590} {
		const n = 600
		want := add(mul(whole(n-gap), ratOf(t, Stirling2(n-1, n-gap))), ratOf(t, Stirling2(n-1, n-gap-1)))
		assert.Equal(t, want.String(), ratOf(t, Stirling2(n, n-gap)).String(), gap)
	}
}

func TestTiesAreDecided(t *testing.T) {
	// 1/8 and 3/8 are halfway between numbers of two digits.
	assert.Equal(t, "1.2e-1", digitsOf(t, IrwinHallCDF(2, val("0.5")), 2))
	assert.Equal(t, "3.8e-1", digitsOf(t, SurvivorsPMF(2, 2, val("16"), val("5")), 2))
	assert.Equal(t, "1/2", ratOf(t, IrwinHallCDF(1e9, val("5e8"))).RatString())
	assert.Equal(t, "1/2", ratOf(t, KofN(2e9+1, 1e9+1, val("0.5"))).RatString())
}

func TestAnEnclosureDoesNotDependOnTheCores(t *testing.T) {
	enclosures := func(cores int) (texts []string) {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		for _, r := range []exact.Real{IrwinHallCDF(1e6, val("499000.1")), KofNMVUE(5000, 40, val("5000"), val("5")), IrwinHallCDF(700, val("300.1"))} {
			v, err := r.Enclose(t.Context(), 100)
			require.NoError(t, err)
			texts = append(texts, v.String())
		}
		return texts
	}
	assert.Equal(t, enclosures(1), enclosures(5))
}

func TestBeyondTheExponentRange(t *testing.T) {
	r := BainWeeksSF(20, val("1e30"), val("1"), val("19.5"))
	f, err := r.Float64(t.Context())
	require.NoError(t, err)
	assert.Zero(t, math.Float64bits(f))
	_, err = r.Decimal(t.Context(), 10)
	assert.ErrorAs(t, err, new(*exact.UndecidedError))
}

func TestUnderflowInsideAFormula(t *testing.T) {
	for want, r := range map[float64]exact.Real{
		1:    BainWeeksCDF(1e5, val("1e200"), val("1"), val("5000")),
		-0.6: OmerType2CDFBias(10, 5, val("1e30"), val("2"), val("1")), // all 10 fail, so N - r + 1 is 6
	} {
		got, err := r.Float64(t.Context())
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
}

// With little room for rationals, arithmetic returns an exact number as a ball.
func TestALongExactBallIsNotTakenForAFloat(t *testing.T) {
	x := exact.Arith{Prec: 100, ExactBits: 64}.Add(val("0x1.48000000001p4"), val("0x1p-70"))
	require.False(t, x.IsRational())
	want := quo(plainBoxSum(50, 50, add(val("0x1.48000000001p4").Rat(), val("0x1p-70").Rat()), whole(1)), factorial(50))
	assert.Equal(t, digitsOf(t, exact.FromRat(want).Real(), 25), digitsOf(t, IrwinHallCDF(50, x), 25))
}

// blur returns the ball about x of radius 2^-bits.
func blur(x string, bits int64) exact.Value {
	return exact.FromBall(val(x).Ball(200).Widen(unit.Ldexp(-bits)))
}

func TestCancellationDoesNotMagnifyABall(t *testing.T) {
	for _, at := range []struct {
		f func(exact.Value) exact.Real
		x string
	}{
		{func(x exact.Value) exact.Real { return IrwinHallCDF(500, x) }, "240.3"},
		{func(x exact.Value) exact.Real { return IrwinHallPDF(500, x) }, "250"},
		{func(x exact.Value) exact.Real { return KofNMVUE(500, 100, val("500"), x) }, "1.6"},
	} {
		assert.Equal(t, digitsOf(t, exact.FromRat(ratOf(t, at.f(val(at.x)))).Real(), 20), digitsOf(t, at.f(blur(at.x, 100)), 20))
	}
	// The density is greatest inside this ball, and not at its ends.
	wide, err := IrwinHallPDF(4, blur("2", 1))(t.Context(), exact.DefaultLimits().Arith(64))
	require.NoError(t, err)
	assert.True(t, wide.Ball(64).ContainsRat(big.NewRat(2, 3)))
}

// The limit on terms would stop an inversion at the highest precision.
func TestTooWideABallIsUndecided(t *testing.T) {
	ctx := exact.WithLimits(t.Context(), exact.Limits{Terms: 1e6, Precision: 1 << 13})
	_, err := IrwinHallCDF(1e6, blur("499000.3", 10)).Float64(ctx)
	assert.ErrorAs(t, err, new(*exact.UndecidedError))
}

func TestRefusals(t *testing.T) {
	limited := func(l exact.Limits) context.Context { return exact.WithLimits(t.Context(), l) }
	for name, c := range map[string]struct {
		ctx  context.Context
		r    exact.Real
		want exact.Limit
	}{
		"a huge rational": {t.Context(), IrwinHallCDF(1e9, val("4e8")), exact.LimitBits},
		"hours of work":   {t.Context(), IrwinHallCDF(1e6, val("450000.1")), exact.LimitTerms},
		"a huge power":    {t.Context(), ExpMVUE(1e12, val("7"), val("1")), exact.LimitBits},
		"a huge binomial": {t.Context(), KofN(2e9, 1e9, val("0.3")), exact.LimitBits},
		"a huge Stirling": {t.Context(), Stirling2(1e12, 1e6), exact.LimitBits},
		"a huge count":    {t.Context(), IrwinHallPDF(math.MaxInt64, val("1")), exact.LimitTerms},
		"few bits":        {limited(exact.Limits{Bits: 1000}), IrwinHallCDF(1000, val("450.1")), exact.LimitBits},
		"few terms":       {limited(exact.Limits{Terms: 100}), IrwinHallCDF(1000, val("450.1")), exact.LimitTerms},
	} {
		_, err := c.r.Rat(c.ctx)
		var limit *exact.LimitError
		require.ErrorAs(t, err, &limit, name)
		assert.Equal(t, c.want, limit.Limit, name)
	}
	_, err := BainWeeksCDF(3, val("1"), val("1"), val("1")).Rat(t.Context())
	assert.ErrorIs(t, err, exact.ErrNotRational)
}

// Each of these would run for many seconds.
func TestCancellation(t *testing.T) {
	for _, r := range []exact.Real{IrwinHallCDF(100000, val("45000.1")), KofN(300000, 150000, val("0.4999")), KofNGeomMVUE(200000, 100000, 2e6, 6)} {
		ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
		_, err := r.Rat(ctx)
		cancel()
		assert.ErrorIs(t, err, context.DeadlineExceeded)
	}
}

func TestDomainErrorsNameTheArgument(t *testing.T) {
	for want, r := range map[string]exact.Real{
		"irwinhall_pdf needs n >= 1, but n = 0":            IrwinHallPDF(0, val("1")),
		"irwinhall_cdf needs a finite x":                   IrwinHallCDF(3, exact.FromFloat64(math.NaN())),
		"kofn needs 0 <= p <= 1, but p = 1.5":              KofN(3, 2, val("1.5")),
		"kofn_mvue needs 1 <= k <= n, but k = 6 and n = 5": KofNMVUE(5, 6, val("1"), val("1")),
		"holla_mvue needs 0 < S < n*A, but S = 6":          HollaMVUE(3, val("2"), val("6"), val("1")),
		"bainweeks_sf needs lambda > 0, but lambda = -1":   BainWeeksSF(3, val("-1"), val("1"), val("1")),
	} {
		_, err := r.Float64(t.Context())
		assert.ErrorAs(t, err, new(*exact.DomainError))
		assert.EqualError(t, err, want)
	}
}
