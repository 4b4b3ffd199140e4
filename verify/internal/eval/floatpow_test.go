package eval

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/exacttest"
	"github.com/exactcheck/exactcheck/verify/internal/ast"
	"github.com/exactcheck/exactcheck/verify/internal/builtin"
)

func TestFloatPowerIsCorrectlyRounded(t *testing.T) {
	wide, narrow := (&Floats{Ctx: t.Context()}).power(), (&Floats{Ctx: t.Context(), Format: exact.Binary32}).power()
	check := func(t require.TestingT, x float64, n int) {
		power := func(x float64) *big.Float {
			z := new(big.Float).SetPrec(uint(53*n + 1)).SetInt64(1)
			for range n {
				z.Mul(z, big.NewFloat(x))
			}
			return z
		}
		want, _ := power(x).Float64()
		got, err := wide(x, float64(n))
		require.NoError(t, err)
		require.Equal(t, math.Float64bits(want), math.Float64bits(got), "%x^%d", x, n)

		want32, _ := power(float64(float32(x))).Float32()
		got, err = narrow(float64(float32(x)), float64(n))
		require.NoError(t, err)
		require.Equal(t, math.Float64bits(float64(want32)), math.Float64bits(got), "float32 %x^%d", x, n)
	}
	// Small bases give exact ties, and powers at each end of both ranges.
	for _, x := range []float64{3, -3, 5, 7, 257, 208067, 0.5, -0.375, 1 + 0x1p-52, 1 - 0x1p-53, 0x1.8p-11, 0x1.8p10} {
		for n := range 110 {
			check(t, x, n)
		}
	}
	exacttest.Check(t, func(t *rapid.T) {
		check(t, rapid.Float64Range(-2000, 2000).Draw(t, "x"), rapid.IntRange(0, 200).Draw(t, "n"))
	})
}

func TestFloatAngleOfNegativeZero(t *testing.T) {
	atan2 := (&Floats{Ctx: t.Context()}).Function(&ast.Builtin{Func: builtin.Lookup("atan2")})
	for _, y := range []float64{0, math.Copysign(0, -1)} {
		got, err := atan2([]float64{y, -1})
		require.NoError(t, err)
		require.Equal(t, math.Copysign(math.Pi, y), got)
	}
}
