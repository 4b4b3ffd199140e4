package lifetest

import (
	"context"
	"errors"
	"math/bits"
	"sync/atomic"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/special"
)

// A Risk is how an estimate behaves over all the samples that a test could give.
type Risk struct {
	Bias       exact.Real // the mean of the estimate less the true reliability
	BiasRatio  exact.Real // Bias over the true reliability
	MSE        exact.Real // the mean squared error
	Efficiency exact.Real // the mean squared error of the maximum-likelihood estimate over MSE
}

// Risk returns the behaviour of the estimate for n failures. With θ the true mean life,
// phi is t/θ and rho is guess/θ, so the true reliability is exp(-phi).
func (p Pretest) Risk(n int64, phi, rho exact.Value) Risk {
	measure := p.measurer(n, phi, rho)
	return Risk{
		Bias:      measure(func(r pretestRisk) exact.Value { return r.Sub(r.moment(1), r.truth) }),
		BiasRatio: measure(func(r pretestRisk) exact.Value { return r.Sub(r.Div(r.moment(1), r.truth), integer(1)) }),
		MSE:       measure(func(r pretestRisk) exact.Value { return r.squaredError(r.moment) }),
		Efficiency: measure(func(r pretestRisk) exact.Value {
			mle := func(j int64) exact.Value { return r.expMoment(r.Mul(integer(j*n), phi)) }
			return r.Div(r.squaredError(mle), r.squaredError(r.moment))
		}),
	}
}

// A pretestRisk holds what the moments of an estimate share. Y, the total time over
// θ, follows the gamma law, and the test accepts where lo ≤ Y ≤ hi.
type pretestRisk struct {
	*gammaLaw
	Pretest
	phi, k, lo, hi exact.Value
	truth, guessed exact.Value              // exp(-t/θ) and exp(-t/guess)
	known          map[int64][2]exact.Value // results of dataMoment
}

// measurer returns a function that turns a measure of risk into a number. Measures that
// are asked for in turn at one precision share their quantiles and moments.
func (p Pretest) measurer(n int64, phi, rho exact.Value) func(func(pretestRisk) exact.Value) exact.Real {
	var spare atomic.Pointer[pretestRisk] // owned by whoever takes it out
	return func(measure func(pretestRisk) exact.Value) exact.Real {
		if err := errors.Join(p.validate(n), checkPositive("phi", phi), checkPositive("rho", rho)); err != nil {
			return failing(err)
		}
		return func(ctx context.Context, a exact.Arith) (exact.Value, error) {
			r := spare.Swap(nil)
			if r == nil || r.Prec != workingPrecision(a, n) {
				r = &pretestRisk{gammaLaw: newGammaLaw(ctx, a, n), Pretest: p, phi: phi, known: map[int64][2]exact.Value{}}
				if r.k, r.err = p.shrinkage(ctx, r.Arith); r.err != nil {
					return r.k, r.err
				}
				r.lo, r.hi = r.acceptance(p.Alpha, rho)
				r.truth, r.guessed = r.decay(phi), r.decay(r.Div(phi, rho))
			}
			r.ctx = ctx
			v, err := r.result(measure(*r))
			if err == nil {
				spare.Store(r)
			}
			return v, err
		}
	}
}

func (r pretestRisk) squaredError(moment func(int64) exact.Value) exact.Value {
	return r.Add(moment(2), r.Mul(r.truth, r.Sub(r.truth, r.Mul(integer(2), moment(1)))))
}

// moment returns the mean of the j-th power of the estimate, for j = 1 or 2. In
// each region the estimate is a constant plus a multiple of the data's estimate.
func (r pretestRisk) moment(j int64) (sum exact.Value) {
	for region, accepted := range []bool{true, false} {
		trust := r.trust(accepted, r.k)
		constant, weight := r.Mul(trust, r.guessed), r.Sub(integer(1), trust)
		for i := range j + 1 {
			factor := r.Mul(r.PowInt(constant, j-i), r.PowInt(weight, i))
			if !factor.IsZero() {
				binomial := integer(1 + i*(j-i))
				sum = r.Add(sum, r.Mul(r.Mul(binomial, factor), r.dataMoment(i)[region]))
			}
		}
	}
	return sum
}

