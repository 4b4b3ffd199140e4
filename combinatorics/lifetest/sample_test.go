package lifetest_test

import (
	"context"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/exactcheck/exactcheck/combinatorics"
	"github.com/exactcheck/exactcheck/combinatorics/lifetest"
	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/exacttest"
)

// Decimals in these tests come from mpmath at 45 digits.

func num(s string) exact.Value {
	r, err := exact.Parse(s)
	if err != nil {
		panic(err)
	}
	return exact.FromRat(r)
}

// nums reads data such as "2 7.1 9+".
func nums(s string) (d lifetest.Data) {
	for _, word := range strings.Fields(s) {
		time, censored := strings.CutSuffix(word, "+")
		d.Observations = append(d.Observations, lifetest.Observation{Time: num(time), Censored: censored})
	}
	return d
}

// decimal requires x to round to want, at as many digits as want has.
func decimal(t *testing.T, want string, x exact.Real) {
	t.Helper()
	mantissa, _, _ := strings.Cut(want, "e")
	got, err := x.Decimal(t.Context(), len(strings.TrimLeft(strings.Replace(mantissa, ".", "", 1), "0")))
	require.NoError(t, err)
	assert.Equal(t, want, got.String())
}

func fraction(t require.TestingT, x exact.Real) *big.Rat {
	r, err := x.Rat(context.Background())
	require.NoError(t, err)
	return r
}

func TestPlanIsInferred(t *testing.T) {
	for times, want := range map[string]lifetest.Plan{
		"3 1 2": lifetest.Complete, "0 2 2": lifetest.Complete,
		"3+ 1 3 3+": lifetest.FailureTerminated,
		"4+ 1 3 4+": lifetest.TimeTerminated, "4+ 4+": lifetest.TimeTerminated,
		"2+ 1 3": lifetest.MultiplyCensored, "1 3 3+ 4+": lifetest.MultiplyCensored, "4+ 5+": lifetest.MultiplyCensored,
	} {
		s, err := lifetest.Summarize(t.Context(), nums(times))
		require.NoError(t, err)
		assert.Equal(t, want, s.Plan, times)
	}
}

func TestCountsAndExponents(t *testing.T) {
	d := lifetest.Data{Observations: []lifetest.Observation{{Time: num("15"), Exp: -1, Count: 2}, {Time: num("4")}}}
	for stop, want := range map[string]string{"0": "failure-terminated 15", "5.25": "time-terminated 35/2"} {
		all, err := d.WithSurvivors(t.Context(), 5, num(stop))
		require.NoError(t, err)
		s, err := lifetest.Summarize(t.Context(), all)
		require.NoError(t, err)
		assert.Equal(t, want, s.Plan.String()+" "+s.TotalTime.String())
		assert.Equal(t, [2]int64{5, 3}, [2]int64{s.Units, s.Failures})
	}
	_, err := d.WithSurvivors(t.Context(), 2, exact.Value{})
	assert.ErrorContains(t, err, "2 units have 3 times")
	_, err = d.WithSurvivors(t.Context(), 5, num("3.9"))
	assert.ErrorContains(t, err, "no time after it stopped")
}

func TestSample(t *testing.T) {
	c, at := num("0.95"), num("5")
	s := lifetest.Sample{Plan: lifetest.FailureTerminated, Failures: 3, TotalTime: num("100")}
	assert.Equal(t, "100/3", fraction(t, s.MTBF()).String())
	assert.Equal(t, "361/400", fraction(t, s.ReliabilityMVUE(at)).String())
	decimal(t, "15.88362103430353937831078", s.MTBFLower(c))
	decimal(t, "122.2955191066701261753425", s.MTBFUpper(c))
	decimal(t, "0.7299423788088839542883552", s.ReliabilityLower(at, c))

	s.Plan = lifetest.Replacement
	assert.Equal(t, "6859/8000", fraction(t, s.ReliabilityMVUE(at)).String())
	decimal(t, "12.89714080572794112555345", s.MTBFLower(c))
	decimal(t, "0.6786275518790253185485358", s.ReliabilityLower(at, c))
	assert.Equal(t, "1/1", fraction(t, s.ReliabilityLower(exact.Value{}, c)).String())
}

func TestNoFailure(t *testing.T) {
	s, err := lifetest.Summarize(t.Context(), nums("50+ 50+"))
	require.NoError(t, err)
	decimal(t, "33.38082006953340530640828", s.MTBFLower(num("0.95")))
	assert.Equal(t, "1/1", fraction(t, s.ReliabilityMLE(num("5"))).String())
	for _, x := range []exact.Real{s.MTBF(), s.MTBFUpper(num("0.95")), s.ReliabilityMVUE(num("5"))} {
		_, err := x.Float64(t.Context())
		assert.ErrorIs(t, err, lifetest.ErrNoEstimate)
	}
}

func TestAMillionFailures(t *testing.T) {
	decimal(t, "0.5488118665950212690159661", lifetest.Sample{Failures: 1e6, TotalTime: num("5e6")}.ReliabilityMVUE(num("3")))
	decimal(t, "5.080190627627541831817396e-435", lifetest.Geometric{Units: 1e6, Total: 1e9}.ReliabilityMVUE(1e6-1))
}

