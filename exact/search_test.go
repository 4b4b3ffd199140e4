package exact_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcheck/exactcheck/exact"
)

// costly is 2^-bits, hidden until the precision reveals it. An attempt takes some steps of n short multiplications.
func costly(bits int64, steps int, n float64) exact.Real {
	return func(ctx context.Context, a exact.Arith) (exact.Value, error) {
		for range steps {
			exact.Spend(ctx, n, 0)
		}
		one := exact.BallFromInt64(1)
		return exact.FromBall(one.Ldexp(-bits).Widen(one.Ldexp(-int64(a.Prec)))), ctx.Err()
	}
}

func TestASearchForPrecisionHasAnAllowance(t *testing.T) {
	// A short multiplication is 30 terms, and the allowance 1.25e8. Sign starts at 64 bits.
	for name, r := range map[string]exact.Real{
		"the first two attempts are free": costly(100, 1, 1e30),
		"two more fit":                    costly(500, 1, 2e6),
		"small steps are not counted":     costly(5000, 10_000, 1000),
	} {
		sign, err := r.Sign(t.Context())
		require.NoError(t, err, name)
		assert.Equal(t, 1, sign, name)
	}

	_, err := costly(1000, 1, 2e6).Sign(t.Context())
	var undecided *exact.UndecidedError
	require.ErrorAs(t, err, &undecided)
	assert.Contains(t, err.Error(), "at 512 bits")
	assert.Contains(t, err.Error(), "--max-terms")
	assert.True(t, undecided.Enclosure.ContainsRat(twoTo(-1000)) && undecided.Enclosure.IsFinite())

	_, err = costly(1000, 1, 2e6).Sign(exact.WithLimits(t.Context(), exact.Limits{Terms: 2e9}))
	require.NoError(t, err)
}

func TestAnInnerSearchDrawsOnTheOuter(t *testing.T) {
	outer := exact.Real(func(ctx context.Context, a exact.Arith) (exact.Value, error) {
		if _, err := costly(200, 1, 1e6).Sign(ctx); err != nil {
			return exact.Value{}, err
		}
		return costly(5000, 0, 0)(ctx, a)
	})
	_, err := outer.Sign(t.Context())
	require.ErrorContains(t, err, "at 256 bits")
}