// dataMoment returns the parts, on acceptance and on rejection, of the mean of
// the j-th power of the estimate that ignores the guess.
func (r pretestRisk) dataMoment(j int64) [2]exact.Value {
	if parts, ok := r.known[j]; ok {
		return parts
	}
	var all, accepted exact.Value
	switch {
	case j == 0:
		all, accepted = integer(1), r.Sub(r.below(r.hi), r.below(r.lo))
	case r.Rule == ChiouRule:
		all, accepted = r.mvueBeyond(j, integer(0)), r.Sub(r.mvueBeyond(j, r.lo), r.mvueBeyond(j, r.hi))
	default:
		d := r.Div(r.Mul(integer(j*r.n), r.phi), r.k)
		all, accepted = r.expMoment(d), r.Div(r.besselIntegral(r.n, d, r.lo, r.hi), r.gamma)
	}
	r.known[j] = [2]exact.Value{accepted, r.Sub(all, accepted)}
	return r.known[j]
}

// mvueBeyond returns the mean of (1 - phi/Y)₊^(j(n-1)) over Y > y, for j = 1 or 2.
func (r pretestRisk) mvueBeyond(j int64, y exact.Value) exact.Value {
	excess := r.Div(r.Add(r.Sub(y, r.phi), r.Sub(y, r.phi).Abs()), integer(2))
	if side, _ := y.Cmp(r.phi); side < 0 {
		excess = integer(0)
	}
	if j == 1 {
		return r.Mul(r.truth, r.Sub(integer(1), r.below(excess)))
	}
	y = r.Add(r.phi, excess)
	if r.isLarge() && compare(r.phi, integer(r.n/16)) < 0 {
		return r.squareBeyond(y)
	}
	// The binomial theorem leaves Γ(s, y) for s from 2-n to n, and
	// Γ(s+1, y) = s·Γ(s, y) + y^s e^-y leads to them all from Γ(0, y).
	if !r.afford(r.n) {
		return exact.Value{}
	}
	upper := map[int64]exact.Value{0: r.exponentialIntegral(y)}
	decay := r.decay(y)
	for s := int64(0); s < r.n && r.ctx.Err() == nil; s++ {
		upper[s+1] = r.Add(r.Mul(integer(s), upper[s]), r.Mul(r.PowInt(y, s), decay))
		upper[-s-1] = r.Div(r.Sub(r.Mul(r.PowInt(y, -s-1), decay), upper[-s]), integer(s+1))
	}
	sum, coefficient := integer(0), integer(1)
	for i, m := int64(0), 2*r.n-2; i <= m && r.ctx.Err() == nil; i++ {
		sum = r.Add(sum, r.Mul(coefficient, upper[r.n-i]))
		coefficient = r.Div(r.Mul(r.Mul(coefficient, r.phi), integer(i-m)), integer(i+1))
	}
	return r.Div(sum, r.gamma)
}

// squareBeyond returns the mean of (1 - phi/Y)^m over Y > y ≥ phi, for m = 2(n-1), from the
// first terms of its binomial expansion:
//
//	Σ c_i Q(n-i, y),  c_i = C(m, i) (-phi)^i Γ(n-i)/Γ(n)
//
// By Taylor's theorem the terms of (1 - x)^m from the i-th on total at most C(m, i) x^i
// for x in [0, 1], so those of the mean total at most |c_i|.
func (r pretestRisk) squareBeyond(y exact.Value) (sum exact.Value) {
	c, q, step := integer(1), r.Sub(integer(1), r.below(y)), r.density(y, r.n-1)
	for i := int64(0); i < r.n-1 && r.ball(c).Magnitude() > -int64(r.Prec) && r.afford(i) && r.ctx.Err() == nil; i++ {
		s := r.n - i - 1 // Q(s, y) = Q(s+1, y) - y^s e^-y / s!
		sum = r.Add(sum, r.Mul(c, q))
		c = r.Div(r.Mul(r.Mul(c, r.phi), integer(i-2*(r.n-1))), r.Mul(integer(i+1), integer(s)))
		q, step = r.Sub(q, step), r.Div(r.Mul(step, integer(s)), y)
	}
	return exact.FromBall(r.ball(sum).Widen(r.ball(c.Abs())))
}

// A gammaLaw computes with the gamma law of shape n and rate 1. It keeps the first
// error, after which its values mean nothing.
type gammaLaw struct {
	exact.Arith
	ctx   context.Context
	err   error
	n     int64
	gamma exact.Value // Γ(n)
}

// workingPrecision allows for a bias and a mean squared error of order 1/n, which are
// differences of moments near 1, and for the steepness of the law at its quantiles.
func workingPrecision(a exact.Arith, n int64) uint {
	return a.Prec + 16 + 2*uint(bits.Len64(uint64(n)))
}

