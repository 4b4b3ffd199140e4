package combinatorics

import (
	"math"

	"github.com/exactcheck/exactcheck/combinatorics/internal/altsum"
	"github.com/exactcheck/exactcheck/combinatorics/internal/saddle"
	"github.com/exactcheck/exactcheck/combinatorics/internal/work"
	"github.com/exactcheck/exactcheck/exact"
)

// Given their total T, n exponential lifetimes are T times the n spacings between
// uniform points. Each estimate here is a probability or density of those spacings.

// ExpMVUE returns the minimum-variance unbiased estimate of the reliability
// e^(-λx), from n exponential lifetimes that total T = sum:
//
//	(1 - x/T)₊^(n-1)    (Pugh 1963)
//
// It is 1 for x < 0, and needs n ≥ 1 and T > 0.
func ExpMVUE(n int64, sum, x exact.Value) exact.Real {
	return define("exp_mvue", func(c *calc) exact.Value {
		base := c.div(c.sub(sum, x), sum)
		switch sign, known := base.Sign(); {
		case !c.less(zero, x):
			return one
		case !known:
			return c.sum(altsum.Sum{M: n - 1, S: base, W: one})
		case sign <= 0:
			return zero
		}
		return c.pow(base, n-1)
	}, atLeast("n", n, 1), positive("T", sum), finite("x", x))
}

// SurvivorsPMF returns the probability that exactly r of n exponential lifetimes
// exceed x, given that they total T = sum:
//
//	C(n,r) Σ (-1)^s C(n-r,s) (1 - (r+s)x/T)₊^(n-1),  s = 0..n-r    (Kshirsagar and Bhattacharyya)
//
// It needs n ≥ 1 and T > 0.
func SurvivorsPMF(n, r int64, sum, x exact.Value) exact.Real {
	return define("survivors_pmf", func(c *calc) exact.Value { return c.exactlyAbove(n, r, c.div(x, sum)) },
		atLeast("n", n, 1), positive("T", sum), finite("x", x))
}

// KofNMVUE returns the minimum-variance unbiased estimate of the probability that
// at least k of n components outlive x, from n exponential lifetimes that total T = sum:
//
//	Σ (-1)^(j-k) C(j-1,k-1) C(n,j) (1 - jx/T)₊^(n-1),  j = k..n    (Park and Kim)
//
// It needs 1 ≤ k ≤ n and T > 0.
func KofNMVUE(n, k int64, sum, x exact.Value) exact.Real {
	return define("kofn_mvue", func(c *calc) exact.Value { return c.kthLargest(saddle.Upper, n, k, c.div(x, sum)) },
		upToN("k", k, 1, n), count(n), positive("T", sum), finite("x", x))
}

// OrderCDFMVUE returns the minimum-variance unbiased estimate of the distribution
// function at y of the i-th smallest of n exponential lifetimes, which total T = sum.
// It is 1 - [KofNMVUE] with k = n - i + 1, and needs 1 ≤ i ≤ n and T > 0.
func OrderCDFMVUE(n, i int64, sum, y exact.Value) exact.Real {
	return define("order_cdf_mvue", func(c *calc) exact.Value { return c.kthLargest(saddle.Lower, n, n-i+1, c.div(y, sum)) },
		upToN("i", i, 1, n), count(n), positive("T", sum), finite("y", y))
}

// OrderPDFMVUE is like [OrderCDFMVUE] for the density, and needs n ≥ 2:
//
//	n!/((i-1)!(n-i)!) (n-1)/T Σ (-1)^j C(i-1,j) (1 - y(n+j+1-i)/T)₊^(n-2),  j = 0..i-1
func OrderPDFMVUE(n, i int64, sum, y exact.Value) exact.Real {
	return define("order_pdf_mvue", func(c *calc) exact.Value {
		if c.less(y, zero) || !c.less(y, sum) {
			return zero
		}
		// One of the n lifetimes is y, and exactly n - i of the others exceed it.
		rest := c.sub(sum, y)
		each := c.div(c.times(n-1, c.pow(c.div(rest, sum), n-2)), sum)
		return c.mul(c.times(n, each), c.exactlyAbove(n-1, n-i, c.div(y, rest)))
	}, atLeast("n", n, 2), upToN("i", i, 1, n), positive("T", sum), finite("y", y))
}

