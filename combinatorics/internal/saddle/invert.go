// Package saddle encloses densities and tails of sums of many variables, at a
// cost that hardly depends on how many. It inverts their Laplace transform by
// the trapezoid rule on a vertical line near the saddle point, where the
// integrand is a narrow bell and nothing cancels.
//
// Floats choose the line, the step and the number of nodes. Every error is
// then bounded in ball arithmetic, so a poor choice gives only a wide result.
package saddle

import (
	"context"
	"math"

	"github.com/exactcheck/exactcheck/combinatorics/internal/work"
	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/special"
)

// A law is a measure ν and a point x, seen through ψ(s) = log ∫ e^(-s(u-x)) dν(u).
// Tilted by t, it is the probability law e^(-t(u-x) - ψ(t)) dν(u).
type law interface {
	// psi returns ψ(t), up to a constant, with an absolute error of about 2^-prec.
	// It is indeterminate unless the integral converges.
	psi(t exact.Ball, prec uint) exact.Ball
	// line returns the function R(y) = e^(ψ(t+iy) - ψ(t)).
	line(t exact.Ball, prec uint) func(y exact.Ball) complexBall
	// remainder bounds h·Σ|R| over the nodes beyond y, for any step h, given last = R(y).
	// A law that serves only for tails may weigh the node at u by y/u.
	remainder(t, y exact.Ball, last complexBall) exact.Ball

	// roughPsi and roughRemainder estimate psi and the logarithm of remainder.
	// They return +Inf where those do not apply.
	roughPsi(t float64) float64
	roughRemainder(t, y float64) float64
}

// A Part is what is wanted of a law at its point.
type Part int

// The parts.
const (
	Density Part = iota
	Lower        // the probability of at most the point
	Upper        // the probability of more
)

// Mirror returns the part that p becomes when the law is reflected.
func (p Part) Mirror() Part { return [...]Part{Density, Upper, Lower}[p] }

// A problem asks for a part of a law, tilted by pole.
type problem struct {
	law
	part Part
	pole exact.Value
	// offset, if not nil, replaces ψ(pole) as the logarithm of a density's divisor.
	offset func(prec uint) exact.Ball
	// lattice says that ν and x are on the integers, and a density is a mass.
	lattice bool
	// saddle is near the minimum of ψ, and sigma near √ψ'' there.
	saddle, sigma float64
	nodeCost      float64
}

// route plans the inversion. It does not apply where the transform decays too slowly.
func (p *problem) route(ctx context.Context, prec uint) work.Route {
	if r := p.nearlyOne(prec); r.Run != nil {
		return r
	}
	plan, ok := p.plan(prec)
	if !ok {
		return work.Route{}
	}
	return work.Route{Cost: float64(plan.nodes+6) * p.nodeCost, Terms: int64(plan.nodes), Run: func() (exact.Value, error) {
		b, err := p.invert(ctx, plan)
		return exact.FromBall(b), err
	}}
}

// nearlyOne is the route for a tail whose complement is below the precision,
// by Chernoff's bound: the tail that t tilts towards is at most e^(ψ(t) - ψ(pole)).
func (p *problem) nearlyOne(prec uint) work.Route {
	pole, t := p.pole.Approx(), exact.BallFromFloat64(p.saddle)
	side, _ := exact.FromBall(t).Cmp(p.pole)
	if p.part == Density || side == 0 || (side > 0) == (p.part == Lower) {
		return work.Route{}
	}
	if p.roughPsi(p.saddle)-p.roughPsi(pole) < -float64(prec+16) {
		return work.Route{Cost: p.nodeCost, Run: func() (exact.Value, error) {
			return exact.FromBall(one.Widen(p.chernoff(t, coarse))), nil
		}}
	}
	return work.Route{}
}

// coarse is the precision of error bounds.
const coarse = 32

// exponent returns ψ(t) - ψ(pole).
func (p *problem) exponent(t exact.Ball, prec uint) exact.Ball {
	if p.offset != nil {
		return subAbsolute(p.psi(t, prec), p.offset(prec), prec)
	}
	return subAbsolute(p.psi(t, prec), p.psi(p.poleBall(prec), prec), prec)
}

// poleBall has enough bits for ψ, whose slope is below 2^64.
func (p *problem) poleBall(prec uint) exact.Ball {
	return p.pole.Ball(prec + 64 + integerBits(p.pole.Ball(coarse)))
}

