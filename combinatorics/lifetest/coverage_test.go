package lifetest_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcheck/exactcheck/combinatorics/lifetest"
	"github.com/exactcheck/exactcheck/exact"
)

// A rig simulates life tests.
type rig struct {
	*testing.T
	*rand.Rand
}

func (r rig) draw(n int, rate float64) []float64 {
	times := make([]float64, n)
	for i := range times {
		times[i] = r.ExpFloat64() / rate
	}
	return times
}

// until returns what is seen of the times by stop.
func until(stop float64, times []float64) (d lifetest.Data) {
	for _, t := range times {
		d.Observations = append(d.Observations, lifetest.Observation{Time: exact.FromFloat64(min(t, stop)), Censored: t > stop})
	}
	return d
}

func (r rig) complete(n int, rate float64) lifetest.Data { return until(math.Inf(1), r.draw(n, rate)) }

func (r rig) typeII(failures, n int, rate float64) lifetest.Data {
	times := slices.Sorted(slices.Values(r.draw(n, rate)))
	return until(times[failures-1], times)
}

// replaced runs two components until the first has failed 3 times, or the second 4 times.
func (r rig) replaced(rates ...float64) []lifetest.Data {
	data, next := make([]lifetest.Data, 2), []float64{0, 0}
	life := []float64{r.ExpFloat64() / rates[0], r.ExpFloat64() / rates[1]}
	for len(data[0].Observations) < 3 && len(data[1].Observations) < 4 {
		i := 0
		if next[1]+life[1] < next[0]+life[0] {
			i = 1
		}
		data[i].Observations = append(data[i].Observations, lifetest.Observation{Time: exact.FromFloat64(life[i])})
		next[i], life[i] = next[i]+life[i], r.ExpFloat64()/rates[i]
	}
	return slices.DeleteFunc(data, func(d lifetest.Data) bool { return d.Observations == nil })
}

func (r rig) sample(d lifetest.Data) lifetest.Sample {
	s, err := lifetest.Summarize(r.Context(), d)
	require.NoError(r, err)
	return s
}

func (r rig) series(plan lifetest.Plan, data ...lifetest.Data) *lifetest.Series {
	s, err := lifetest.NewSeries(r.Context(), plan, data...)
	require.NoError(r, err)
	return s
}

// poisson is a test with replacement that lasts for a total time of 3, at rate 1.
func (r rig) poisson() lifetest.Sample {
	s := lifetest.Sample{Plan: lifetest.Replacement, TotalTime: num("3")}
	for clock := r.ExpFloat64(); clock < 3; clock += r.ExpFloat64() {
		s.Failures++
	}
	return s
}

// mean returns the mean of f over seeded trials, and 3.5 times its standard error.
func mean(t *testing.T, trials int, x func(rig) exact.Real, f func(float64) float64) (mean, margin float64) {
	r, squares := rig{t, rand.New(rand.NewPCG(1970, 130))}, 0.0
	for range trials {
		v, err := x(r).Enclose(t.Context(), 10)
		require.NoError(t, err)
		y := f(v.Approx())
		mean, squares = mean+y/float64(trials), squares+y*y/float64(trials)
	}
	return mean, 3.5 * math.Sqrt((squares-mean*mean)/float64(trials))
}