// FisherGSF returns the probability that the largest of n uniform spacings exceeds g:
//
//	Σ (-1)^(j-1) C(n,j) (1 - jg)₊^(n-1),  j = 1..n    (Fisher 1929)
//
// It needs n ≥ 2.
func FisherGSF(n int64, g exact.Value) exact.Real {
	return define("fisher_g_sf", func(c *calc) exact.Value { return c.kthLargest(saddle.Upper, n, 1, g) },
		atLeast("n", n, 2), finite("g", g))
}

// kthLargest returns a tail, at g, of the k-th largest of n spacings.
func (c *calc) kthLargest(part saddle.Part, n, k int64, g exact.Value) exact.Value {
	if b, ok := blurred(g); ok && n > 1 {
		return c.monotone(func(g exact.Value) exact.Value { return c.kthLargest(part, n, k, g) }, b)
	}
	rest := c.sub(one, c.times(k, g))
	switch {
	case surelyAtMost(rest, zero):
		return indicator(part == saddle.Lower)
	case !c.less(zero, g), k == 1 && surelyAtMost(c.times(n, g), one):
		return indicator(part == saddle.Upper)
	case k == 1 && c.manyAbove(n, g):
		none := c.scaledIrwinHall(n, n-1, one, g)
		if part == saddle.Lower {
			return none
		}
		return c.sub(one, none)
	}
	sum := altsum.Sum{N: n - k, From: k, M: n - 1, S: rest, W: g, Complement: part == saddle.Lower}
	if part == saddle.Lower && float64(k) < expectedAbove(n, g) {
		sum.Log2 = exactlyAboveLog2(n, k-1, g)
	}
	return c.sum(sum, c.rounding(func() work.Route { return saddle.Spacings(c.ctx, c.a.Prec, part, n, k, g) }))
}

// expectedAbove returns about the mean number of spacings above g.
func expectedAbove(n int64, g exact.Value) float64 {
	return float64(n) * math.Exp(float64(n-1)*math.Log1p(-g.Approx()))
}

// exactlyAboveLog2 returns about log₂ of a bound on exactlyAbove that is close for a
// tiny g: each of the n - r differences in its sum is at most g times a derivative.
func exactlyAboveLog2(n, r int64, g exact.Value) float64 {
	derivatives := work.Log2Factorial(n-1) - work.Log2Factorial(max(r-1, 0))
	return min(work.Log2Binomial(n, r)+derivatives+float64(n-r)*work.Log2(g.Ball(64)), 0)
}

// manyAbove reports whether inclusion and exclusion would need many terms to
// round the probability that at most one spacing is above g.
func (c *calc) manyAbove(n int64, g exact.Value) bool {
	return !c.a.WantExact && n > 200 && expectedAbove(n, g) > 40
}

// exactlyAbove returns the probability that exactly r of n spacings exceed g.
func (c *calc) exactlyAbove(n, r int64, g exact.Value) exact.Value {
	switch {
	case r < 0 || r > n:
		return zero
	case r == 0:
		return c.kthLargest(saddle.Lower, n, 1, g)
	case !c.less(zero, g):
		return indicator(r == n)
	}
	rest := c.sub(one, c.times(r, g))
	switch {
	case surelyAtMost(rest, zero):
		return zero
	case r == 1 && c.manyAbove(n, g):
		return c.times(n, c.scaledIrwinHall(n-1, n-1, rest, g))
	}
	ways := c.keep(altsum.Binomial(c.ctx, c.a, n, r))
	sum := altsum.Sum{N: n - r, M: n - 1, S: rest, W: g, Log2: exactlyAboveLog2(n, r, g) - work.Log2Binomial(n, r)}
	return c.mul(ways, c.sum(sum, c.rounding(func() work.Route {
		a := c.a
		return c.betweenTails(n, r, g).Then(func(v exact.Value) (exact.Value, error) { return a.Div(v, ways), nil })
	})))
}

// betweenTails returns the route to exactlyAbove as the difference of two small tails.
func (c *calc) betweenTails(n, r int64, g exact.Value) work.Route {
	a, part, larger, smaller := c.a, saddle.Upper, r, r+1
	if float64(r) < expectedAbove(n, g) {
		part, larger, smaller = saddle.Lower, r+1, r
	}
	a.Prec += work.BitLen(n) / 2
	first, second := saddle.Spacings(c.ctx, a.Prec, part, n, larger, g), saddle.Spacings(c.ctx, a.Prec, part, n, smaller, g)
	if second.Run == nil {
		return second
	}
	first.Cost += second.Cost
	return first.Then(func(x exact.Value) (exact.Value, error) {
		y, err := second.Run()
		return a.Sub(x, y), err
	})
}
