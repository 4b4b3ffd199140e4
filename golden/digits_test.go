package golden

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/exacttest"
)

// The balls lie on and beside ties and powers of ten, and the guess at the exponent may be wrong.
func TestScaledDigitsAreThoseOfBothEnds(t *testing.T) {
	wide, settled := exact.Arith{Prec: 64, ExactBits: 1 << 20}, 0
	exacttest.Check(t, func(t *rapid.T) {
		for range 60 {
			start := rapid.SampledFrom([]string{"1e41", "-1e41", "1e42", "314159265358979323846264338327950288419700"}).Draw(t, "start")
			n, _ := new(big.Rat).SetString(start)
			exp := rapid.Int64Range(-325, 38).Draw(t, "exp")
			offset := exact.FromInt64(5 * rapid.Int64Range(-40, 40).Draw(t, "offset"))
			centre := wide.Mul(wide.Add(exact.FromRat(n), offset), wide.PowInt(exact.FromInt64(10), exp-41))
			b := centre.Ball(rapid.UintRange(0, 140).Draw(t, "bits") + 130)
			b = b.Widen(exact.BallFromInt64(1).Ldexp(b.Magnitude() - 300 + rapid.Int64Range(0, 180).Draw(t, "width")))
			if got, ok := scaledDigits(b, exp+rapid.SampledFrom([]int64{0, 0, 0, 0, 1, -1}).Draw(t, "error")); ok {
				settled++
				for _, end := range []exact.Ball{b.Lower(), b.Upper()} {
					want, _ := exact.FromBall(end).Decimal(Digits)
					require.Equal(t, want, got)
				}
			}
		}
	})
	require.Greater(t, settled, 300)
}
