package wide

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/exacttest"
)

func drawFloat(t *rapid.T) Float {
	word := rapid.OneOf(rapid.Uint64(), rapid.SampledFrom([]uint64{0, math.MaxUint64, 1 << 63}))
	return Float{word.Draw(t, "a") | 1<<63, word.Draw(t, "b"), word.Draw(t, "c"), word.Draw(t, "d"), rapid.Int64Range(-150, 150).Draw(t, "exp")}
}

func TestOperationsFallShortByLittle(t *testing.T) {
	exacttest.Check(t, func(t *rapid.T) {
		const ample = 8000
		check := func(got Float, want exact.Ball, operations int64) {
			require.NotZero(t, got.a>>63)
			require.False(t, want.Less(got.Ball()))
			require.True(t, want.Sub(got.Ball(), ample).Less(want.MulInt64(operations, ample).Ldexp(-Accuracy)))
		}
		x, y, n := drawFloat(t), drawFloat(t), rapid.Int64Range(1, math.MaxInt64).Draw(t, "n")
		after := func(z Float, change func(*Float)) Float {
			change(&z)
			return z
		}
		check(after(x, func(z *Float) { z.Mul(&y) }), x.Ball().Mul(y.Ball(), ample), 1)
		check(after(x, func(z *Float) { z.Add(&y) }), x.Ball().Add(y.Ball(), ample), 1)
		check(after(Float{}, func(z *Float) { z.Add(&y) }), y.Ball(), 1)
		check(after(x, func(z *Float) { z.MulWord(uint64(n)) }), x.Ball().MulInt64(n, ample), 1)
		check(after(x, func(z *Float) { z.DivWord(uint64(n)) }), x.Ball().DivInt64(n, ample), 1)
		m, powers := rapid.Int64Range(1, 120).Draw(t, "m"), make([]Float, 1)
		Powers(powers, []uint64{uint64(n)}, uint64(m))
		check(powers[0], exact.BallFromInt64(n).PowInt(m, ample), 2*m)
	})
}
