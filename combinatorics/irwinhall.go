package combinatorics

import (
	"math"

	"github.com/exactcheck/exactcheck/combinatorics/internal/altsum"
	"github.com/exactcheck/exactcheck/combinatorics/internal/saddle"
	"github.com/exactcheck/exactcheck/combinatorics/internal/work"
	"github.com/exactcheck/exactcheck/exact"
)

// BoxSum returns the sum that the laws of bounded lifetimes share:
//
//	Σ (-1)^k C(n,k) (s - kw)₊^m,  k = 0..n,
//
// where x₊^m is x^m for x > 0 and otherwise 0. It needs n ≥ 0, m ≥ 0 and w > 0.
func BoxSum(n, m int64, s, w exact.Value) exact.Real {
	return define("boxsum", func(c *calc) exact.Value {
		c.signed = true
		if !c.a.WantExact && n > maxShort && (m == n || m == n-1) {
			return c.scaledIrwinHall(n, m, s, w)
		}
		sum := altsum.Sum{N: n, M: m, S: s, W: w, Log2: math.Inf(1)}
		if m <= n {
			sum.Log2 = work.Log2Factorial(m) + float64(m)*work.Log2(w.Ball(64))
		}
		// n differences annihilate a whole power of lower degree. So the terms that
		// are kept total minus those that are cut off, and the shorter side will do.
		mirror := c.sub(c.times(n, w), s)
		if side, _ := mirror.Cmp(s); side >= 0 || m >= n || m == 0 {
			return c.sum(sum)
		}
		if sum.S = mirror; (n+m)&1 == 0 {
			return c.sum(sum).Neg()
		}
		return c.sum(sum)
	}, atLeast("n", n, 0), atLeast("m", m, 0), finite("s", s), positive("w", w))
}

// scaledIrwinHall returns [BoxSum] for an m of n or n - 1. That is m!·w^m times the
// Irwin-Hall distribution function or density at s/w, which have routes for any n.
func (c *calc) scaledIrwinHall(n, m int64, s, w exact.Value) exact.Value {
	part := saddle.Density
	if m == n {
		part = saddle.Lower
	}
	scale := c.mul(c.keep(altsum.Factorial(c.ctx, c.a, m)), c.pow(w, m))
	return c.mul(scale, c.irwinHall(part, n, c.div(s, w)))
}

// IrwinHallPDF returns the density at x of the total of n uniforms on (0, 1):
//
//	Σ (-1)^k C(n,k) (x - k)₊^(n-1) / (n-1)!,  k = 0..n    (Irwin 1927, Hall 1927)
//
// It needs n ≥ 1. At n = 1 it is 0 at x = 0 and 1 at x = 1.
func IrwinHallPDF(n int64, x exact.Value) exact.Real {
	return irwinHall("irwinhall_pdf", saddle.Density, n, x)
}

// IrwinHallCDF returns the probability that n uniforms on (0, 1) total at most x:
//
//	Σ (-1)^k C(n,k) (x - k)₊^n / n!,  k = 0..n
//
// It needs n ≥ 1.
func IrwinHallCDF(n int64, x exact.Value) exact.Real {
	return irwinHall("irwinhall_cdf", saddle.Lower, n, x)
}

// IrwinHallSF returns 1 - [IrwinHallCDF], however small that is.
func IrwinHallSF(n int64, x exact.Value) exact.Real {
	return irwinHall("irwinhall_sf", saddle.Upper, n, x)
}

func irwinHall(name string, part saddle.Part, n int64, x exact.Value) exact.Real {
	return define(name, func(c *calc) exact.Value { return c.irwinHall(part, n, x) }, atLeast("n", n, 1), finite("x", x))
}

func (c *calc) irwinHall(part saddle.Part, n int64, x exact.Value) exact.Value {
	if v, ok := shortIrwinHall(c.a, part, n, x); ok {
		return v
	}
	rest := c.sub(exact.FromInt64(n), x)
	if b, ok := blurred(x); ok && n > 1 {
		f := func(x exact.Value) exact.Value { return c.irwinHall(part, n, x) }
		// The density rises up to the middle of the support, and then falls.
		if middle := exact.BallFromInt64(n).Ldexp(-1); part == saddle.Density && b.Overlaps(middle) {
			peak := f(exact.FromBall(middle)).Ball(c.a.Prec)
			return exact.FromBall(c.monotone(f, b).Ball(c.a.Prec).Union(peak, c.a.Prec))
		}
		return c.monotone(f, b)
	}
	switch {
	case surelyAtMost(x, zero):
		return indicator(part == saddle.Upper)
	case n == 1 && part == saddle.Density:
		return indicator(c.less(zero, x) && !c.less(rest, zero))
	case surelyAtMost(rest, zero):
		return indicator(part == saddle.Lower)
	}
	switch side, known := x.Cmp(rest); {
	case known && side == 0 && part != saddle.Density:
		return half
	case side > 0:
		x, part = rest, part.Mirror()
	}
	sum := altsum.Sum{N: n, M: n, Over: n, S: x, W: one, Log2: math.Inf(1), Complement: part == saddle.Upper}
	if part == saddle.Density {
		sum.M, sum.Over = n-1, n-1
	}
	if rough := x.Approx(); rough > 1 {
		sum.Log2 = saddle.UniformsLog2(n, rough)
	}
	return c.sum(sum, c.rounding(func() work.Route { return saddle.Uniforms(c.ctx, c.a.Prec, part, n, zero, x) }))
}
