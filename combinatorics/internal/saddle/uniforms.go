package saddle

import (
	"context"
	"math"

	"github.com/exactcheck/exactcheck/combinatorics/internal/work"
	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/special"
)

// uniforms is the law of the total of n uniforms on (0, 1), at x. It has
// ψ(s) = sx + n·log φ(s), with φ(s) = (1 - e^-s)/s.
type uniforms struct {
	n      int64
	x      exact.Value
	roughX float64
}

// floatRange bounds the arguments that a plan in float64 can take.
const floatRange = 1e130

// Uniforms returns the route to a part, at x, of the total of n variables on
// (0, 1) with density proportional to e^(-rate·u). The rate has either sign.
// It needs 0 < x, and x not much above n/2.
func Uniforms(ctx context.Context, prec uint, part Part, n int64, rate, x exact.Value) work.Route {
	l := uniforms{n, x, x.Approx()}
	if n < 8 || !(l.roughX > 1/floatRange && math.Abs(rate.Approx()) < floatRange) {
		return work.Route{}
	}
	return l.problem(prec, part, rate).route(ctx, prec)
}

func (l uniforms) problem(prec uint, part Part, rate exact.Value) *problem {
	n := l.n
	t, wide := l.saddle(), float64(prec+2*work.BitLen(n)+32)
	return &problem{
		law: l, part: part, pole: rate, saddle: t, sigma: math.Sqrt(float64(n) * tiltedVariance(t)),
		nodeCost: (10*float64(work.BitLen(n)) + 80 + 12*math.Sqrt(wide)) * work.BallCost(wide),
	}
}

// UniformsLog2 returns about log₂ of the lower tail at x of the total of n
// uniforms, for 1 ≤ x ≤ n/2. The density is within a factor n of it.
func UniformsLog2(n int64, x float64) float64 {
	l := uniforms{n: n, roughX: x}
	return l.roughPsi(l.saddle())/math.Ln2 - float64(work.BitLen(n))
}

func (l uniforms) saddle() float64 {
	share := l.roughX / float64(l.n)
	return bisect(0, 1/share, func(t float64) bool { return tiltedMean(t) < share })
}

// tiltedMean returns the mean of one uniform tilted by t.
func tiltedMean(t float64) float64 {
	if math.Abs(t) < 0.05 {
		return 0.5 - t/12*(1-t*t/60*(1-t*t/42))
	}
	return 1/t - 1/math.Expm1(t)
}

// tiltedVariance returns its variance.
func tiltedVariance(t float64) float64 {
	if math.Abs(t) < 0.05 {
		return (1 - t*t/20) / 12
	}
	s := 2 * math.Sinh(t/2)
	return 1/(t*t) - 1/(s*s)
}

// roughLogPhi returns log φ(t), by φ(-t) = e^t·φ(t) where t is negative.
func roughLogPhi(t float64) float64 {
	a := math.Abs(t)
	if a < 1e-3 {
		return -t/2 + t*t/24*(1-t*t/120)
	}
	return max(-t, 0) + math.Log(-math.Expm1(-a)/a)
}

func phi(t exact.Ball, prec uint) exact.Ball {
	if t.Magnitude() < -int64(prec) {
		// φ(t) is the mean of e^(-tu) over (0, 1), so |φ(t) - 1| ≤ |t| for |t| ≤ 1.
		return one.Widen(t)
	}
	return special.Expm1(t.Neg(), prec).Neg().Div(t, prec)
}

func logPhi(t exact.Ball, prec uint) exact.Ball {
	if sign, _ := t.Sign(); sign < 0 {
		return logPhi(t.Neg(), prec).Sub(t, prec)
	}
	return special.Log(phi(t, prec), prec)
}

func (l uniforms) roughPsi(t float64) float64 { return t*l.roughX + float64(l.n)*roughLogPhi(t) }

func (l uniforms) psi(t exact.Ball, prec uint) exact.Ball {
	wide := prec + work.BitLen(l.n) + integerBits(t) + 8
	return t.Mul(l.x.Ball(wide), wide).Add(logPhi(t, wide).MulInt64(l.n, wide), wide)
}

func (l uniforms) line(t exact.Ball, prec uint) func(exact.Ball) complexBall {
	wide := prec + 2*work.BitLen(l.n) + 8
	a, x := t.Abs(), l.x.Ball(wide)
	sign, _ := t.Sign()
	if sign < 0 {
		// Mirroring the law turns t and x into -t and n - x, and R into its conjugate.
		x = exact.BallFromInt64(l.n).Sub(x, wide)
	}
	fall, rise := special.Exp(a.Neg(), wide), special.Expm1(a.Neg(), wide).Neg()
	scale := one.Div(phi(a, wide), wide)
	return func(y exact.Ball) complexBall {
		// 1 - e^(-a-iy) = (1 - e^-a) + 2e^-a·sin(y/2)·(sin(y/2) + i·cos(y/2)) does not cancel.
		sin, cos := special.SinCos(y.Ldexp(-1), wide)
		z := complexBall{sin, cos}.times(fall.Mul(sin, wide).Ldexp(1), wide).plus(rise, wide)
		z = z.div(complexBall{a, y.Round(wide)}, wide).times(scale, wide).pow(l.n, wide)
		if z = z.mul(turn(y.Mul(x, wide), prec), prec); sign < 0 {
			return z.conj()
		}
		return z
	}
}

// remainder rests on |φ(t+iu)/φ(t)|² = (t² + β·4sin²(u/2))/(t² + u²), where
// β = ((t/2)/sinh(t/2))² ≤ 1. Let ρ²(u) be this with 4 for 4sin²(u/2) from
// u = π on, or throughout unless y < 3. Written as 1 - u²/(t² + u²)·(1 - β·4sin²(u/2)/u²)
// it is seen to fall, and it is at most (t² + 4)/u². So h times the sum over the
// nodes beyond y is at most
//
//	∫ ρ^n du ≤ ρ(y)^(n-2) ∫ (t² + 4)/u² du = ρ(y)^(n-2)·(t² + 4)/y.
func (l uniforms) remainder(t, y exact.Ball, _ complexBall) exact.Ball {
	prec := coarse + work.BitLen(l.n)
	a, chord := t.Abs(), exact.BallFromInt64(2)
	if y.Less(exact.BallFromInt64(3)) {
		chord = special.Sin(y.Ldexp(-1), prec).Ldexp(1)
	}
	root := special.Exp(a.Neg().Ldexp(-1), prec).Div(phi(a, prec), prec) // √β
	square := complexBall{a, root.Mul(chord, prec)}.norm(prec).Div(complexBall{a, y}.norm(prec), prec)
	bound := square.Sqrt(prec).PowInt(l.n-2, coarse)
	return bound.Mul(complexBall{a, exact.BallFromInt64(2)}.norm(coarse), coarse).Div(y, coarse)
}

func (l uniforms) roughRemainder(t, y float64) float64 {
	a, chord := math.Abs(t), 2.0
	if y < 2.999 {
		chord = 2 * math.Sin(y/2)
	}
	chord *= math.Exp(-a/2 - roughLogPhi(a))
	return float64(l.n-2)/2*math.Log1p((chord-y)*(chord+y)/(t*t+y*y)) + math.Log((t*t+4)/y)
}
