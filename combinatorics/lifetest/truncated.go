package lifetest

import (
	"context"
	"errors"

	"github.com/exactcheck/exactcheck/combinatorics"
	"github.com/exactcheck/exactcheck/exact"
)

// Truncated sums up a test of exponential lifetimes that cannot exceed some
// point A. The test is complete, or stopped at a failure.
type Truncated struct {
	Units, Failures int64
	Last            exact.Value // the latest failure time
	Rest            exact.Value // the total of the other failure times
}

const truncatedModel = "the truncated model"

// SummarizeTruncated needs data whose survivors, if any, all leave at the last failure.
func SummarizeTruncated(ctx context.Context, d Data) (Truncated, error) {
	t, err := d.tally(ctx)
	if err != nil {
		return Truncated{}, err
	}
	if !t.plan().endsAtFailure() {
		return Truncated{}, domain(truncatedModel, "a complete or failure-terminated test", "this one is %s", t.plan())
	}
	return Truncated{Units: t.units, Failures: t.failures, Last: t.lastFailure, Rest: rationals.Sub(t.failedTotal, t.lastFailure)}, nil
}

func (s Truncated) validate(t exact.Value) error {
	if s.Failures < 1 || s.Failures > s.Units || !s.Last.IsRational() || !s.Rest.IsRational() || sign(s.Last) <= 0 {
		return domain(truncatedModel, "1 <= failures <= units, and a last failure after time 0",
			"%d of %d units failed, the last at %s", s.Failures, s.Units, s.Last.Text(15))
	}
	return checkMission(t)
}

// checkSpread refuses the samples of probability 0 on which the estimates for an
// unknown A would have to condition.
func (s Truncated) checkSpread() error {
	switch {
	case s.Failures == 1 || !s.Last.IsRational() || !s.Rest.IsRational():
		return nil
	case s.Rest.IsZero():
		return domain(truncatedModel, "two failure times above 0", "there is one")
	case compare(s.Rest, rationals.Mul(s.Last, integer(s.Failures-1))) == 0:
		return domain(truncatedModel, "failure times that are not all the same", "all are %s", s.Last.Text(15))
	}
	return nil
}

const censoredTruncated = "it needs a complete sample"

// ReliabilityMVUE returns the minimum-variance unbiased estimate of the chance
// that a unit outlives t, where A is unknown; see [combinatorics.TruncMVUE]. A
// censored sample gives [ErrNoEstimate].
func (s Truncated) ReliabilityMVUE(t exact.Value) exact.Real {
	if err := errors.Join(s.validate(t), s.checkSpread()); err != nil {
		return failing(err)
	}
	if s.Failures < s.Units {
		return noEstimate(censoredTruncated)
	}
	return combinatorics.TruncMVUE(s.Units, s.Last, s.Rest, t)
}

// ReliabilityMVUEGiven is like ReliabilityMVUE where A is known (Holla 1967).
func (s Truncated) ReliabilityMVUEGiven(limit, t exact.Value) exact.Real {
	if err := errors.Join(s.validate(t), s.CheckLimit(limit)); err != nil {
		return failing(err)
	}
	if s.Failures < s.Units {
		return noEstimate(censoredTruncated)
	}
	return combinatorics.HollaMVUE(s.Units, limit, rationals.Add(s.Last, s.Rest), t)
}

// CheckLimit reports an *exact.DomainError if the lifetimes cannot have been truncated at limit.
func (s Truncated) CheckLimit(limit exact.Value) error {
	if !limit.IsRational() || compare(s.Last, limit) > 0 {
		return domain(truncatedModel, "no lifetime above the limit", "%s is above %s", s.Last.Text(15), limit.Text(15))
	}
	return nil
}

// ReliabilityBiased returns Omer and Abdulkhalek's estimate for a test stopped at
// a failure. Their paper calls it unbiased, but its mean is too high, by minus
// [combinatorics.OmerType2CDFBias]. It never falls below 1 - (Failures-1)/Units.
func (s Truncated) ReliabilityBiased(t exact.Value) exact.Real {
	if err := errors.Join(s.validate(t), s.checkSpread()); err != nil {
		return failing(err)
	}
	if s.Failures < 2 {
		return noEstimate("the estimate needs two failures")
	}
	return then(combinatorics.OmerType2CDF(s.Units, s.Failures, s.Last, s.Rest, t),
		func(a exact.Arith, f exact.Value) exact.Value { return a.Sub(integer(1), f) })
}
