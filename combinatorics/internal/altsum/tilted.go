package altsum

import (
	"context"
	"math"

	"github.com/exactcheck/exactcheck/combinatorics/internal/work"
	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/special"
)

// Tilted is the total of N variables on (0, 1) with density proportional to
// e^(-Rate·u), at a point 0 < X < N. The rate has either sign, and is not 0.
type Tilted struct {
	N       int64
	Rate, X exact.Value
}

// Tail returns the route to the probability of at most X, or with upper set of
// more, by the sum of Bain and Weeks:
//
//	Σ (-1)^k C(N,k) z^k P(N, Rate·(X - k)) / (1 - z)^N,  k < X,
//
// where z = e^-Rate, and P(n, t) = e^-t Σ t^j/j! over j ≥ n, for t of either sign.
// It suits an X in the lower half of the support.
func (t Tilted) Tail(ctx context.Context, prec uint, upper bool) work.Route {
	g := Sum{N: t.N, S: t.X, W: exact.FromInt64(1)}.grid()
	n, terms := float64(t.N), float64(g.terms)
	// The room is for the cancellation, and for the integer parts of exponents.
	wide := float64(prec+2*work.BitLen(t.N)+16) + min(1.5*n, 3*terms) + min(max(work.Log2(t.Rate.Ball(64)), 0), 64)
	if limits := exact.LimitsFrom(ctx); tooPrecise(wide, limits) {
		return work.Route{Refusal: limits.Exceeded(exact.LimitPrecision, "the cancellation in the sum")}
	}
	series := min(n, wide)/2 + 2*math.Sqrt(n*wide)
	if fall := math.Log2(n) - work.Log2(t.Rate.Ball(64).Mul(t.X.Ball(64), 64)); fall > 0 {
		series = min(series, wide/fall+1)
	}
	return work.Route{Cost: terms * (100 + 3*series) * work.BallCost(wide), Terms: g.terms, Run: func() (exact.Value, error) {
		// Only a steep law can have a small upper tail here, and then only above its mean.
		rate := t.Rate.Ball(64)
		small := upper && rate.Approx() > 2 && exact.BallFromInt64(t.N).Less(t.X.Ball(64).Mul(rate, 64))
		b, err := t.sum(ctx, g.terms, uint(wide), small)
		if upper && !small {
			b = exact.BallFromInt64(1).Sub(b, uint(wide))
		}
		return exact.FromBall(b), err
	}}
}

// sum has 1 - P for P if upper is set, which brings in the terms with k ≥ X too.
func (t Tilted) sum(ctx context.Context, terms int64, prec uint, upper bool) (exact.Ball, error) {
	factorial, err := factorials(ctx, prec, t.N-1)
	if err != nil {
		return factorial, err
	}
	a, rate := exact.DefaultLimits().Arith(prec), t.Rate.Ball(prec)
	// For a negative rate, top and bottom are divided by z^N, to stay in range.
	var origin exact.Value
	stoppable := special.WithContext(ctx)
	bottom := stoppable.Expm1(rate.Abs().Neg(), prec).Neg()
	if sign, _ := rate.Sign(); sign < 0 {
		origin, bottom = exact.FromInt64(t.N), bottom.Neg()
	}
	zTo := func(u exact.Value) exact.Ball {
		return stoppable.Exp(a.Sub(origin, u).Ball(prec).Mul(rate, prec), prec)
	}
	common := zTo(t.X).Div(factorial, prec)
	sum, weight := exact.Ball{}, exact.BallFromInt64(1)
	for k := range terms {
		length := a.Sub(t.X, exact.FromInt64(k)).Ball(prec)
		series, complement, err := gammaSeries(ctx, t.N, length.Mul(rate, prec), prec)
		if err != nil {
			return series, err
		}
		term := series.Mul(common, prec)
		if complement != upper {
			term = zTo(exact.FromInt64(k)).Sub(term, prec)
		}
		if sign, _ := length.Sign(); sign <= 0 { // P may be cut off to 0
			cut := exact.Ball{}
			if upper {
				cut = zTo(exact.FromInt64(k))
			}
			term = term.Union(cut, prec)
		}
		sum = sum.Add(term.Mul(weight, prec), prec)
		weight = weight.MulInt64(k-t.N, prec).DivInt64(k+1, prec)
	}
	if upper {
		first := weight.Mul(zTo(exact.FromInt64(terms)), prec)
		sum = sum.Add(binomialRest(t.N, terms, first, zTo(exact.FromInt64(1)), prec), prec)
	}
	return sum.Div(bottom.PowInt(t.N, prec), prec), ctx.Err()
}

// binomialRest returns Σ C(n,j) (-z)^j over j ≥ k, given the first term. If the
// ratio of terms starts below 1/2 it stays so, and the terms after any one total less than it.
func binomialRest(n, k int64, term, z exact.Ball, prec uint) exact.Ball {
	if !z.MulInt64(2*(n-k), 64).Less(exact.BallFromInt64(k + 1)) {
		return exact.Indeterminate()
	}
	sum, last := term, min(n, k+int64(prec))
	for ; k < last && term.Magnitude() > sum.Magnitude()-int64(prec); k++ {
		term = term.Mul(z, prec).MulInt64(k-n, prec).DivInt64(k+1, prec)
		sum = sum.Add(term, prec)
	}
	if k < n {
		return sum.Widen(term)
	}
	return sum
}

// gammaSeries returns (n-1)! Σ t^j/j!, over j ≥ n if |t| < n, and otherwise over
// j < n with complement set. Either way it sums from the term next to n outwards.
//
// Upwards, the ratios are below n/(n+1), so the terms after any one total less
// than n times it. Downwards there are fewer than n, and they fall if |t| > n - 1.
func gammaSeries(ctx context.Context, n int64, t exact.Ball, prec uint) (sum exact.Ball, complement bool, err error) {
	complement = !t.Abs().Less(exact.BallFromInt64(n))
	falling := !complement || exact.BallFromInt64(n-1).Less(t.Abs())
	term := exact.BallFromInt64(1)
	for j := int64(1); ; j++ {
		sum = sum.Add(term, prec)
		if rest := term.MulInt64(n, 32); falling && rest.Magnitude() < -int64(prec) || !term.IsFinite() {
			sum = sum.Widen(rest)
			break
		}
		if err := ctx.Err(); err != nil {
			return sum, complement, err
		}
		if complement && j == n {
			break
		}
		if complement {
			term = term.MulInt64(n-j, prec).Div(t, prec)
		} else {
			term = term.Mul(t, prec).DivInt64(n+j, prec)
		}
	}
	if !complement {
		sum = sum.Mul(t, prec).DivInt64(n, prec)
	}
	return sum.Mul(t.PowInt(n-1, prec), prec), complement, nil
}
