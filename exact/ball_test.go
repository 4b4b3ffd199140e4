package exact_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/exacttest"
)

// scaled generates rationals of very different sizes.
var scaled = rapid.Custom(func(t *rapid.T) *big.Rat {
	r := exacttest.Rat(-50, 50).Draw(t, "r")
	return r.Mul(r, twoTo(rapid.SampledFrom([]int64{0, 0, 0, 1, -30, 64, -200, 300}).Draw(t, "e")))
})

func twoTo(e int64) *big.Rat {
	r := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(max(e, -e))))
	if e < 0 {
		r.Inv(r)
	}
	return r
}

func ratPow(x *big.Rat, n int64) *big.Rat {
	z := big.NewRat(1, 1)
	for range max(n, -n) {
		z.Mul(z, x)
	}
	if n < 0 {
		z.Inv(z)
	}
	return z
}

// ends returns the exact ends of a finite ball, without the ball's own comparisons.
func ends(b exact.Ball) (lo, hi *big.Rat) {
	rat := func(point exact.Ball) *big.Rat {
		m, e := point.MantExp()
		return new(big.Rat).Mul(new(big.Rat).SetInt(m), twoTo(e))
	}
	mid, rad := rat(b.Mid()), rat(b.Rad())
	return new(big.Rat).Sub(mid, rad), new(big.Rat).Add(mid, rad)
}

func requireInside(t require.TestingT, want *big.Rat, b exact.Ball) {
	require.True(t, b.IsFinite())
	lo, hi := ends(b)
	require.True(t, lo.Cmp(want) <= 0 && want.Cmp(hi) <= 0, "%v is not in %v", want, b)
}

// corners returns a ball's sample and both of its ends.
func corners(s exacttest.Sample) []*big.Rat {
	lo, hi := ends(s.Ball)
	return []*big.Rat{s.Point, lo, hi}
}

func TestBallOperationsContainTheTrueResult(t *testing.T) {
	exacttest.Check(t, func(t *rapid.T) {
		x, y := exacttest.Around(scaled).Draw(t, "x"), exacttest.Around(scaled).Draw(t, "y")
		prec, n := rapid.UintRange(0, 200).Draw(t, "prec"), rapid.Int64Range(-9, 9).Draw(t, "n")
		for _, a := range corners(x) {
			requireInside(t, a, x.Ball.Round(prec))
			lo, hi := x.Ball.Ends(prec)
			require.True(t, lo.IsExact() && hi.IsExact())
			left, _ := ends(lo)
			right, _ := ends(hi)
			require.True(t, left.Cmp(a) <= 0 && a.Cmp(right) <= 0)
			requireInside(t, a, x.Ball.Union(y.Ball, prec))
			requireInside(t, a, y.Ball.Union(x.Ball, prec))
			requireInside(t, new(big.Rat).Neg(a), x.Ball.Neg())
			requireInside(t, new(big.Rat).Abs(a), x.Ball.Abs())
			requireInside(t, new(big.Rat).Mul(a, twoTo(n)), x.Ball.Ldexp(n))
			if p := x.Ball.PowInt(n, prec); n >= 0 || p.IsFinite() {
				requireInside(t, ratPow(a, n), p)
			}
			for _, b := range corners(y) {
				requireInside(t, new(big.Rat).Add(a, b), x.Ball.Add(y.Ball, prec))
				requireInside(t, new(big.Rat).Sub(a, b), x.Ball.Sub(y.Ball, prec))
				requireInside(t, new(big.Rat).Sub(a, b), x.Ball.Widen(y.Ball))
				requireInside(t, new(big.Rat).Mul(a, b), x.Ball.Mul(y.Ball, prec))
				if q := x.Ball.Div(y.Ball, prec); q.IsFinite() {
					requireInside(t, new(big.Rat).Quo(a, b), q)
				} else {
					require.True(t, b.Sign() == 0 || y.Ball.Accuracy() < 2, "only a divisor that is near 0 may give up")
				}
			}
		}
	})
}

func TestSqrtContainsTheRoot(t *testing.T) {
	exacttest.Check(t, func(t *rapid.T) {
		x := exacttest.Around(scaled).Draw(t, "x")
		root := x.Ball.Sqrt(rapid.UintRange(1, 200).Draw(t, "prec"))
		least, most := ends(x.Ball)
		require.Equal(t, least.Sign() >= 0, root.IsFinite())
		if root.IsFinite() {
			lo, hi := ends(root)
			require.True(t, lo.Sign() <= 0 || ratPow(lo, 2).Cmp(least) <= 0)
			require.GreaterOrEqual(t, ratPow(hi, 2).Cmp(most), 0)
		}
	})
}

