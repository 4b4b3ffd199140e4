package exact_test

import (
	"context"
	"math"
	"math/big"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/exacttest"
)

func parse(t require.TestingT, s string) exact.Value {
	r, err := exact.Parse(s)
	require.NoError(t, err)
	return exact.FromRat(r)
}

// nearTies generates rationals at and beside the rounding boundaries of both
// formats, around underflow and overflow too.
var nearTies = rapid.Custom(func(t *rapid.T) *big.Rat {
	bits := rapid.SampledFrom([]uint{1, 2, 3, 24, 25, 53, 54}).Draw(t, "bits")
	m := rapid.SampledFrom([]int64{1<<bits - 1, 1<<bits - 3, 1<<(bits-1) + 1, -(1<<bits - 1)}).Draw(t, "m")
	r := big.NewRat(m, 1)
	r.Add(r, new(big.Rat).Mul(big.NewRat(rapid.Int64Range(-1, 1).Draw(t, "side"), 3), twoTo(-200)))
	top := rapid.SampledFrom([]int64{0, -1074, -1022, -149, -126, 128, 1024}).Draw(t, "top")
	return r.Mul(r, twoTo(top+rapid.Int64Range(-3, 3).Draw(t, "shift")-int64(bits)))
})

// enclosing hides a rational behind balls, so that the precision has to be raised.
func enclosing(r *big.Rat) exact.Real {
	return func(_ context.Context, a exact.Arith) (exact.Value, error) {
		return exact.FromBall(exact.BallFromRat(r, a.Prec)), nil
	}
}

func TestRoundingAgreesWithBigRat(t *testing.T) {
	exacttest.Check(t, func(t *rapid.T) {
		for range 20 {
			r := rapid.OneOf(nearTies, scaled).Draw(t, "r")
			want64, _ := r.Float64()
			want32, _ := r.Float32()
			prec := rapid.UintRange(1, 80).Draw(t, "prec")
			for _, x := range []exact.Real{exact.FromRat(r).Real(), enclosing(r)} {
				got64, err := x.Float64(context.Background())
				require.NoError(t, err)
				require.Equal(t, math.Float64bits(want64), math.Float64bits(got64))
				got32, err := x.Float32(context.Background())
				require.NoError(t, err)
				require.Equal(t, math.Float32bits(want32), math.Float32bits(got32))
				got, err := x.BigFloat(context.Background(), prec)
				require.NoError(t, err)
				require.Zero(t, got.Cmp(new(big.Float).SetPrec(prec).SetRat(r)))
			}
		}
	})
}

func TestDecimalAgreesWithStrconv(t *testing.T) {
	exacttest.Check(t, func(t *rapid.T) {
		f := rapid.OneOf(rapid.Float64(), rapid.SampledFrom([]float64{0.125, 2.5, 9.5, 99.5, 1e22, -0.375})).
			Filter(func(f float64) bool { return f != 0 }).Draw(t, "f")
		digits := rapid.IntRange(1, 40).Draw(t, "digits")
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(f, 'e', digits-1, 64), "e")
		e, err := strconv.Atoi(exponent)
		require.NoError(t, err)
		want := mantissa + "e" + strconv.Itoa(e)

		d, ok := exact.FromFloat64(f).Decimal(digits)
		require.True(t, ok)
		require.Equal(t, want, d.Scientific())
		require.Equal(t, parse(t, want).String(), parse(t, d.String()).String())

		blurred := exact.BallFromFloat64(f).Widen(exact.BallFromFloat64(f).Ldexp(-rapid.Int64Range(0, 200).Draw(t, "blur")))
		if d, ok := exact.FromBall(blurred).Decimal(digits); ok {
			require.Equal(t, want, d.Scientific())
		}
	})
}

func TestDecimalOfHugeExponents(t *testing.T) {
	// From PARI/GP: 10^frac(e*log(2)/log(10)).
	for e, want := range map[int64]string{
		-1_000_000:        "1.0100340591980302247e-301030",
		1_000_000_000_000: "9.5762442314927432848e301029995663",
	} {
		d, ok := exact.FromBall(exact.BallFromInt64(1).Ldexp(e)).Decimal(20)
		assert.True(t, ok)
		assert.Equal(t, want, d.Scientific())
	}
}

func TestTextDropsZerosOnlyFromExactValues(t *testing.T) {
	for in, want := range map[string]string{
		"0": "0", "1/2": "0.5", "-1200": "-1200", "1e7": "10000000", "1e20": "1e20", "1e-20": "1e-20", "0.0001": "0.0001",
		"1/3": "0.3333333333", "1.00000000000001": "1.000000000", "0.99999999999999": "1.000000000", "123456789012": "1.234567890e11",
	} {
		assert.Equal(t, want, parse(t, in).Text(10), in)
	}
	wide := exact.BallFromFloat64(3.14159).Widen(exact.BallFromFloat64(0.001))
	assert.Equal(t, "3.14", exact.FromBall(wide).Text(10))
	assert.Equal(t, "3.14", exact.FromBall(wide).Text(1<<30))
	assert.Equal(t, "?", exact.FromBall(exact.Ball{}.Widen(wide)).Text(10))
}