func newGammaLaw(ctx context.Context, a exact.Arith, n int64) *gammaLaw {
	c := &gammaLaw{Arith: exact.Arith{Prec: workingPrecision(a, n), ExactBits: 1 << 12}, ctx: ctx, n: n}
	c.gamma = c.keep(special.Gamma(ctx, exact.BallFromInt64(n), c.Prec))
	return c
}

func (c *gammaLaw) keep(b exact.Ball, err error) exact.Value {
	if c.err == nil {
		c.err = err
	}
	return exact.FromBall(b)
}

func (c *gammaLaw) result(v exact.Value) (exact.Value, error) {
	if c.err != nil {
		return v, c.err
	}
	return v, c.ctx.Err()
}

// isLarge reports whether it pays to avoid recurrences of n steps.
func (c *gammaLaw) isLarge() bool { return c.n > 20*int64(c.Prec) }

// afford reports whether n steps of a recurrence are within the limit on terms.
func (c *gammaLaw) afford(n int64) bool {
	if limits := exact.LimitsFrom(c.ctx); n > limits.Terms/(100*int64(c.Prec)) {
		c.keep(exact.Ball{}, limits.Exceeded(exact.LimitTerms, "the work for the mean squared error"))
	}
	return c.err == nil
}

func (c *gammaLaw) ball(x exact.Value) exact.Ball { return x.Ball(c.Prec + 16) }

// acceptance returns rho times the alpha/2 and 1 - alpha/2 quantiles.
func (c *gammaLaw) acceptance(alpha, rho exact.Value) (lo, hi exact.Value) {
	n, tail := exact.BallFromInt64(c.n), c.ball(alpha).Ldexp(-1)
	lo = c.Div(c.keep(special.ChiSqQuantile(c.ctx, n.Ldexp(1), tail, c.Prec)), integer(2))
	return c.Mul(rho, lo), c.Mul(rho, c.keep(special.GammaQInv(c.ctx, n, tail, c.Prec)))
}

// below returns P(Y ≤ y), which is 0 for y ≤ 0.
func (c *gammaLaw) below(y exact.Value) exact.Value {
	return c.keep(special.ChiSqCDF(c.ctx, exact.BallFromInt64(c.n).Ldexp(1), c.ball(y).Ldexp(1), c.Prec))
}

// decay returns e^-x.
func (c *gammaLaw) decay(x exact.Value) exact.Value {
	return exact.FromBall(special.WithContext(c.ctx).Exp(c.ball(x).Neg(), c.Prec))
}

// density returns y^m e^-y / Γ(n).
func (c *gammaLaw) density(y exact.Value, m int64) exact.Value {
	return c.Div(c.Mul(c.PowInt(y, m), c.decay(y)), c.gamma)
}

// expMoment returns the mean of exp(-d/Y), which is 2 d^(n/2) K_n(2√d) / Γ(n).
func (c *gammaLaw) expMoment(d exact.Value) exact.Value {
	root := c.ball(d).Sqrt(c.Prec)
	if c.isLarge() {
		// K_n takes n steps, so integrate instead. Below y = 1, the integrand
		// y^(n-1) exp(-y - d/y) is under exp(-d). Beyond far ≥ 2n, the logarithm of the
		// density falls at a rate above 1/2, so that part is under twice the density at far.
		far := c.Mul(integer(16), c.Add(integer(c.n), exact.FromBall(root.Upper())))
		rest := c.Add(c.Div(c.decay(d), c.gamma), c.Mul(integer(2), c.density(far, c.n-1)))
		return exact.FromBall(c.ball(c.Div(c.besselIntegral(c.n, d, integer(1), far), c.gamma)).Widen(c.ball(rest)))
	}
	k := c.keep(special.BesselK(c.ctx, c.n, root.Ldexp(1), c.Prec))
	return c.Div(c.Mul(exact.FromBall(root.PowInt(c.n, c.Prec).Ldexp(1)), k), c.gamma)
}

func (c *gammaLaw) besselIntegral(n int64, d, lo, hi exact.Value) exact.Value {
	return c.keep(special.IncompleteBessel(c.ctx, n, c.ball(d), c.ball(lo), c.ball(hi), c.Prec))
}

// exponentialIntegral returns Γ(0, y). The part beyond y + Prec is below exp(-y - Prec).
func (c *gammaLaw) exponentialIntegral(y exact.Value) exact.Value {
	far := c.Add(y, integer(int64(c.Prec)))
	return exact.FromBall(c.ball(c.besselIntegral(0, integer(0), y, far)).Widen(c.ball(c.decay(far))))
}
