package combinatorics

import (
	"github.com/exactcheck/exactcheck/combinatorics/internal/saddle"
	"github.com/exactcheck/exactcheck/combinatorics/internal/work"
	"github.com/exactcheck/exactcheck/exact"
)

// TruncCondPDF returns the density at v of one of m exponential lifetimes below
// M = limit, given that they total T = sum. With B for [BoxSum], on 0 ≤ v ≤ M it is
//
//	(m-1) B(m-1, m-2, T-v, M) / B(m, m-1, T, M)
//
// whatever the rate. It needs m ≥ 2, M > 0 and 0 < T < mM.
func TruncCondPDF(m int64, limit, sum, v exact.Value) exact.Real {
	return define("trunc_cond_pdf", func(c *calc) exact.Value { return c.conditional(saddle.Density, m, limit, sum, v) },
		atLeast("m", m, 2), positive("M", limit), total("0 < T < m*M", "T", sum, m, limit), finite("v", v))
}

// TruncCondCDF returns the probability that the lifetime of [TruncCondPDF] is at
// most t. It takes m = 1 too.
func TruncCondCDF(m int64, limit, sum, t exact.Value) exact.Real {
	return define("trunc_cond_cdf", func(c *calc) exact.Value { return c.conditional(saddle.Lower, m, limit, sum, t) },
		atLeast("m", m, 1), positive("M", limit), total("0 < T < m*M", "T", sum, m, limit), finite("t", t))
}

// HollaMVUE returns the minimum-variance unbiased estimate of reliability at t,
// from n exponential lifetimes truncated at a known A = limit that total S = sum
// (Holla 1967). It is 1 - [TruncCondCDF], and needs n ≥ 1, A > 0 and 0 < S < nA.
func HollaMVUE(n int64, limit, sum, t exact.Value) exact.Real {
	return define("holla_mvue", func(c *calc) exact.Value { return c.conditional(saddle.Upper, n, limit, sum, t) },
		atLeast("n", n, 1), positive("A", limit), total("0 < S < n*A", "S", sum, n, limit), finite("t", t))
}

// TruncMVUE returns the minimum-variance unbiased estimate of reliability at t,
// from n exponential lifetimes truncated at an unknown point. With M the largest
// lifetime and T the total of the others, it is
//
//	1 - (n-1)/n · TruncCondCDF(n-1, M, T, t)  for t < M,  and 0 for t ≥ M.
//
// This corrects Theorem 2 of Omer and Abdulkhalek; see [OmerCDF]. It needs n ≥ 1,
// M > 0 and 0 < T < (n-1)M, except that T is 0 at n = 1.
func TruncMVUE(n int64, largest, others, t exact.Value) exact.Real {
	possible := total("0 < T < (n - 1)*M", "T", others, n-1, largest)
	if n == 1 {
		possible = ordered("T == 0 at n = 1", "T", true, others, zero, zero)
	}
	return define("trunc_mvue", func(c *calc) exact.Value {
		if below := c.less(t, largest); !below || n == 1 {
			return indicator(below)
		}
		survivors := c.times(n-1, c.conditional(saddle.Upper, n-1, largest, others, t))
		return c.div(c.add(one, survivors), exact.FromInt64(n))
	}, atLeast("n", n, 1), positive("M", largest), possible, finite("t", t))
}

// conditional returns a part, at t, of the law of one of m uniforms on
// (0, limit) given their total.
func (c *calc) conditional(part saddle.Part, m int64, limit, sum, t exact.Value) exact.Value {
	x, u := c.div(sum, limit), c.div(t, limit)
	switch {
	case part == saddle.Density && (c.less(t, zero) || c.less(limit, t)):
		return zero
	case part == saddle.Density:
		joint := c.irwinHall(part, m-1, c.sub(x, u))
		return c.div(joint, c.mul(c.irwinHall(part, m, x), limit))
	case !c.less(zero, t):
		return indicator(part == saddle.Upper)
	case !c.less(t, limit):
		return indicator(part == saddle.Lower)
	case m == 1:
		return indicator(c.less(t, sum) == (part == saddle.Upper))
	}
	rest := c.sub(exact.FromInt64(m), x)
	if side, _ := x.Cmp(rest); side > 0 {
		x, u, part = rest, c.sub(one, u), part.Mirror()
	}
	// The lifetime is below u when the other m - 1 total between x - u and x.
	// Their standard deviation is under √m, which says how much the differences lose.
	narrowest := min(work.Log2(u.Ball(32)), work.Log2(c.sub(one, u).Ball(32)))
	if c.a.Prec += work.BitLen(m) / 2; narrowest < 0 {
		c.a.Prec += uint(min(-narrowest, float64(c.a.Prec)))
	}
	others := func(less exact.Value) exact.Value { return c.irwinHall(saddle.Lower, m-1, c.sub(x, less)) }
	high, middle, low := others(zero), others(u), others(one)
	if middle.IsZero() {
		return indicator(part == saddle.Lower)
	}
	mass := c.sub(high, middle)
	if part == saddle.Upper {
		mass = c.sub(middle, low)
	}
	return c.div(mass, c.sub(high, low))
}
