package modular

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/exactcheck/exactcheck/exact/exacttest"
)

func TestPrimes(t *testing.T) {
	const n = 2000
	primes := fields(n)
	for i, f := range primes {
		require.True(t, new(big.Int).SetUint64(f.P).ProbablyPrime(0)) // certain below 2^64
		require.True(t, i == 0 || f.P < primes[i-1].P)
	}
	// At this density, with half to spare, the last prime ever needed is large enough.
	span := float64(1<<62-primes[n-1].P) / n * float64(primesFor(MaxBits))
	require.Greater(t, math.Log2(1<<62-1.5*span), primeBits)
}

func TestReconstruct(t *testing.T) {
	exacttest.Check(t, func(t *rapid.T) {
		base, m := rapid.Uint64().Draw(t, "base"), rapid.Uint64Range(1, 300).Draw(t, "m")
		want, negative := new(big.Int).Exp(new(big.Int).SetUint64(base), new(big.Int).SetUint64(m), nil), rapid.Bool().Draw(t, "negative")
		got, err := Reconstruct(t.Context(), float64(want.BitLen()), 1e4, func() func(*Field) uint64 {
			return func(f *Field) uint64 {
				z := make([]uint64, 1)
				if f.Powers(z, []uint64{f.Word(base)}, m); negative {
					return f.Neg(z[0])
				}
				return z[0]
			}
		})
		require.NoError(t, err)
		if negative {
			want.Neg(want)
		}
		require.Equal(t, want.String(), got.String())
	})
}
