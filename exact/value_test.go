package exact_test

import (
	"bytes"
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/exacttest"
)

// operands include the integers around the edge of the small representation.
var operands = rapid.OneOf(scaled, rapid.Custom(func(t *rapid.T) *big.Rat {
	near := rapid.SampledFrom([]int64{0, 1 << 31, 1 << 61, 1 << 62, -1 << 62, math.MaxInt64 - 2, math.MinInt64 + 2}).Draw(t, "near")
	return big.NewRat(near+rapid.Int64Range(-2, 2).Draw(t, "offset"), 1)
}))

func TestPowersAndExactQuotientsAgreeWithBigInt(t *testing.T) {
	a := exact.Arith{Prec: 64, ExactBits: 1 << 20}
	exacttest.Check(t, func(t *rapid.T) {
		x, n := operands.Draw(t, "x"), rapid.Int64Range(1, 300).Draw(t, "n")
		num, den := new(big.Int).Exp(x.Num(), big.NewInt(n), nil), new(big.Int).Exp(x.Denom(), big.NewInt(n), nil)
		got := a.PowInt(exact.FromRat(x), n).Rat()
		require.True(t, got.Num().Cmp(num) == 0 && got.Denom().Cmp(den) == 0)
		if x.Sign() != 0 {
			require.Zero(t, x.Num().Cmp(a.Div(exact.FromInt(new(big.Int).Mul(num, x.Num())), exact.FromInt(num)).Int()))
		}
	})
}

// A chain of operations must match big.Rat: exactly if there is room, and by containment if not.
func TestArithAgreesWithBigRat(t *testing.T) {
	exacttest.Check(t, func(t *rapid.T) {
		room := rapid.SampledFrom([]int64{100, 1 << 20}).Draw(t, "room")
		a := exact.Arith{Prec: 300, ExactBits: room}
		want := operands.Draw(t, "start")
		got := exact.FromRat(want)
		for range 12 {
			r := operands.Draw(t, "operand")
			y := exact.FromFraction(new(big.Int).Mul(r.Num(), big.NewInt(-21)), new(big.Int).Mul(r.Denom(), big.NewInt(-21)))
			if sign, known := got.Cmp(y); known || got.IsRational() {
				require.Equal(t, want.Cmp(r), sign)
			}
			switch op := rapid.IntRange(0, 4).Draw(t, "op"); {
			case op == 0:
				got, want = a.Add(got, y), new(big.Rat).Add(want, r)
			case op == 1:
				got, want = a.Sub(y, got), new(big.Rat).Sub(r, want)
			case op == 2:
				got, want = a.Mul(got, y), new(big.Rat).Mul(want, r)
			case op == 3 && r.Sign() != 0:
				got, want = a.Div(got, y), new(big.Rat).Quo(want, r)
			case got.Accuracy() > 10 && want.Sign() != 0 && want.Num().BitLen()+want.Denom().BitLen() < 2000:
				n := rapid.Int64Range(-3, 3).Draw(t, "n")
				got, want = a.PowInt(got, n), ratPow(want, n)
			}
			requireInside(t, want, got.Ball(200))
			floor := new(big.Rat).SetInt(new(big.Int).Div(want.Num(), want.Denom()))
			requireInside(t, floor, got.Floor().Ball(200))
			if room > 100 {
				require.Equal(t, want.RatString(), got.String())
				require.Equal(t, want.IsInt(), got.Int() != nil)
				require.Equal(t, want.Sign() == 0, got.IsZero())
			}
		}
	})
}

func TestCloseRationalsAreToldApart(t *testing.T) {
	exacttest.Check(t, func(t *rapid.T) {
		x := operands.Draw(t, "x")
		y := new(big.Rat).Mul(x, twoTo(-rapid.Int64Range(0, 90).Draw(t, "closeness")))
		y.Add(x, y.Mul(y, exacttest.Rat(-1, 1).Draw(t, "side")))
		sign, known := exact.FromRat(x).Cmp(exact.FromRat(y))
		require.True(t, known)
		require.Equal(t, x.Cmp(y), sign)
		factor := new(big.Int).Exp(big.NewInt(3), big.NewInt(100), nil)
		unreduced := exact.FromFraction(new(big.Int).Mul(y.Num(), factor), new(big.Int).Mul(y.Denom(), factor))
		require.Equal(t, sign == 0, bytes.Equal(exact.FromRat(x).AppendKey(nil), unreduced.AppendKey(nil)))
	})
}

// Unreduced, x/(1 + x) doubles in length at each step.
func TestFractionsDoNotGrowWithoutBound(t *testing.T) {
	a, one := exact.Arith{Prec: 64, ExactBits: exact.MaxExp}, exact.FromInt64(1)
	x := a.Div(one, a.PowInt(exact.FromInt64(3), 200))
	for range 100 {
		x = a.Div(x, a.Add(one, x))
		require.Less(t, x.Size(), int64(10_000))
	}
	want := new(big.Rat).Add(ratPow(big.NewRat(3, 1), 200), big.NewRat(100, 1))
	assert.Equal(t, want.Inv(want).RatString(), x.String())
}

func TestValuesShareNothingWithTheCaller(t *testing.T) {
	r := ratPow(big.NewRat(7, 3), 50)
	want, v := r.RatString(), exact.FromRat(r)
	r.Num().SetInt64(5)
	v.Rat().Num().SetInt64(9)
	v.Neg().Rat().Denom().SetInt64(9)
	assert.Equal(t, want, v.String())
}

func TestUndefinedOperationsAreIndeterminate(t *testing.T) {
	a := exact.DefaultLimits().Arith(64)
	assert.False(t, a.Div(exact.FromInt64(1), exact.Value{}).IsFinite())
	assert.False(t, a.PowInt(exact.Value{}, -1).IsFinite())
	assert.False(t, a.Mul(exact.Value{}, exact.FromFloat64(math.Inf(1))).IsFinite())
	assert.Equal(t, "1", a.PowInt(exact.Value{}, 0).String())
}
