package combinatorics

import (
	"github.com/exactcheck/exactcheck/combinatorics/internal/altsum"
	"github.com/exactcheck/exactcheck/combinatorics/internal/saddle"
	"github.com/exactcheck/exactcheck/combinatorics/internal/work"
	"github.com/exactcheck/exactcheck/exact"
)

// BainWeeksPDF returns the density at s of the total of n exponential lifetimes
// of rate lambda, each truncated at A = limit:
//
//	(λ/(1 - e^(-λA)))^n e^(-λs) Σ (-1)^k C(n,k) (s - kA)₊^(n-1) / (n-1)!    (Bain and Weeks 1964)
//
// It needs n ≥ 1, lambda > 0 and limit > 0.
func BainWeeksPDF(n int64, lambda, limit, s exact.Value) exact.Real {
	return bainWeeks("bainweeks_pdf", saddle.Density, n, lambda, limit, s)
}

// BainWeeksCDF returns the probability that the total of [BainWeeksPDF] is at most s.
func BainWeeksCDF(n int64, lambda, limit, s exact.Value) exact.Real {
	return bainWeeks("bainweeks_cdf", saddle.Lower, n, lambda, limit, s)
}

// BainWeeksSF returns 1 - [BainWeeksCDF], however small that is.
func BainWeeksSF(n int64, lambda, limit, s exact.Value) exact.Real {
	return bainWeeks("bainweeks_sf", saddle.Upper, n, lambda, limit, s)
}

func bainWeeks(name string, part saddle.Part, n int64, lambda, limit, s exact.Value) exact.Real {
	return define(name, func(c *calc) exact.Value {
		// In units of the limit, a lifetime has density proportional to e^(-rate·u) on (0, 1).
		rate, x := c.mul(lambda, limit), c.div(s, limit)
		c.a.WantExact = false
		if part == saddle.Density {
			return c.div(c.tiltedDensity(n, rate, x), limit)
		}
		return c.tiltedTail(part, n, rate, x)
	}, atLeast("n", n, 1), positive("lambda", lambda), positive("A", limit), finite("s", s))
}

func (c *calc) tiltedDensity(n int64, rate, x exact.Value) exact.Value {
	uniform := c.irwinHall(saddle.Density, n, x)
	if uniform.IsZero() {
		return zero
	}
	c.a.Prec += work.BitLen(n)
	factor := c.pow(c.div(rate, c.rise(rate)), n)
	return c.mul(c.mul(factor, uniform), c.exp(c.mul(rate, x).Neg()))
}

// steep is a rate at which e^-rate is far below the range of a ball.
var steep = exact.FromFloat64(0x1p70)

func (c *calc) tiltedTail(part saddle.Part, n int64, rate, x exact.Value) exact.Value {
	rest := c.sub(exact.FromInt64(n), x)
	switch sign, _ := rate.Cmp(steep); {
	case !c.less(zero, x):
		return indicator(part == saddle.Upper)
	case !c.less(zero, rest):
		return indicator(part == saddle.Lower)
	case sign > 0:
		// Truncation moves a probability by at most the chance, n·e^-rate, that it touches
		// some lifetime. So a nearer limit will do, which keeps the plan within float64.
		tail := c.tiltedTail(part, n, steep, c.div(c.mul(rate, x), steep))
		return exact.FromBall(tail.Ball(c.a.Prec).Widen(unit.Ldexp(-exact.MaxExp)))
	}
	if side, _ := x.Cmp(rest); side > 0 {
		// Mirroring the lifetimes negates the rate.
		x, rate, part = rest, rate.Neg(), part.Mirror()
	}
	sum := altsum.Tilted{N: n, Rate: rate, X: x}
	return c.run(saddle.Uniforms(c.ctx, c.a.Prec, part, n, rate, x), sum.Tail(c.ctx, c.a.Prec, part == saddle.Upper))
}
