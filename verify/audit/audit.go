package audit

import (
	"context"
	"errors"
	"math/big"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/verify/formula"
)

// DefaultMaxULPs is the error above which a point fails, unless another is chosen.
const DefaultMaxULPs = 1024

// Options are the choices in an audit. The zero value audits float64.
type Options struct {
	Format exact.Format
	// MaxULPs is the error above which a point fails. Nil means DefaultMaxULPs.
	MaxULPs *big.Rat
	// Seed decides random ranges and searches.
	Seed uint64
	// Budget is the most points that a search tries. Zero means 4,096, or 100
	// for each point of the ranges that are not searched if that is more.
	Budget int64
	// RemedyPoints is the most points on which remedies are measured. Zero means
	// as many as a fixed amount of work allows, up to 16,384.
	RemedyPoints int64
	// Against, if not nil, is a rewrite to measure and to compare with the formula.
	Against *formula.Formula
	// Progress, if not nil, is called from one goroutine as points are measured.
	Progress func(done, total int64)
}

func (o Options) validate() error {
	switch {
	case o.Format != exact.Binary64 && o.Format != exact.Binary32:
		return errors.New("unknown float format")
	case o.MaxULPs != nil && o.MaxULPs.Sign() < 0:
		return errors.New("the limit on ulps must not be negative")
	case o.Budget < 0 || o.RemedyPoints < 0:
		return errors.New("a number of points must not be negative")
	}
	return nil
}

// Run audits f on ranges written as for [formula.Formula.Grid]. A range with no
// count, such as "x=0:50", is an interval to search.
//
// Points outside the formula's domain, and points whose error cannot be settled,
// are counted in the report. If that leaves none, Run returns the reason as its error.
func Run(ctx context.Context, f *formula.Formula, ranges []string, opts Options) (*Report, error) {
	s, err := parse(ctx, f, ranges, opts)
	if err != nil {
		return nil, err
	}
	return s.audit(ctx)
}

func (s *subject) audit(ctx context.Context) (*Report, error) {
	t := newTally(s)
	if err := s.explore(ctx, t); err != nil {
		return nil, err
	}
	if err := t.nothingMeasured(); err != nil {
		return nil, err
	}
	r := t.report()
	for _, step := range []func(context.Context, *tally, *Report) error{s.describe, s.explain, s.remedy, s.compare} {
		if err := step(ctx, t, r); err != nil {
			return nil, err
		}
	}
	return r, nil
}

// describe fills in the points that the report quotes.
func (s *subject) describe(ctx context.Context, t *tally, r *Report) (err error) {
	if r.Worst, err = s.point(ctx, t.worst[0]); err != nil || t.firstFailure == nil {
		return err
	}
	first, err := s.point(ctx, t.firstFailure)
	r.FirstFailure = &first
	return err
}

// explain fills in the blame and the condition numbers.
func (s *subject) explain(ctx context.Context, t *tally, r *Report) (err error) {
	worst := t.worst[0]
	traced, err := s.trace(ctx, worst)
	if err != nil {
		return err
	}
	sharp := *worst // a NaN is judged by the vaguest true value
	sharp.truth = reference{value: r.Worst.Reference}
	if r.Condition, err = s.condition(ctx, &sharp); err != nil {
		return err
	}
	r.Blame, r.Condition.Sum = s.blame(traced.culprit), traced.sumCondition
	if r.Frontier != nil && t.frontier().decisive() == worst && r.Blame != nil {
		r.Frontier.Cause = r.Blame.Cause
	} else if r.Frontier != nil {
		if r.Frontier.Cause, err = s.cause(ctx, t.frontier().decisive()); err != nil {
			return err
		}
	}
	r.Culprits, err = s.culprits(ctx, t.ordered())
	return err
}