func TestSqrtTellsSquaresFromTheirNeighbours(t *testing.T) {
	exacttest.Check(t, func(t *rapid.T) {
		root := new(big.Int).SetBytes(rapid.SliceOfN(rapid.SampledFrom([]byte{0, 1, 0x5a, 0xff}), 0, 90).Draw(t, "root"))
		root.Add(root, big.NewInt(2))
		prec := uint(root.BitLen())
		for offset := int64(-1); offset <= 1; offset++ {
			square := new(big.Int).Mul(root, root)
			got := exact.BallFromInt(square.Add(square, big.NewInt(offset))).Sqrt(prec)
			require.Equal(t, offset == 0, got.IsExact())
			lo, hi := ends(got)
			want := new(big.Rat).SetInt(square)
			require.True(t, lo.Mul(lo, lo).Cmp(want) <= 0 && want.Cmp(hi.Mul(hi, hi)) <= 0)
		}
	})
}

func TestBallOperationsAreTight(t *testing.T) {
	exacttest.Check(t, func(t *rapid.T) {
		const prec = 120
		a, b := exacttest.Rat(1, 50).Draw(t, "a"), exacttest.Rat(1, 50).Draw(t, "b")
		x, y := exact.BallFromRat(a, prec), exact.BallFromRat(b, prec)
		for _, z := range []exact.Ball{x.Add(y, prec), x.Mul(y, prec), x.Div(y, prec), x.Sqrt(prec), x.PowInt(-3, prec)} {
			require.GreaterOrEqual(t, z.Accuracy(), int64(prec-6))
		}
	})
}

func TestBallComparisonsAreExact(t *testing.T) {
	exacttest.Check(t, func(t *rapid.T) {
		x, y := exacttest.Around(scaled).Draw(t, "x"), exacttest.Around(scaled).Draw(t, "y")
		if rapid.Bool().Draw(t, "near") {
			y = exacttest.Around(rapid.Just(x.Point)).Draw(t, "y near x")
		}
		xlo, xhi := ends(x.Ball)
		ylo, yhi := ends(y.Ball)
		require.Equal(t, xhi.Cmp(ylo) < 0, x.Ball.Less(y.Ball))
		require.Equal(t, xhi.Cmp(ylo) >= 0 && yhi.Cmp(xlo) >= 0, x.Ball.Overlaps(y.Ball))
		require.Equal(t, xlo.Cmp(ylo) <= 0 && yhi.Cmp(xhi) <= 0, x.Ball.Contains(y.Ball))
		require.Equal(t, xlo.Cmp(y.Point) <= 0 && y.Point.Cmp(xhi) <= 0, x.Ball.ContainsRat(y.Point))
		sign, known := x.Ball.Sign()
		require.Equal(t, xlo.Sign() == xhi.Sign(), known)
		require.True(t, !known || sign == xlo.Sign())
		lower, _ := ends(x.Ball.Lower())
		upper, _ := ends(x.Ball.Upper())
		require.True(t, lower.Cmp(xlo) <= 0 && xhi.Cmp(upper) <= 0)
		if xlo.Sign() != 0 || xhi.Sign() != 0 {
			bound := twoTo(x.Ball.Magnitude())
			require.True(t, xhi.Cmp(bound) < 0 && xlo.Neg(xlo).Cmp(bound) < 0)
		}
	})
}

func TestAShortMidpointKeepsItsEndsTight(t *testing.T) {
	one := exact.BallFromInt64(1)
	near := one.Widen(one.Ldexp(-1000))
	assert.Greater(t, near.Union(one, 2000).Accuracy(), int64(990))
	assert.Greater(t, near.Lower().Union(near.Upper(), 2000).Accuracy(), int64(990))
}

func TestHugeExponentsCostNothing(t *testing.T) {
	one := exact.BallFromInt64(1)
	tiny := one.Ldexp(-1e15)
	sum := one.Add(tiny, 64)
	assert.True(t, sum.Contains(one) && !sum.IsExact())
	assert.True(t, tiny.Less(one))
	assert.Zero(t, tiny.Approx())

	huge := one.Ldexp(exact.MaxExp - 5)
	assert.True(t, huge.Mul(huge, 64).Overflowed())
	assert.True(t, huge.Mul(huge, 64).Sub(one, 64).Overflowed())
	assert.True(t, exact.BallFromInt64(3).PowInt(math.MaxInt64, 64).Overflowed())

	lost := exact.BallFromInt64(3).PowInt(math.MinInt64, 64)
	assert.True(t, lost.IsFinite() && !lost.IsExact() && lost.Less(tiny))
}

func TestNothingIsLearntFromAnIndeterminateBall(t *testing.T) {
	unknown := exact.BallFromInt64(1).Div(exact.Ball{}, 64)
	for _, b := range []exact.Ball{
		unknown, unknown.Mul(exact.Ball{}, 64), unknown.PowInt(0, 64), unknown.Mid(), unknown.Sqrt(64),
		exact.BallFromFloat64(math.NaN()), exact.BallFromBigFloat(big.NewFloat(math.Inf(1))),
	} {
		assert.False(t, b.IsFinite())
		_, known := b.Sign()
		assert.False(t, known)
	}
}
