package saddle

import (
	"context"
	"math"

	"github.com/exactcheck/exactcheck/combinatorics/internal/work"
	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/special"
)

// surjections is the measure on the integers whose masses are the coefficients
// of (e^z - 1)^k, at n. With z = e^-s it has ψ(s) = s(n - k) + k·log φ(-z). The line
// is then a circle about z = 0, and the nodes end at y = π.
type surjections struct{ n, k int64 }

// Surjections returns the route to the number of maps from n things onto k,
// divided by k^n if share is set and by k! if not. It needs 1 ≤ k ≤ n.
func Surjections(ctx context.Context, prec uint, n, k int64, share bool) work.Route {
	l := surjections{n, k}
	if n == k || n/k > 1e4 {
		return work.Route{} // one term, or the first few, settle these
	}
	return l.problem(ctx, prec, share).route(ctx, prec)
}

func (l surjections) problem(ctx context.Context, prec uint, share bool) *problem {
	n, k, r := l.n, l.k, l.radius()
	offset := func(prec uint) exact.Ball {
		wide := prec + work.BitLen(n) + 8
		divisor := special.Log(exact.BallFromInt64(k), wide).MulInt64(n, wide)
		if !share {
			divisor = logFactorial(ctx, k, wide)
		}
		return divisor.Sub(logFactorial(ctx, n, wide), wide)
	}
	wide := float64(prec + 3*work.BitLen(n) + 32)
	return &problem{
		law: l, offset: offset, lattice: true, saddle: -math.Log(r),
		sigma:    math.Sqrt(float64(k) * r * (tiltedMean(-r) + r*tiltedVariance(r))),
		nodeCost: (10*float64(work.BitLen(k)) + 80 + 20*math.Sqrt(wide)) * work.BallCost(wide),
	}
}

// SurjectionsLog2 returns about log₂ of the number of maps from n things onto k, for 1 ≤ k < n.
func SurjectionsLog2(n, k int64) float64 {
	l := surjections{n, k}
	return l.roughPsi(-math.Log(l.radius()))/math.Ln2 + work.Log2Factorial(n) - float64(work.BitLen(n))
}

// logFactorial is indeterminate if it is cancelled or refused.
func logFactorial(ctx context.Context, n int64, prec uint) exact.Ball {
	log, err := special.LogGamma(ctx, exact.BallFromInt64(n+1), prec)
	if err != nil {
		return exact.Indeterminate()
	}
	return log
}

// radius returns z at the saddle point.
func (l surjections) radius() float64 {
	excess := float64(l.n-l.k) / float64(l.k)
	return bisect(excess, 2*excess, func(r float64) bool { return r*tiltedMean(-r) > excess })
}

func (l surjections) roughPsi(t float64) float64 {
	return t*float64(l.n-l.k) + float64(l.k)*roughLogPhi(-math.Exp(-t))
}

func (l surjections) psi(t exact.Ball, prec uint) exact.Ball {
	wide := prec + work.BitLen(l.n) + 24
	log := logPhi(special.Exp(t.Neg(), wide).Neg(), wide)
	return t.MulInt64(l.n-l.k, wide).Add(log.MulInt64(l.k, wide), wide)
}

func (l surjections) line(t exact.Ball, prec uint) func(exact.Ball) complexBall {
	// Two lengths of n go in the power, and one in e^z - 1, since r > 1/n.
	wide := prec + 3*work.BitLen(l.n) + 8
	r := special.Exp(t.Neg(), wide)
	scale := one.Div(special.Expm1(r, wide), wide)
	return func(y exact.Ball) complexBall {
		z := turn(y.Neg(), wide).times(r, wide).exp(wide).plus(one.Neg(), wide)
		return z.times(scale, wide).pow(l.k, wide).mul(turn(y.MulInt64(l.n, wide), prec), prec)
	}
}

// remainder uses |φ(-z)| = |∫ e^(zv) dv| ≤ φ(-Re z), which falls as z = r·e^(-iu) turns
// from y to π. The nodes beyond y, up to π, are fewer than π/h.
func (l surjections) remainder(t, y exact.Ball, _ complexBall) exact.Ball {
	if !y.Less(exact.BallFromInt64(3)) {
		return exact.Indeterminate()
	}
	prec := coarse + work.BitLen(l.n)
	minusR := special.Exp(t.Neg(), prec).Neg()
	drop := logPhi(minusR.Mul(special.Cos(y, prec), prec), prec).Sub(logPhi(minusR, prec), prec)
	return special.Exp(drop.MulInt64(l.k, prec), coarse).Ldexp(2)
}

func (l surjections) roughRemainder(t, y float64) float64 {
	if y > 2.999 {
		return math.Inf(1)
	}
	r := math.Exp(-t)
	return float64(l.k)*(roughLogPhi(-r*math.Cos(y))-roughLogPhi(-r)) + math.Log(4)
}