func (p *problem) chernoff(t exact.Ball, prec uint) exact.Ball {
	return special.Exp(p.exponent(t, prec), prec)
}

// invert applies the trapezoid rule with step h = 2π/P on the line Re s = t.
//
// Let G(t) = e^(ψ(t) - ψ(pole)) and c = t - pole. Let f be the density and
// w(y) = 1; or let w(y) = 1/(c + iy), and f be the lower tail if c > 0 and minus
// the upper tail if c < 0. Poisson's summation formula gives
//
//	G(t)/P · Σ R(kh) w(kh) = Σ e^(-cjP) f(x + jP),  over all integers k and j.
//
// The term j = 0 is the value. The others are bounded in aliases, and the nodes
// that are left out by the law's remainder, with |w(u)| ≤ 1/u for a tail.
func (p *problem) invert(ctx context.Context, plan plan) (exact.Ball, error) {
	prec, t, period := plan.prec, exact.BallFromFloat64(plan.t), exact.BallFromFloat64(plan.period)
	// The nodes enter phases and powers that magnify their error up to 2^128 times.
	step := special.Pi(prec+128).Ldexp(1).Div(period, prec+128)
	c, line := t.Sub(p.poleBall(prec), prec), p.line(t, prec)
	node := func(k int) exact.Ball { return step.MulInt64(int64(k), prec+128) }
	values := make([]complexBall, plan.nodes+1)
	values[0].re = one.Ldexp(-1) // it stands for itself alone, and the rest for conjugate pairs
	err := work.Each(ctx, float64(plan.nodes)*p.nodeCost, plan.nodes, func() func(int) {
		return func(i int) { values[i+1] = line(node(i + 1)) }
	})
	if err != nil {
		return exact.Ball{}, err
	}
	var sum exact.Ball
	for k, v := range values {
		if p.part != Density {
			v = v.div(complexBall{c, node(k)}, prec)
		}
		sum = sum.Add(v.re, prec)
	}
	end := node(plan.nodes)
	rest := p.remainder(t, end, values[plan.nodes]).Div(step, coarse)
	if p.part != Density {
		rest = rest.Div(end, coarse)
	}
	value := sum.Widen(rest).Ldexp(1).Div(period, prec).Mul(p.chernoff(t, prec), prec)
	value = value.Widen(p.aliases(t, plan.below, period, -1)).Widen(p.aliases(t, plan.above, period, +1))
	return p.orient(value, c, prec), nil
}

// orient turns f(x) into the part that was asked for.
func (p *problem) orient(f, c exact.Ball, prec uint) exact.Ball {
	switch sign, _ := c.Sign(); {
	case p.part == Density, sign > 0 && p.part == Lower:
		return f
	case sign > 0:
		return one.Sub(f, prec)
	case sign < 0 && p.part == Upper:
		return f.Neg()
	case sign < 0:
		return one.Add(f, prec)
	}
	return exact.Indeterminate()
}

// aliases bounds the terms with j > 0 by means of a tilt u below t (side -1), or
// those with j < 0 by one above t (side +1). A tilt of NaN stands for the pole.
//
// By Chernoff's bound a tail has |f(x + jP)| ≤ G(u)·e^((u - pole)jP) for any u on
// the side of the pole that t is on. A density has the same bound for any u, times
// the peak of the law tilted by u. So the terms total at most
// G(u)·q/(1 - q), with q = e^(-|t - u|P).
func (p *problem) aliases(t exact.Ball, tilt float64, period exact.Ball, side int) exact.Ball {
	u, factor := exact.BallFromFloat64(tilt), one
	switch {
	case math.IsNaN(tilt):
		u = p.poleBall(coarse)
	case p.part != Density:
		ofT, _ := exact.FromBall(t).Cmp(p.pole)
		if ofU, _ := exact.FromBall(u).Cmp(p.pole); ofU != ofT {
			return exact.Indeterminate()
		}
	case !p.lattice:
		// The only such law is a sum of uniforms. Its peak is at most that of one of
		// them, |u|/(1 - e^-|u|) ≤ 1 + |u|.
		factor = u.Abs().Add(one, coarse)
	}
	if sign, _ := u.Cmp(t); sign != side {
		return exact.Indeterminate()
	}
	decay := special.Expm1(u.Sub(t, 64).Abs().Mul(period, 64), coarse)
	return p.chernoff(u, coarse).Mul(factor, coarse).Div(decay, coarse)
}
