package lifetest

import (
	"context"
	"errors"
	"fmt"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/special"
)

// A PretestRule says what is estimated when a test accepts a guess θ₀ at the
// mean life, and what when it rejects it. θ̂ is the maximum-likelihood mean life.
type PretestRule int

const (
	// UsualRule gives exp(-t/θ₀) on acceptance and exp(-t/(kθ̂)) on rejection.
	UsualRule PretestRule = iota
	// PrintedRule is the other way round, as Al-Hemyari, Al-Saidy and Al-Ali (2013)
	// print it: it uses the guess just when the data contradict it.
	PrintedRule
	// ChiouRule gives k·exp(-t/θ₀) + (1-k)·MVUE on acceptance and the MVUE on
	// rejection (Chiou 1992; with k = 1, Chiou 1987).
	ChiouRule
)

// A Pretest is a preliminary-test estimate of exponential reliability. It first
// tests a guess at the mean life, by the equal-tailed chi-square test.
type Pretest struct {
	Rule  PretestRule
	Alpha exact.Value // the level of the test
	K     exact.Real  // the shrinkage factor, such as [PretestShrinkage]; nil means 1
}

const pretestName = "a preliminary-test estimate"

func (p Pretest) validate(n int64) error {
	switch {
	case p.Rule < UsualRule || p.Rule > ChiouRule:
		return domain(pretestName, "a known rule", "it is %d", int(p.Rule))
	case !p.Alpha.IsRational() || sign(p.Alpha) <= 0 || compare(p.Alpha, integer(1)) >= 0:
		return domain(pretestName, "a rational level alpha between 0 and 1", "alpha = %s", p.Alpha.Text(15))
	case n < 1 || n > 1<<61:
		return domain(pretestName, "from 1 to 2^61 failures", "n = %d", n)
	}
	return nil
}

func checkPositive(name string, x exact.Value) error {
	if !x.IsRational() || sign(x) <= 0 {
		return domain(pretestName, "a rational "+name+" > 0", name+" = %s", x.Text(15))
	}
	return nil
}

// shrinkage returns k, once it is known to be in range.
func (p Pretest) shrinkage(ctx context.Context, a exact.Arith) (exact.Value, error) {
	if p.K == nil {
		return integer(1), nil
	}
	k, err := p.K(ctx, a)
	if err != nil {
		return k, err
	}
	low, lowKnown := k.Sign()
	high, highKnown := k.Cmp(integer(1))
	switch {
	case lowKnown && low <= 0:
		return k, domain(pretestName, "k > 0", "k = %s", k.Text(15))
	case p.Rule == ChiouRule && high > 0:
		return k, domain("Chiou's estimate", "k <= 1", "k = %s", k.Text(15))
	case !lowKnown || p.Rule == ChiouRule && !highKnown:
		return k, fmt.Errorf("whether k is in range is %w", exact.ErrImprecise)
	}
	return k, nil
}

// Accepts reports whether the test accepts guess as the mean life: whether
// 2·TotalTime/guess is between the alpha/2 and 1 - alpha/2 quantiles of
// chi-square with 2·Failures degrees of freedom. The test must have ended at a failure.
func (p Pretest) Accepts(ctx context.Context, s Sample, guess exact.Value) (bool, error) {
	if err := errors.Join(s.Validate(), checkPositive("guess", guess)); err != nil {
		return false, err
	}
	if !s.Plan.endsAtFailure() {
		return false, fmt.Errorf("%w: the preliminary test needs a life test that ended at a failure", ErrNoEstimate)
	}
	if err := p.validate(s.Failures); err != nil {
		return false, err
	}
	for _, tail := range []func(context.Context, exact.Ball, exact.Ball, uint) (exact.Ball, error){special.GammaP, special.GammaQ} {
		margin := exact.Real(func(ctx context.Context, a exact.Arith) (exact.Value, error) {
			y, err := tail(ctx, exact.BallFromInt64(s.Failures), a.Div(s.TotalTime, guess).Ball(a.Prec), a.Prec)
			return a.Sub(exact.FromBall(y.Ldexp(1)), p.Alpha), err
		})
		if side, err := margin.Sign(ctx); err != nil || side < 0 {
			return false, err
		}
	}
	return true, nil
}

// Reliability returns the estimate of the chance that a unit outlives t.
func (p Pretest) Reliability(s Sample, guess, t exact.Value) exact.Real {
	return func(ctx context.Context, a exact.Arith) (exact.Value, error) {
		accepted, err := p.Accepts(ctx, s, guess)
		if err != nil {
			return exact.Value{}, err
		}
		k, err := p.shrinkage(ctx, a)
		if err != nil {
			return k, err
		}
		fromData := s.ReliabilityMVUE(t)
		if p.Rule != ChiouRule {
			fromData = Reliability(over(s.Rate(), k), t)
		}
		data, err := fromData(ctx, a)
		if err != nil {
			return data, err
		}
		guessed, err := Reliability(over(integer(1).Real(), guess), t)(ctx, a)
		return a.Add(a.Mul(p.trust(accepted, k), guessed), a.Mul(a.Sub(integer(1), p.trust(accepted, k)), data)), err
	}
}

// trust returns the weight of the guess in the estimate. The data have the rest.
func (p Pretest) trust(accepted bool, k exact.Value) exact.Value {
	switch {
	case accepted == (p.Rule == PrintedRule):
		return integer(0)
	case p.Rule == ChiouRule:
		return k
	}
	return integer(1)
}

// PretestShrinkage returns the k of Al-Hemyari, Al-Saidy and Al-Ali (2013) for n
// failures: the share of θ̂'s mean squared error that falls where the test
// accepts, when the guess is right.
func PretestShrinkage(n int64, alpha exact.Value) exact.Real {
	p := Pretest{Alpha: alpha}
	if err := p.validate(n); err != nil {
		return failing(err)
	}
	return func(ctx context.Context, a exact.Arith) (exact.Value, error) {
		c := newGammaLaw(ctx, a, n)
		lo, hi := c.acceptance(alpha, integer(1))
		// With g(y) = y^n e^-y / Γ(n), the derivative of (n-1-y)·g(y) is ((y-n)² - n)·g(y)/y.
		edge := func(y exact.Value) exact.Value { return c.Mul(c.Sub(integer(n-1), y), c.density(y, n)) }
		return c.result(c.Add(c.Sub(integer(1), alpha), c.Div(c.Sub(edge(hi), edge(lo)), integer(n))))
	}
}