func TestDomains(t *testing.T) {
	var domain *exact.DomainError
	for _, d := range []lifetest.Data{
		{}, nums("1 -2"), nums("0 0"), {Observations: []lifetest.Observation{{Time: num("1"), Count: -1}}},
		lifetest.Failures(exact.FromBall(exact.Indeterminate())), {Observations: []lifetest.Observation{{Time: num("1"), Exp: -1 << 31}}},
	} {
		_, err := lifetest.Summarize(t.Context(), d)
		assert.ErrorAs(t, err, &domain, d)
	}
	s, one := lifetest.Sample{Failures: 3, TotalTime: num("100")}, num("1")
	tied, err := lifetest.SummarizeTruncated(t.Context(), nums("2 2 2"))
	require.NoError(t, err)
	for i, x := range []exact.Real{
		s.MTBFLower(one), s.MTBFUpper(exact.Value{}), s.ReliabilityMLE(one.Neg()), s.SystemMVUE(lifetest.System{K: 3, N: 2}, one),
		lifetest.Sample{}.MTBF(), lifetest.Sample{TotalTime: one}.RateUpper(num("0.9")), lifetest.Reliability(nil, one),
		lifetest.System{K: 1, N: 2}.Reliability(nil), lifetest.Geometric{}.Survival(), lifetest.Truncated{}.ReliabilityMVUE(one),
		tied.ReliabilityMVUE(one), tied.ReliabilityMVUEGiven(one, one), new(lifetest.Series).Kraemer(num("0.9")),
	} {
		_, err := x.Float64(t.Context())
		assert.ErrorAs(t, err, &domain, i)
	}
	for _, times := range []string{"1 2.5", "1 2+", "0 1"} {
		_, err = lifetest.SummarizeGeometric(t.Context(), nums(times), 1)
		assert.ErrorAs(t, err, &domain, times)
	}
	_, err = lifetest.SummarizeTruncated(t.Context(), nums("1 2 3+"))
	assert.ErrorAs(t, err, &domain)
}

// Two of three work with chance 3p² - 2p³, and (1 - jt/T)^(r-1) estimates p^j.
func TestSystem(t *testing.T) {
	system := lifetest.System{K: 2, N: 3}
	assert.Equal(t, "243/250", fraction(t, system.Reliability(num("0.9").Real())).String())
	for failures, want := range map[int64]string{3: "0.94", 4: "0.85", 5: "0.7486"} {
		s := lifetest.Sample{Failures: failures, TotalTime: num("10")}
		assert.Equal(t, num(want).Rat(), fraction(t, s.SystemMVUE(system, num("1"))))
	}
}

// Given their total, all lists of geometric lifetimes are equally likely, so the
// MVUE is the share of those lists in which the system works.
func TestGeometricByCounting(t *testing.T) {
	exacttest.Check(t, func(t *rapid.T) {
		g := lifetest.Geometric{Units: rapid.Int64Range(1, 4).Draw(t, "units"), Total: rapid.Int64Range(0, 9).Draw(t, "total")}
		system := lifetest.System{N: rapid.Int64Range(1, g.Units).Draw(t, "n")}
		system.K = rapid.Int64Range(1, system.N).Draw(t, "k")
		at := rapid.Int64Range(-1, 5).Draw(t, "t")
		var lists, good int64
		var walk func(unit, left, working int64)
		walk = func(unit, left, working int64) {
			if unit == g.Units {
				if left == 0 {
					lists, good = lists+1, good+min(1, working/system.K)
				}
				return
			}
			for life := range left + 1 {
				if life > at && unit < system.N {
					walk(unit+1, left-life, working+1)
				} else {
					walk(unit+1, left-life, working)
				}
			}
		}
		walk(0, g.Total, 0)
		require.Equal(t, big.NewRat(good, lists).String(), fraction(t, g.SystemMVUE(system, at)).String())
	})
}

func TestGeometricCountedFromOne(t *testing.T) {
	g, err := lifetest.SummarizeGeometric(t.Context(), nums("1 4 7"), 1)
	require.NoError(t, err)
	assert.Equal(t, lifetest.Geometric{Units: 3, Total: 9}, g)
	assert.Equal(t, "9/16", fraction(t, g.ReliabilityMLE(1)).String())
}

// With two lifetimes below a bound and their total given, each is uniform.
func TestTruncated(t *testing.T) {
	at := num("1.5")
	s, err := lifetest.SummarizeTruncated(t.Context(), nums("4 1 2"))
	require.NoError(t, err)
	assert.Equal(t, "2/3", fraction(t, s.ReliabilityMVUE(at)).String())
	assert.Equal(t, "0/1", fraction(t, s.ReliabilityMVUE(num("4"))).String())
	assert.Equal(t, fraction(t, combinatorics.HollaMVUE(3, num("5"), num("7"), at)), fraction(t, s.ReliabilityMVUEGiven(num("5"), at)))

	s, err = lifetest.SummarizeTruncated(t.Context(), nums("4 1 2 4+ 4+"))
	require.NoError(t, err)
	assert.Equal(t, "4/5", fraction(t, s.ReliabilityBiased(at)).String())
	_, err = s.ReliabilityMVUE(at).Float64(t.Context())
	assert.ErrorIs(t, err, lifetest.ErrNoEstimate)
}

func TestKaplanMeier(t *testing.T) {
	steps, err := lifetest.KaplanMeier(t.Context(), nums("5+ 2+ 1 3"))
	require.NoError(t, err)
	assert.Equal(t, []lifetest.Step{{Time: 1, Surviving: 0.75}, {Time: 3, Surviving: 0.375}, {Time: 5, Surviving: 0.375}}, steps)
	steps, err = lifetest.KaplanMeier(t.Context(), nums("1+ 1 4+ 4"), nums("2 3+"))
	require.NoError(t, err)
	assert.Equal(t, []lifetest.Step{{Time: 1, Surviving: 0.75}, {Time: 2, Surviving: 0.375}, {Time: 3, Surviving: 0.375}}, steps)
}
