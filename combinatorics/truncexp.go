package combinatorics

import (
	"github.com/exactcheck/exactcheck/combinatorics/internal/saddle"
	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/special"
)

// TruncExpPDF returns the density at x of an exponential lifetime of rate lambda,
// truncated at limit: λe^(-λx)/(1 - e^(-λ·limit)) for 0 ≤ x ≤ limit.
// It needs lambda > 0 and limit > 0. Errors call the limit A, as the papers do.
func TruncExpPDF(lambda, limit, x exact.Value) exact.Real {
	return truncExp("truncexp_pdf", saddle.Density, lambda, limit, x)
}

// TruncExpCDF returns the probability that the lifetime of [TruncExpPDF] is at most x.
func TruncExpCDF(lambda, limit, x exact.Value) exact.Real {
	return truncExp("truncexp_cdf", saddle.Lower, lambda, limit, x)
}

// TruncExpSF returns 1 - [TruncExpCDF], however small that is.
func TruncExpSF(lambda, limit, x exact.Value) exact.Real {
	return truncExp("truncexp_sf", saddle.Upper, lambda, limit, x)
}

// TruncExpQuantile returns the x in [0, limit] at which [TruncExpCDF] is p. It needs 0 ≤ p ≤ 1.
func TruncExpQuantile(lambda, limit, p exact.Value) exact.Real {
	return define("truncexp_quantile", func(c *calc) exact.Value {
		if rest := c.sub(one, p); p.IsZero() || rest.IsZero() {
			return c.mul(p, limit)
		}
		rate := c.mul(lambda, limit)
		if drop := c.mul(p, c.rise(rate)); drop.Approx() < 0.5 {
			return c.div(c.transcendental(special.Stoppable.Log1p, drop.Neg()), lambda).Neg()
		}
		rest := c.add(c.sub(one, p), c.mul(p, c.exp(rate.Neg())))
		return c.div(c.transcendental(special.Stoppable.Log, rest), lambda).Neg()
	}, positive("lambda", lambda), positive("A", limit), probability(p))
}

func truncExp(name string, part saddle.Part, lambda, limit, x exact.Value) exact.Real {
	return define(name, func(c *calc) exact.Value { return c.truncExp(part, lambda, limit, x) },
		positive("lambda", lambda), positive("A", limit), finite("x", x))
}

func (c *calc) truncExp(part saddle.Part, lambda, limit, x exact.Value) exact.Value {
	var mass exact.Value
	switch {
	case part == saddle.Density && (c.less(x, zero) || c.less(limit, x)):
		return zero
	case part == saddle.Density:
		mass = c.mul(lambda, c.exp(c.mul(lambda, x).Neg()))
	case !c.less(zero, x):
		return indicator(part == saddle.Upper)
	case !c.less(x, limit):
		return indicator(part == saddle.Lower)
	case part == saddle.Lower:
		mass = c.rise(c.mul(lambda, x))
	default:
		mass = c.mul(c.exp(c.mul(lambda, x).Neg()), c.rise(c.mul(lambda, c.sub(limit, x))))
	}
	return c.div(mass, c.rise(c.mul(lambda, limit)))
}
