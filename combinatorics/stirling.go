package combinatorics

import (
	"context"
	"math"
	"math/big"

	"github.com/exactcheck/exactcheck/combinatorics/internal/altsum"
	"github.com/exactcheck/exactcheck/combinatorics/internal/saddle"
	"github.com/exactcheck/exactcheck/combinatorics/internal/work"
	"github.com/exactcheck/exactcheck/exact"
)

// Stirling2 returns the number of ways to split n things into k non-empty sets:
//
//	Σ (-1)^(k-j) C(k,j) j^n / k!,  j = 0..k
//
// It needs n ≥ 0 and k ≥ 0.
func Stirling2(n, k int64) exact.Real {
	return define("stirling2", func(c *calc) exact.Value {
		if k >= n || k <= 1 {
			return indicator(k == n || k == 1 && n > 0)
		}
		sum := altsum.Sum{N: k, M: n, Over: k, S: exact.FromInt64(k), W: one}
		sum.Log2 = saddle.SurjectionsLog2(n, k) - work.Log2Factorial(k)
		return c.sum(sum, func() work.Route { return nearDiagonal(c.ctx, n, n-k) },
			c.rounding(func() work.Route { return saddle.Surjections(c.ctx, c.a.Prec, n, k, false) }))
	}, atLeast("n", n, 0), atLeast("k", k, 0))
}

// Occupancy returns the probability that a number of draws, with replacement,
// shows every one of n coupons:
//
//	Σ (-1)^j C(n,j) (1 - j/n)^draws,  j = 0..n
//
// It needs n ≥ 1 and draws ≥ 0.
func Occupancy(n, draws int64) exact.Real {
	return define("occupancy", func(c *calc) exact.Value {
		if draws < n || n == 1 {
			return indicator(draws >= n)
		}
		sum := altsum.Sum{N: n, M: draws, S: one, W: c.ratio(1, n), Log2: -float64(n) / math.Ln2}
		if missed := float64(n) * math.Exp(-float64(draws)/float64(n)); missed < 1 {
			sum.Log2 = 0 // the general estimate is a difference of huge numbers here
		} else if draws > n {
			sum.Log2 = saddle.SurjectionsLog2(draws, n) - float64(draws)*math.Log2(float64(n))
		}
		ctx, a := c.ctx, c.a
		return c.sum(sum, c.rounding(func() work.Route {
			return nearDiagonal(ctx, draws, draws-n).Then(func(partitions exact.Value) (exact.Value, error) {
				orders, err := altsum.Factorial(ctx, a, n)
				return a.Div(a.Mul(partitions, orders), a.PowInt(exact.FromInt64(n), draws)), err
			})
		}), c.rounding(func() work.Route { return saddle.Surjections(ctx, a.Prec, draws, n, true) }))
	}, atLeast("n", n, 1), atLeast("draws", draws, 0))
}

// nearDiagonal returns the route to Stirling2(n, n - d) that suits a small d:
//
//	Σ E(d,j) C(n + d - 1 - j, 2d),  j = 0..d-1,
//
// where E are the second-order Eulerian numbers.
func nearDiagonal(ctx context.Context, n, d int64) work.Route {
	if d == 0 {
		return work.Route{Run: func() (exact.Value, error) { return one, nil }}
	}
	gap := float64(d)
	size := 2 * gap * math.Log2(float64(n))
	cost := gap*gap*(30+gap*math.Log2(gap+1)/100) + gap*(200+work.MulCost(size/2))
	return work.Integer(ctx, size, cost, func() (*big.Int, error) {
		row := make([]big.Int, d)
		row[0].SetInt64(1)
		var sum, product, word big.Int
		for m := int64(2); m <= d; m++ {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			for j := m - 1; j > 0; j-- {
				product.Mul(&row[j-1], word.SetInt64(2*m-1-j))
				row[j].Mul(&row[j], word.SetInt64(j+1)).Add(&row[j], &product)
			}
		}
		choose := altsum.BinomialInt(n+d-1, 2*d)
		for j := range row {
			sum.Add(&sum, product.Mul(&row[j], choose))
			top := n + d - 1 - int64(j)
			choose.Mul(choose, word.SetInt64(top-2*d)).Quo(choose, word.SetInt64(top))
		}
		return &sum, nil
	})
}