// In each test the true failure rate is 1. At a level of 60%, one degree of
// freedom too many moves the coverage by more than the margin allows.
func TestCoverage(t *testing.T) {
	c := num("0.6")
	pair := func(r rig) *lifetest.Series {
		return r.series(lifetest.Complete, r.complete(3, 0.4), r.complete(3, 0.6))
	}
	for name, test := range map[string]struct {
		want  lifetest.Coverage
		bound func(rig) exact.Real
	}{
		"complete":    {lifetest.ExactCoverage, func(r rig) exact.Real { return r.sample(r.complete(3, 1)).RateUpper(c) }},
		"Type II":     {lifetest.ExactCoverage, func(r rig) exact.Real { return r.sample(r.typeII(3, 8, 1)).RateUpper(c) }},
		"Type I":      {lifetest.ConservativeCoverage, func(r rig) exact.Real { return r.sample(until(0.4, r.draw(8, 1))).RateUpper(c) }},
		"replacement": {lifetest.ConservativeCoverage, func(r rig) exact.Real { return r.poisson().RateUpper(c) }},
		"Sarkar":      {lifetest.ExactCoverage, func(r rig) exact.Real { return pair(r).Sarkar(c) }},
		"Kraemer":     {lifetest.ConservativeCoverage, func(r rig) exact.Real { return pair(r).Kraemer(c) }},
		"Lentner-Buehler": {lifetest.ExactCoverage, func(r rig) exact.Real {
			return r.series(lifetest.Complete, r.complete(2, 0.3), r.typeII(3, 5, 0.7)).LentnerBuehler(c)
		}},
		"Lieberman-Ross, three components": {lifetest.ExactCoverage, func(r rig) exact.Real {
			return r.series(lifetest.Complete, r.complete(2, 0.2), r.complete(3, 0.3), r.complete(4, 0.5)).LiebermanRoss(c)
		}},
		"Lieberman-Ross, Type II": {lifetest.ExactCoverage, func(r rig) exact.Real {
			return r.series(lifetest.FailureTerminated, r.typeII(3, 9, 0.4), r.typeII(4, 4, 0.6)).LiebermanRoss(c)
		}},
		"Lieberman-Ross, replacement": {lifetest.ExactCoverage, func(r rig) exact.Real {
			return r.series(lifetest.Replacement, r.replaced(0.4, 0.6)...).LiebermanRoss(c)
		}},
	} {
		t.Run(name, func(t *testing.T) {
			covered, margin := mean(t, 600, test.bound, func(bound float64) float64 { return min(1, math.Floor(bound)) })
			t.Logf("covered %.3f ± %.3f", covered, margin)
			assert.Greater(t, covered, 0.6-margin)
			if test.want == lifetest.ExactCoverage {
				assert.Less(t, covered, 0.6+margin)
			}
		})
	}
}

func TestEstimatesAreUnbiased(t *testing.T) {
	at, p := num("0.7"), math.Exp(-0.7)
	truncated := func(r rig) lifetest.Truncated { // at 2
		times := r.draw(4, 1)
		for i := range times {
			times[i] = math.Mod(times[i], 2)
		}
		s, err := lifetest.SummarizeTruncated(r.Context(), until(2, times))
		require.NoError(r, err)
		return s
	}
	truncatedP := (p - math.Exp(-2)) / (1 - math.Exp(-2))
	for name, test := range map[string]struct {
		want     float64
		estimate func(rig) exact.Real
	}{
		"Type II":     {p, func(r rig) exact.Real { return r.sample(r.typeII(3, 8, 1)).ReliabilityMVUE(at) }},
		"replacement": {p, func(r rig) exact.Real { return r.poisson().ReliabilityMVUE(at) }},
		"A unknown":   {truncatedP, func(r rig) exact.Real { return truncated(r).ReliabilityMVUE(at) }},
		"A known":     {truncatedP, func(r rig) exact.Real { return truncated(r).ReliabilityMVUEGiven(num("2"), at) }},
		"2 of 3": {3*p*p - 2*p*p*p, func(r rig) exact.Real {
			return r.sample(r.complete(5, 1)).SystemMVUE(lifetest.System{K: 2, N: 3}, at)
		}},
		"series": {p, func(r rig) exact.Real {
			return r.series(lifetest.Complete, r.complete(2, 0.4), r.typeII(3, 5, 0.6)).ReliabilityMVUE(at)
		}},
	} {
		t.Run(name, func(t *testing.T) {
			got, margin := mean(t, 3000, test.estimate, func(x float64) float64 { return x })
			assert.InDelta(t, test.want, got, margin)
		})
	}
}
