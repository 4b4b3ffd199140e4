package main

import (
	"fmt"

	"github.com/exactcheck/exactcheck/combinatorics/lifetest"
	"github.com/exactcheck/exactcheck/exact"
)

const (
	mleLabel  = "maximum likelihood"
	mvueLabel = "unbiased (MVUE)"
	planGiven = "given by --plan"
)

// planReasons says what in the data suggests each plan.
var planReasons = map[lifetest.Plan]string{
	lifetest.Complete:          "assumed, since every unit failed",
	lifetest.FailureTerminated: "assumed, since every survivor left at the last failure (Type II)",
	lifetest.TimeTerminated:    "assumed, since every survivor left at one time after the last failure (Type I)",
	lifetest.MultiplyCensored:  "assumed, since survivors left while the test went on",
}

func (r *lifeRun) oneSample() error {
	s, err := lifetest.Summarize(r.ctx, r.data[0])
	if err != nil {
		return inFile(r.file, err)
	}
	switch r.report.PlanReason = planReasons[s.Plan]; {
	case r.plan != nil:
		if *r.plan == lifetest.FailureTerminated && s.Plan == lifetest.TimeTerminated || *r.plan == lifetest.TimeTerminated && s.Plan == lifetest.MultiplyCensored {
			r.warn("the data look %s, but --plan says %s", s.Plan, *r.plan)
		}
		s.Plan, r.report.PlanReason = *r.plan, planGiven
	case r.stop != nil && s.Plan != lifetest.MultiplyCensored:
		s.Plan, r.report.PlanReason = lifetest.TimeTerminated, "given by --stop"
	case s.Failures == 0:
		r.report.PlanReason = "assumed, since no unit failed"
	}
	return r.exponential(s)
}

func (r *lifeRun) fromTotals() error {
	s := lifetest.Sample{Plan: lifetest.TimeTerminated, Failures: r.failures, TotalTime: *r.totalTime}
	r.report.PlanReason = "assumed, as the more cautious; totals do not show the plan (--plan)"
	if r.plan != nil {
		s.Plan, r.report.PlanReason = *r.plan, planGiven
	}
	return r.exponential(s)
}

func (r *lifeRun) exponential(s lifetest.Sample) error {
	if err := s.Validate(); err != nil {
		return err
	}
	r.report.Model, r.report.Plan = "exponential", s.Plan.String()
	r.totals(s.Units, s.Failures, s.TotalTime)
	c, level := r.level()
	coverage := s.Plan.Coverage()
	lower, upper := level+" lower bound", ""
	r.report.footer = []string{fmt.Sprintf("Bounds are one-sided, from chi-square with %d degrees of freedom.", s.DegreesOfFreedom())}
	if r.twoSided {
		lower, upper = level+" interval, from", level+" interval, to"
		r.report.footer = []string{fmt.Sprintf("Intervals are equal-tailed, from chi-square with %d and %d degrees of freedom.", s.DegreesOfFreedom(), 2*s.Failures)}
	}
	// bounds adds one bound, or two.
	bounds := func(name string, least, most exact.Real) {
		if r.bound(name+"_lower", lower, least, coverage); r.twoSided {
			r.bound(name+"_upper", upper, most, coverage)
		}
	}

	worst, best := remembered(s.RateUpper(c)), remembered(s.RateLower(c))
	r.section("MTBF")
	r.estimate("mtbf", mleLabel, s.MTBF())
	bounds("mtbf", lifetest.MeanLife(worst), lifetest.MeanLife(best))
	r.rateCurve(mleLabel, s.Rate(), false)
	r.curves = append(r.curves, lifeCurve{name: mvueLabel, at: s.ReliabilityMVUE})
	if r.rateCurve(lower, worst, true); r.twoSided {
		r.rateCurve(upper, best, true)
	}
	t, ok := r.mission()
	if !ok {
		return nil
	}
	least, most := lifetest.Reliability(worst, t), lifetest.Reliability(best, t)
	r.estimate("reliability_mle", mleLabel, s.ReliabilityMLE(t))
	r.estimate("reliability_mvue", mvueLabel, s.ReliabilityMVUE(t))
	bounds("reliability", least, most)
	if r.system != nil {
		r.systemSection()
		r.estimate("system_reliability_mle", mleLabel, r.system.Reliability(s.ReliabilityMLE(t)))
		r.systemMVUE(s.SystemMVUE(*r.system, t))
		bounds("system_reliability", r.system.Reliability(least), r.system.Reliability(most))
	}
	if r.pretest.guess != nil {
		return r.pretestSection(s, t)
	}
	return nil
}