func TestWhatCannotBeSettledIsUndecided(t *testing.T) {
	ctx := exact.WithLimits(context.Background(), exact.Limits{Precision: 1000})
	around := func(f float64, shift int64) exact.Real {
		return func(_ context.Context, a exact.Arith) (exact.Value, error) {
			one := exact.BallFromInt64(1)
			mid := exact.BallFromFloat64(f).Add(exact.BallFromInt64(shift).Ldexp(-53), 64)
			return exact.FromBall(mid.Widen(one.Ldexp(-2 * int64(a.Prec)))), nil
		}
	}
	var undecided *exact.UndecidedError
	_, err := around(0, 0).Decimal(ctx, 5)
	require.ErrorAs(t, err, &undecided)
	assert.Contains(t, err.Error(), "--max-precision")
	_, err = around(0, 0).Float64(ctx) // even the sign of the zero is unknown
	require.ErrorAs(t, err, &undecided)
	_, err = around(1, 1).Float64(ctx)
	require.ErrorAs(t, err, &undecided)
	_, err = around(0.25, 0).Decimal(ctx, 1)
	require.ErrorAs(t, err, &undecided)
	_, err = around(0.25, 0).Rat(ctx)
	require.ErrorIs(t, err, exact.ErrNotRational)

	var limit *exact.LimitError
	_, err = around(1, 0).Decimal(ctx, 5000)
	require.ErrorAs(t, err, &limit)

	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	_, err = around(1, 0).Float64(cancelled)
	require.ErrorIs(t, err, context.Canceled)
}

func TestULPs(t *testing.T) {
	inf := math.Inf(1)
	for _, c := range []struct {
		format      exact.Format
		computed    float64
		truth, want string
	}{
		{exact.Binary64, 0.1, "0.1", "2/5"},
		{exact.Binary64, 1 + 0x1p-52, "1", "1"},
		{exact.Binary64, 1 - 0x1p-53, "1", "1/2"},
		{exact.Binary64, 1, "0x1.fffffffffffffp-1", "1"},
		{exact.Binary64, -1, "1", "0x1p53"},
		{exact.Binary64, 0, "0", "0"},
		{exact.Binary64, 0x3p-1074, "0", "3"},
		{exact.Binary64, 1, "0", "0x1p1074"},
		{exact.Binary64, 0, "0x1p-1076", "1/4"},
		{exact.Binary64, inf, "1e400", "0"},
		{exact.Binary64, math.MaxFloat64, "0x1p1024", "1"},
		{exact.Binary64, -inf, "1e400", "inf"},
		{exact.Binary64, inf, "1e308", "inf"},
		{exact.Binary64, math.NaN(), "1", "inf"},
		{exact.Binary32, 1 + 0x1p-22, "1", "2"},
		{exact.Binary32, inf, "1e39", "0"},
		{exact.Binary32, 0, "0x1p-148", "2"},
	} {
		u, ok := c.format.ULPs(c.computed, parse(t, c.truth))
		require.True(t, ok)
		if require.Equal(t, c.want == "inf", u.Infinite, c); !u.Infinite {
			assert.Equal(t, parse(t, c.want).String(), u.Count.String(), c)
		}
	}
	u, _ := exact.Binary64.ULPs(1, exact.Value{})
	assert.InDelta(t, 1074, u.Log2(), 1e-9)
	assert.InDelta(t, 53, exact.Binary64.BitsLost(u), 0)
}

func TestULPsOfABallCoverEveryPointInIt(t *testing.T) {
	exacttest.Check(t, func(t *rapid.T) {
		s := exacttest.Around(rapid.OneOf(nearTies, scaled)).Draw(t, "truth")
		computed := rapid.Float64().Draw(t, "computed")
		whole, ok := exact.Binary64.ULPs(computed, exact.FromBall(s.Ball))
		require.True(t, ok)
		for _, point := range corners(s) {
			one, _ := exact.Binary64.ULPs(computed, exact.FromRat(point))
			requireInside(t, one.Count.Rat(), whole.Count.Ball(4000))
		}
		if nearest, _ := s.Point.Float64(); !math.IsInf(nearest, 0) {
			u, _ := exact.Binary64.ULPs(nearest, exact.FromRat(s.Point))
			require.LessOrEqual(t, u.Count.Rat().Cmp(big.NewRat(1, 2)), 0)
		}
	})
}
