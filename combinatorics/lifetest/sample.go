package lifetest

import (
	"context"
	"errors"
	"fmt"

	"github.com/exactcheck/exactcheck/combinatorics"
	"github.com/exactcheck/exactcheck/exact"
)

// ErrNoEstimate is wrapped by the error of an estimate that the data or the plan
// do not admit, such as the MTBF of a test with no failure.
var ErrNoEstimate = errors.New("no estimate")

func noEstimate(reason string) exact.Real {
	return failing(fmt.Errorf("%w: %s", ErrNoEstimate, reason))
}

// A Sample sums up a test of units with exponential lifetimes. It may be written
// as a literal where only the totals are known.
type Sample struct {
	Plan      Plan
	Units     int64 // 0 if it is not known
	Failures  int64
	TotalTime exact.Value // the time that all the units spent on test
}

// Summarize returns the totals of d, with the simplest plan that could have
// given them: survivors that all leave at the last failure mean
// FailureTerminated, and at one later time TimeTerminated. The data cannot
// prove a plan, so set it where it is known.
func Summarize(ctx context.Context, d Data) (Sample, error) {
	t, err := d.tally(ctx)
	if err != nil {
		return Sample{}, err
	}
	s := Sample{Plan: t.plan(), Units: t.units, Failures: t.failures, TotalTime: t.total}
	return s, s.Validate()
}

// Validate reports an *exact.DomainError if the fields of s contradict each
// other, or if no time was spent on test.
func (s Sample) Validate() error {
	test := "a " + s.Plan.String() + " test"
	switch {
	case !s.Plan.valid():
		return domain("a life test", "a known plan", "it is %s", s.Plan)
	case !s.TotalTime.IsRational() || sign(s.TotalTime) <= 0:
		return domain("a life test", "a total time above 0", "it is %s", s.TotalTime.Text(15))
	case s.Failures < 0 || s.Failures > 1<<61 || s.Units < 0:
		return domain("a life test", "counts from 0 to 2^61", "it has %d units and %d failures", s.Units, s.Failures)
	case s.Plan.endsAtFailure() && s.Failures == 0:
		return domain(test, "at least one failure", "there is none")
	case s.Plan == Complete && s.Units > s.Failures:
		return domain(test, "every unit to fail", "%d of %d did", s.Failures, s.Units)
	}
	return nil
}

// Rate returns the maximum-likelihood failure rate, failures over total time.
func (s Sample) Rate() exact.Real {
	if err := s.Validate(); err != nil {
		return failing(err)
	}
	return over(integer(s.Failures).Real(), s.TotalTime)
}

// MTBF returns the maximum-likelihood mean life, total time over failures.
func (s Sample) MTBF() exact.Real {
	return MeanLife(s.Rate())
}

// DegreesOfFreedom returns those of the chi-square law behind [Sample.RateUpper]:
// 2r for r failures if the test ended at one of them, and otherwise 2r + 2.
func (s Sample) DegreesOfFreedom() int64 {
	if s.Plan.endsAtFailure() {
		return 2 * s.Failures
	}
	return 2*s.Failures + 2
}

// RateUpper returns the one-sided upper confidence bound on the failure rate:
//
//	chisq_quantile(DegreesOfFreedom, confidence) / (2·TotalTime)
//
// Its coverage is s.Plan.Coverage().
func (s Sample) RateUpper(confidence exact.Value) exact.Real {
	if err := s.Validate(); err != nil {
		return failing(err)
	}
	return over(gammaQuantile(s.DegreesOfFreedom()/2, confidence), s.TotalTime)
}

// RateLower returns the one-sided lower confidence bound on the failure rate,
// which is 0 if no unit failed:
//
//	chisq_quantile(2·Failures, 1 - confidence) / (2·TotalTime)
func (s Sample) RateLower(confidence exact.Value) exact.Real {
	if err := errors.Join(s.Validate(), checkConfidence(confidence)); err != nil {
		return failing(err)
	}
	if s.Failures == 0 {
		return exact.Value{}.Real()
	}
	return over(gammaQuantile(s.Failures, rationals.Sub(integer(1), confidence)), s.TotalTime)
}

// MTBFLower returns the one-sided lower confidence bound on the mean life.
func (s Sample) MTBFLower(confidence exact.Value) exact.Real {
	return MeanLife(s.RateUpper(confidence))
}

// MTBFUpper returns the one-sided upper confidence bound on the mean life.
func (s Sample) MTBFUpper(confidence exact.Value) exact.Real {
	return MeanLife(s.RateLower(confidence))
}

// ReliabilityMLE returns the maximum-likelihood chance that a unit outlives t.
func (s Sample) ReliabilityMLE(t exact.Value) exact.Real { return Reliability(s.Rate(), t) }

// ReliabilityLower returns the one-sided lower confidence bound on that chance.
func (s Sample) ReliabilityLower(t, confidence exact.Value) exact.Real {
	return Reliability(s.RateUpper(confidence), t)
}

// ReliabilityMVUE returns the minimum-variance unbiased estimate of that chance.
// With r failures in total time T it is
//
//	(1 - t/T)₊^(r-1)   if the test ended at a failure
//	(1 - t/T)^r        with Replacement, where r is a Poisson count, for t ≤ T
//
// Other plans give [ErrNoEstimate].
func (s Sample) ReliabilityMVUE(t exact.Value) exact.Real {
	if err := errors.Join(s.Validate(), checkMission(t)); err != nil {
		return failing(err)
	}
	switch {
	case s.Plan.endsAtFailure():
		return combinatorics.ExpMVUE(s.Failures, s.TotalTime, t)
	case s.Plan != Replacement:
		return noEstimate("it needs a test that ends at a failure, or one with replacement")
	case compare(t, s.TotalTime) > 0:
		return noEstimate("the mission is longer than the total time on test")
	}
	return func(_ context.Context, a exact.Arith) (exact.Value, error) {
		return a.PowInt(a.Sub(integer(1), a.Div(t, s.TotalTime)), s.Failures), nil
	}
}

// SystemMVUE returns the minimum-variance unbiased estimate of the chance that
// a system of such units outlives t (Park and Kim). It may lie outside [0, 1] if
// the system has more units than the test had failures.
func (s Sample) SystemMVUE(system System, t exact.Value) exact.Real {
	if err := errors.Join(s.Validate(), checkMission(t), system.Validate()); err != nil {
		return failing(err)
	}
	if s.Plan.endsAtFailure() && system.N == s.Failures {
		return combinatorics.KofNMVUE(system.N, system.K, s.TotalTime, t)
	}
	return system.unbiased(func(j int64) exact.Real { return s.ReliabilityMVUE(rationals.Mul(t, integer(j))) })
}