func (r *lifeRun) truncatedLives() error {
	s, err := lifetest.SummarizeTruncated(r.ctx, r.data[0])
	if err != nil {
		return inFile(r.file, err)
	}
	// Any survivors ran until the last failure.
	all := lifetest.Sample{Units: s.Units, Failures: s.Failures, TotalTime: lifeArith.Add(s.Rest, lifeArith.Mul(s.Last, exact.FromInt64(s.Units-s.Failures+1)))}
	if s.Failures < s.Units {
		all.Plan = lifetest.FailureTerminated
	}
	r.report.Model = "exponential, truncated at an unknown point"
	r.report.Plan, r.report.PlanReason = all.Plan.String(), planReasons[all.Plan]
	name, label, estimate := "reliability_mvue", mvueLabel, s.ReliabilityMVUE
	if limit := r.truncatedAt; limit != nil {
		if err := s.CheckLimit(*limit); err != nil {
			return inFile(r.file, err)
		}
		r.report.Model = "exponential, truncated at " + limit.Text(30)
		estimate = func(t exact.Value) exact.Real { return s.ReliabilityMVUEGiven(*limit, t) }
	}
	r.totals(all.Units, all.Failures, all.TotalTime)
	r.total("last_failure", s.Last)
	t, _ := r.mission()
	if s.Failures < s.Units {
		r.estimate(name, label, estimate(t))
		name, label, estimate = "reliability_biased", "Omer-Abdulkhalek (biased)", s.ReliabilityBiased
		r.warn("Omer and Abdulkhalek's estimate for a censored sample is biased: it overstates reliability, most of all near and after the last failure, and makes no use of the limit")
	}
	r.estimate(name, label, estimate(t))
	r.curves = []lifeCurve{{name: label, at: estimate}}
	return nil
}

func (r *lifeRun) geometricLives() error {
	g, err := lifetest.SummarizeGeometric(r.ctx, r.data[0], r.firstCycle)
	if err != nil {
		return inFile(r.file, err)
	}
	// cycles converts a time in the file to a lifetime that counts from 0.
	cycles := func(t exact.Value) int64 {
		n, ok := t.Floor().Int64()
		if !ok {
			return -2 // which is out of the domain, as t is
		}
		return n - r.firstCycle
	}
	if r.at != nil && cycles(*r.at) < -1 {
		return fmt.Errorf("--at %s is too many cycles", r.at.Text(6))
	}
	r.report.Model = fmt.Sprintf("geometric, counted from %d (--count-from)", r.firstCycle)
	r.report.Plan, r.report.PlanReason = lifetest.Complete.String(), planReasons[lifetest.Complete]
	r.totals(g.Units, g.Units, exact.FromInt64(g.Total+r.firstCycle*g.Units))
	r.section("Chance of surviving one cycle")
	r.estimate("survival_per_cycle", mleLabel, g.Survival())
	r.curves = []lifeCurve{
		{name: mleLabel, at: func(t exact.Value) exact.Real { return g.ReliabilityMLE(cycles(t)) }},
		{name: mvueLabel, at: func(t exact.Value) exact.Real { return g.ReliabilityMVUE(cycles(t)) }},
	}
	t, ok := r.mission()
	if !ok {
		return nil
	}
	r.report.footer = []string{"Reliability is the chance that a lifetime exceeds " + r.report.At + "."}
	r.estimate("reliability_mle", mleLabel, g.ReliabilityMLE(cycles(t)))
	r.estimate("reliability_mvue", mvueLabel, g.ReliabilityMVUE(cycles(t)))
	if r.system != nil {
		r.systemSection()
		r.estimate("system_reliability_mle", mleLabel, r.system.Reliability(g.ReliabilityMLE(cycles(t))))
		r.systemMVUE(g.SystemMVUE(*r.system, cycles(t)))
	}
	return nil
}
