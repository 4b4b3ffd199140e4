package lifetest_test

import (
	"math/big"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/exactcheck/exactcheck/combinatorics/lifetest"
	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/exacttest"
)

// Times on both sides of 64 and 128 bits, and fractions, give what big.Rat does.
func TestTotalsAgreeWithMathBig(t *testing.T) {
	exacttest.Check(t, func(t *rapid.T) {
		var components []lifetest.Data
		var spacings [][]*big.Rat
		var least *big.Rat
		for range 2 {
			var d lifetest.Data
			var times []*big.Rat
			for range rapid.IntRange(1, 4).Draw(t, "rows") {
				n := new(big.Int).Lsh(big.NewInt(1), rapid.SampledFrom([]uint{2, 62, 63, 64, 126, 127, 128}).Draw(t, "bits"))
				time := new(big.Rat).SetFrac(n.Add(n, big.NewInt(rapid.Int64Range(-1, 1).Draw(t, "offset"))), big.NewInt(rapid.SampledFrom([]int64{1, 1, 1, 7}).Draw(t, "over")))
				o := lifetest.Observation{Time: exact.FromRat(time), Exp: rapid.SampledFrom([]int32{0, 0, -1, -19, 20}).Draw(t, "exp"), Count: rapid.Int64Range(1, 2).Draw(t, "count")}
				d.Observations = append(d.Observations, o)
				time.Mul(time, num("1e"+big.NewInt(int64(o.Exp)).String()).Rat())
				times = append(times, slices.Repeat([]*big.Rat{time}, int(o.Count))...)
			}
			slices.SortFunc(times, (*big.Rat).Cmp)
			// Up to the i-th failure, the time on test is that of the failures and of the units left.
			var running []*big.Rat
			sum := new(big.Rat)
			for i, time := range times {
				left := new(big.Rat).Mul(time, big.NewRat(int64(len(times)-i-1), 1))
				running = append(running, left.Add(left, sum.Add(sum, time)))
			}
			if least == nil || sum.Cmp(least) < 0 {
				least = sum
			}
			components, spacings = append(components, d), append(spacings, running)
		}
		within := slices.DeleteFunc(slices.Concat(spacings...), func(x *big.Rat) bool { return x.Cmp(least) > 0 })
		s, err := lifetest.NewSeries(t.Context(), lifetest.FailureTerminated, components...)
		require.NoError(t, err)
		require.Equal(t, least.RatString(), s.U().String())
		require.EqualValues(t, len(within), s.K())
	})
}

func TestDataAndResultsMayBeShared(t *testing.T) {
	d := nums("3 1 2 3+")
	d.Observations = slices.Grow(d.Observations, 1)
	before := slices.Clone(d.Observations[:5])
	risk := lifetest.Pretest{Alpha: num("0.01")}.Risk(4, num("6"), num("1"))
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			_, err := d.WithSurvivors(t.Context(), 9, exact.Value{})
			assert.NoError(t, err)
			_, err = lifetest.NewSeries(t.Context(), lifetest.Complete, d, d)
			assert.NoError(t, err)
			_, err = lifetest.KaplanMeier(t.Context(), d)
			assert.NoError(t, err)
			for want, x := range map[string]exact.Real{"0.000681269": risk.Bias, "3.88930": risk.Efficiency} {
				got, err := x.Decimal(t.Context(), 6)
				assert.NoError(t, err)
				assert.Equal(t, want, got.String())
			}
		})
	}
	group.Wait()
	assert.Equal(t, before, d.Observations[:5])
}
