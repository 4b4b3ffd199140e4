package combinatorics

import (
	"math"
	"math/big"

	"github.com/exactcheck/exactcheck/combinatorics/internal/altsum"
	"github.com/exactcheck/exactcheck/combinatorics/internal/work"
	"github.com/exactcheck/exactcheck/exact"
)

// KofN returns the probability that at least k of n components work, each with
// probability p:
//
//	Σ C(n,j) p^j (1-p)^(n-j),  j = k..n
//
// It is 1 for k ≤ 0 and 0 for k > n, and needs n ≥ 0 and 0 ≤ p ≤ 1.
func KofN(n, k int64, p exact.Value) exact.Real {
	return define("kofn", func(c *calc) exact.Value { return c.binomialTail(n, k, p, c.sub(one, p)) },
		atLeast("n", n, 0), probability(p))
}

// binomialTail takes q = 1 - p, which its caller may know more accurately.
func (c *calc) binomialTail(n, k int64, p, q exact.Value) exact.Value {
	switch {
	case k <= 0 || k > n:
		return indicator(k <= 0)
	case p.IsZero() || q.IsZero():
		return indicator(q.IsZero())
	}
	if sign, known := p.Cmp(q); known && sign == 0 && 2*k == n+1 {
		return half
	}
	tail := altsum.BinomialTail{N: n, K: k, P: p, Q: q}
	exactly := tail.Exactly(c.ctx, c.a)
	if c.a.WantExact {
		return c.run(exactly)
	}
	return c.run(exactly, tail.Enclose(c.ctx, c.a.Prec))
}

// KofNGeomMVUE is like [KofNMVUE] for geometric lifetimes that count from 0 and
// total T = sum. A component works if its lifetime exceeds x. With m = j(x+1), it is
//
//	Σ (-1)^(j-k) C(j-1,k-1) C(n,j) C(T-m+n-1, n-1) / C(T+n-1, n-1),  j = k..n, m ≤ T
//
// (Park and Kim, corrected). It is 1 for x < 0, and needs 1 ≤ k ≤ n and T ≥ 0.
func KofNGeomMVUE(n, k, sum, x int64) exact.Real {
	return define("kofn_geom_mvue", func(c *calc) exact.Value {
		if x < 0 || x >= sum || sum/(x+1) < k {
			return indicator(x < 0)
		}
		return c.run(c.geometric(n, k, sum, x+1))
	}, upToN("k", k, 1, n), count(n), atLeast("T", sum, 0))
}

// geometric sums over the samples in which j given lifetimes are at least step.
func (c *calc) geometric(n, k, sum, step int64) work.Route {
	ctx, a, top := c.ctx, c.a, sum+n-1
	size := work.Log2Binomial(top, n-1)
	if 2*size > float64(exact.LimitsFrom(ctx).Bits) {
		return work.TooLarge(ctx)
	}
	// C(u - step, n - 1)/C(u, n - 1) is a ratio of two runs of short factors.
	terms, short, long := min(n, sum/step)-k+1, min(step, n-1), max(step, n-1)
	weight := min(2*float64(n), float64(k+terms)*math.Log2(float64(n)))
	cost := altsum.ByRatiosCost(terms, size+weight, float64(short+2)*math.Log2(float64(top))) +
		2*altsum.BinomialCost(top, n-1) + altsum.BinomialCost(n, k)
	if a.WantExact {
		cost += work.GCDCost(size)
	}
	return work.Route{Cost: cost, Terms: terms, Run: func() (exact.Value, error) {
		first := altsum.BinomialInt(n, k)
		first.Mul(first, altsum.BinomialInt(top-k*step, n-1))
		num, err := altsum.ByRatios(ctx, first, terms, func(i int64, num, den *big.Int) {
			j := k + i
			u := top - j*step
			num.MulRange(u-long-short+1, u-long).Mul(num, big.NewInt(j)).Mul(num, big.NewInt(j-n))
			den.MulRange(u-short+1, u).Mul(den, big.NewInt(i+1)).Mul(den, big.NewInt(j+1))
		})
		if err != nil {
			return zero, err
		}
		den := altsum.BinomialInt(top, n-1)
		return altsum.Quotient(a, num, den, func() *big.Int { return new(big.Int).Set(den) }), nil
	}}
}
