package lifetest_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/integrate/quad"
	"pgregory.net/rapid"

	"github.com/exactcheck/exactcheck/combinatorics/lifetest"
	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/exacttest"
)

func series(t *testing.T, plan lifetest.Plan, columns ...string) *lifetest.Series {
	var data []lifetest.Data
	for _, column := range columns {
		data = append(data, nums(column))
	}
	s, err := lifetest.NewSeries(t.Context(), plan, data...)
	require.NoError(t, err)
	return s
}

func TestLiebermanAndRossExample(t *testing.T) {
	s, c, at := series(t, lifetest.Complete, "2 7.1 6 3", "5 4 2 3.1"), num("0.95"), num("1")
	assert.Equal(t, "141/10 6", fmt.Sprint(s.U(), " ", s.K()))
	assert.Empty(t, s.Sorted())
	assert.Equal(t, "416330716563/615643499843", fraction(t, s.ReliabilityMVUE(at)).String())
	for want, rate := range map[string]exact.Real{
		"0.6036972681303984994214345": s.Rate(),
		"0.4744470242046860649320760": s.LiebermanRoss(c),
		"0.4941689253113113639321032": s.Sarkar(c),
		"0.3935723597044439342386737": s.Kraemer(c),
		"0.4698152782504257262793665": s.LentnerBuehler(c),
	} {
		decimal(t, want, lifetest.Reliability(rate, at))
	}
}

func TestUAndK(t *testing.T) {
	for want, s := range map[string]*lifetest.Series{
		"141/10 6 []": series(t, lifetest.Replacement, "2 7.1", "5 4 2 3.1"),
		"9 3 []":      series(t, lifetest.Replacement, "9+", "5 1 3"),
		"5 5 []":      series(t, lifetest.Complete, "2 3", "5 1", "1 9 2", "4 4"),
		"6 5 [0 1]":   series(t, lifetest.Complete, "1 2 3", "4 2 1"),
		// The spacings are (3, 2, 1) and (3, 2, 2).
		"6 5 []": series(t, lifetest.FailureTerminated, "1 2 3", "4 2 1"),
		// They are (4, 6), beside lifetimes that are taken as they come.
		"10 4 []": series(t, lifetest.Complete, "3 3+ 1 3+", "7 2 8"),
	} {
		assert.Equal(t, want, fmt.Sprint(s.U(), " ", s.K(), " ", s.Sorted()))
	}
}

func TestComponentsWithDifferentExponents(t *testing.T) {
	x := nums("20 71 60 30")
	for i := range x.Observations {
		x.Observations[i].Exp = -1
	}
	s, err := lifetest.NewSeries(t.Context(), lifetest.Complete, x, nums("5 4 2 3.1"))
	require.NoError(t, err)
	assert.Equal(t, "141/10 6", fmt.Sprint(s.U(), " ", s.K()))
	decimal(t, "0.4941689253113113639321032", lifetest.Reliability(s.Sarkar(num("0.95")), num("1")))
}

func TestSeriesRefusals(t *testing.T) {
	for want, c := range map[string]struct {
		plan lifetest.Plan
		x    string
	}{
		"component 1 is time-terminated": {lifetest.Complete, "1 2+"},
		"that of component 1 is 0":       {lifetest.Complete, "0 0"},
		"to stop at a failure":           {lifetest.Replacement, "1 9+"},
		"this one is time-terminated":    {lifetest.TimeTerminated, "1"},
	} {
		_, err := lifetest.NewSeries(t.Context(), c.plan, nums(c.x), nums("3 4"))
		assert.ErrorContains(t, err, want)
	}
	s, c := series(t, lifetest.Complete, "1 2", "3", "4"), num("0.9")
	for _, x := range []exact.Real{s.Sarkar(c), s.LentnerBuehler(c), series(t, lifetest.Replacement, "1", "2").Kraemer(c)} {
		_, err := x.Float64(t.Context())
		assert.ErrorIs(t, err, lifetest.ErrNoEstimate)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := lifetest.NewSeries(ctx, lifetest.Complete, nums("1 2"), nums("3"))
	assert.ErrorIs(t, err, context.Canceled)
	_, err = lentnerBuehler(t, 5000, 5000, num("1"), num("2"), num("0.9"))(ctx, exact.DefaultLimits().Arith(64))
	assert.ErrorIs(t, err, context.Canceled)
}

// totalling returns n lifetimes with the given total.
func totalling(n int64, total exact.Value) lifetest.Data {
	d := lifetest.Data{Observations: make([]lifetest.Observation, n)}
	d.Observations[0].Time = total
	return d
}

func lentnerBuehler(t require.TestingT, a, b int64, u, v, confidence exact.Value) exact.Real {
	s, err := lifetest.NewSeries(context.Background(), lifetest.Complete, totalling(b, v), totalling(a, u))
	require.NoError(t, err)
	return s.LentnerBuehler(confidence)
}

func TestLentnerBuehler(t *testing.T) {
	decimal(t, "1.004562463881718007309082", lentnerBuehler(t, 1, 7, num("3"), num("1003"), num("0.95")))
	decimal(t, "0.4822567385060302876195060", lentnerBuehler(t, 30, 2, num("50"), num("50.001"), num("0.1")))
	decimal(t, "3.858724546588084208934261", lentnerBuehler(t, 150, 300, num("100"), num("190"), num("0.999999")))
	// With equal totals, U is gamma(a + b - 1).
	decimal(t, "0.7299423788088839542883552", lifetest.Reliability(lentnerBuehler(t, 2, 2, num("100"), num("100"), num("0.95")), num("5")))
}

func TestLentnerBuehlerSolvesItsEquation(t *testing.T) {
	exacttest.Check(t, func(t *rapid.T) {
		a, b := rapid.Int64Range(1, 40).Draw(t, "a"), rapid.Int64Range(1, 40).Draw(t, "b")
		gap := math.Ldexp(1, rapid.IntRange(-20, 20).Draw(t, "gap"))
		c := rapid.SampledFrom([]float64{0.001, 0.5, 0.9, 0.9999}).Draw(t, "confidence")
		rate, err := lentnerBuehler(t, a, b, num("1"), exact.FromFloat64(1+gap), exact.FromFloat64(c)).Float64(context.Background())
		require.NoError(t, err)
		density := func(u float64) float64 {
			return math.Exp(float64(a-1)*math.Log(u) + float64(b-1)*math.Log((u+gap)/(1+gap)) - rate*(u-1))
		}
		below, above := quad.Fixed(density, 0, 1, 100, nil, 0), quad.Fixed(density, 1, 1+250/rate, 100, nil, 0)
		require.InDelta(t, c, below/(below+above), 1e-9)
	})
}

func BenchmarkLentnerBuehler(b *testing.B) {
	for _, n := range []int64{10, 1000, 500_000} {
		bound := lentnerBuehler(b, n, n, num("1000"), num("1700"), num("0.95"))
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				_, err := bound.Decimal(b.Context(), 30)
				require.NoError(b, err)
			}
		})
	}
}
