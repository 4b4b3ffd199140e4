// Package textbook has the sums of package combinatorics as they are printed,
// in float64. They lose every digit at a modest n, and are here to be measured
// against the true values, not to be relied on.
//
// Each is, bit for bit, the float64 reading of its definition in the catalogue:
// evaluated as written, left to right, never fused, with correctly rounded powers,
// binomials and elementary functions. So each gives the same result on every
// machine. Outside its domain a function returns NaN. The time grows with n.
package textbook

import (
	"context"
	"math"
	"math/big"

	"github.com/exactcheck/exactcheck/combinatorics/internal/altsum"
	"github.com/exactcheck/exactcheck/combinatorics/internal/floats"
	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/special"
)

// rounded returns r correctly rounded, or NaN if that cannot be done.
func rounded(r exact.Real) float64 {
	f, err := r.Float64(context.Background())
	if err != nil {
		return math.NaN()
	}
	return f
}

// mul returns x·y rounded, which keeps it from fusing with a sum.
func mul(x, y float64) float64 { return float64(x * y) }

// sum adds term(k) for k from first to last.
func sum(first, last int64, term func(k int64) float64) float64 {
	total := 0.0
	for k := first; k <= last; k++ {
		total += float64(term(k))
	}
	return total
}

// sign returns (-1)^k.
func sign(k int64) float64 { return float64(1 - 2*(k&1)) }

func pow(x float64, n int64) float64 {
	if x == 0 || !floats.Finite(x) || math.Abs(math.Log2(math.Abs(x))*float64(n)) > 2000 {
		return math.Pow(x, float64(n))
	}
	return rounded(func(_ context.Context, a exact.Arith) (exact.Value, error) {
		return a.PowInt(exact.FromFloat64(x), n), nil
	})
}

func pos(x float64, m int64) float64 {
	if x <= 0 {
		return 0
	}
	return pow(x, m)
}

func binom(n, k int64) float64 {
	switch {
	case k < 0 || k > n:
		return 0
	case min(k, n-k) > 1024:
		return math.Inf(1)
	}
	return nearest(altsum.BinomialInt(n, k))
}

func fact(n int64) float64 { return nearest(new(big.Int).MulRange(1, min(n, 200))) }

func nearest(n *big.Int) float64 {
	f, _ := n.Float64()
	return f
}

func elementary(f func(exact.Ball, uint) exact.Ball, x float64) float64 {
	return rounded(func(_ context.Context, a exact.Arith) (exact.Value, error) {
		return exact.FromBall(f(exact.BallFromFloat64(x), a.Prec)), nil
	})
}

// exp needs x ≤ 0.
func exp(x float64) float64 { return elementary(special.Exp, max(x, -800)) }

func log(x float64) float64 {
	if x <= 0 {
		return math.Log(x)
	}
	return elementary(special.Log, x)
}

func gammap(n int64, x float64) float64 {
	return rounded(func(ctx context.Context, a exact.Arith) (exact.Value, error) {
		p, err := special.GammaP(ctx, exact.BallFromInt64(n), exact.BallFromFloat64(x), a.Prec)
		return exact.FromBall(p), err
	})
}
