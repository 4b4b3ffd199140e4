package main

import (
	"errors"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/exactcheck/exactcheck/combinatorics/lifetest"
	"github.com/exactcheck/exactcheck/exact"
)

// pretestOptions are the flags of the preliminary-test estimates.
type pretestOptions struct {
	guess, trueMTBF *exact.Value
	alpha           exact.Value
	rule            string
	k               *exact.Value
	paperK          bool
}

var pretestRules = map[string]lifetest.PretestRule{
	"usual": lifetest.UsualRule, "printed": lifetest.PrintedRule, "chiou": lifetest.ChiouRule,
}

func (o *pretestOptions) addFlags(f *pflag.FlagSet) {
	o.alpha, _ = parseLevel("0.05")
	o.rule = "usual"
	f.Func("guess", "also give the preliminary-test estimate for this prior `MTBF`", positiveSetter(&o.guess))
	f.Func("alpha", "with --guess: the `LEVEL` of the preliminary test (default 0.05)", func(s string) (err error) {
		o.alpha, err = parseLevel(s)
		return err
	})
	f.Func("rule", "with --guess: the `RULE`: usual, printed or chiou (default usual)", func(s string) error {
		if _, ok := pretestRules[s]; !ok {
			return errors.New("expected usual, printed or chiou")
		}
		o.rule = s
		return nil
	})
	f.Func("shrinkage", "with --guess: the factor `K`, or paper for that of Al-Hemyari and others (default 1)", func(s string) error {
		if o.paperK = s == "paper"; o.paperK {
			return nil
		}
		return positiveSetter(&o.k)(s)
	})
	f.Func("true-mtbf", "with --guess: give bias and efficiency at this true `MTBF` (default: the estimate)", positiveSetter(&o.trueMTBF))
}

// pretestSection adds the preliminary-test estimate at t, and how such estimates behave.
func (r *lifeRun) pretestSection(s lifetest.Sample, t exact.Value) error {
	o := r.pretest
	p := lifetest.Pretest{Rule: pretestRules[o.rule], Alpha: o.alpha}
	accepted, err := p.Accepts(r.ctx, s, *o.guess)
	if err != nil {
		return fmt.Errorf("--guess: %w", err)
	}
	r.report.Pretest = "rejected"
	if accepted {
		r.report.Pretest = "accepted"
	}
	if p.Rule == lifetest.PrintedRule {
		r.warn("the rule as printed uses the guess just when the data reject it")
	}
	r.section("Preliminary test at level %s: the guess %s is %s", o.alpha.Text(15), o.guess.Text(15), r.report.Pretest)
	if o.paperK {
		p.K = remembered(lifetest.PretestShrinkage(s.Failures, o.alpha))
	} else if o.k != nil {
		p.K = o.k.Real()
	}
	if p.K != nil {
		r.estimate("pretest_k", "shrinkage factor", p.K)
	}
	r.estimate("pretest_reliability", fmt.Sprintf("reliability at %s, %s rule", r.report.At, o.rule), p.Reliability(s, *o.guess, t))
	if t.IsZero() {
		return nil
	}
	theta := lifeArith.Div(s.TotalTime, exact.FromInt64(s.Failures))
	if o.trueMTBF != nil {
		theta = *o.trueMTBF
	}
	r.total("pretest_true_mtbf", theta)
	r.section("That rule, if the true MTBF is %s", theta.Text(6))
	phi, rho := lifeArith.Div(t, theta), lifeArith.Div(*o.guess, theta)
	risk := p.Risk(s.Failures, phi, rho)
	r.irrational("pretest_bias", "bias", risk.Bias)
	r.irrational("pretest_bias_ratio", "bias over reliability", risk.BiasRatio)
	r.irrational("pretest_mse", "mean squared error", risk.MSE)
	r.irrational("pretest_efficiency", "efficiency against the MLE", risk.Efficiency)
	return nil
}
