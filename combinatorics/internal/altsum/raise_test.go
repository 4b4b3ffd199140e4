package altsum

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/exactcheck/exactcheck/exact/exacttest"
)

// Words of all ones make the longest carries, and a power of two the least fraction.
func TestPowersFallShortByNoMoreThanTheBound(t *testing.T) {
	exacttest.Check(t, func(t *rapid.T) {
		base := new(big.Int).Lsh(big.NewInt(1), rapid.SampledFrom([]uint{1, 5, 20, 21, 22, 64, 130, 1100, 2200}).Draw(t, "bits"))
		base.Add(base, big.NewInt(rapid.SampledFrom([]int64{-1, 0, 1, 12345}).Draw(t, "offset")))
		base.Mul(base, big.NewInt(rapid.SampledFrom([]int64{1, 3}).Draw(t, "factor")))
		g := grid{Sum: Sum{M: rapid.Int64Range(0, 100_000/int64(base.BitLen()+20)).Draw(t, "n")}}
		m := make([]big.Word, rapid.SampledFrom([]int{1, 2, 3, 8, 17, 32, 33, 50}).Draw(t, "words"))
		unit := newRaiser(len(m)).raise(m, base, g.M) - int64(len(m))*wordBits
		got := new(big.Int).SetBits(m)
		require.Equal(t, len(m)*wordBits, got.BitLen())
		gap := shift(power(base, g.M), int(-unit))
		require.GreaterOrEqual(t, gap.Sub(gap, got).Sign(), 0)
		require.LessOrEqual(t, uint(gap.BitLen()), g.lostBits())
	})
}
