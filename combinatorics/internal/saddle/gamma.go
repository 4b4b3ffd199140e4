package saddle

import (
	"math/big"
	"sync"

	"github.com/exactcheck/exactcheck/combinatorics/internal/work"
	"github.com/exactcheck/exactcheck/exact"
)

// A stirlingSeries computes the logarithm of the gamma function of complex balls.
type stirlingSeries struct {
	coefficients func() []exact.Ball // B(2j)/(2j(2j-1)), for j from 1
}

// newStirlingSeries serves precisions up to about prec. It does no work until it is used.
func newStirlingSeries(prec uint) *stirlingSeries {
	return &stirlingSeries{sync.OnceValue(func() []exact.Ball {
		coefficients := make([]exact.Ball, prec/8+2)
		for i, tangent := range tangentNumbers(len(coefficients)) {
			// B(2j) = (-1)^(j-1)·2j·T(j)/(4^j(4^j - 1)).
			j := int64(i + 1)
			den := one.Ldexp(2*j).Sub(one, prec).MulInt64(2*j-1, prec).Ldexp(2 * j)
			if coefficients[i] = exact.BallFromInt(tangent).Div(den, prec); i&1 == 1 {
				coefficients[i] = coefficients[i].Neg()
			}
		}
		return coefficients
	})}
}

// tangentNumbers returns 1, 2, 16, 272, ... by the recurrence of Knuth and Buckholtz.
func tangentNumbers(n int) []*big.Int {
	t := make([]*big.Int, n)
	t[0] = big.NewInt(1)
	for k := 1; k < n; k++ {
		t[k] = new(big.Int).Mul(t[k-1], big.NewInt(int64(k)))
	}
	var left, factor big.Int
	for k := 1; k < n; k++ {
		for j := k; j < n; j++ {
			left.Mul(t[j-1], factor.SetInt64(int64(j-k)))
			t[j].Mul(t[j], factor.SetInt64(int64(j-k+2))).Add(t[j], &left)
		}
	}
	return t
}

// log returns log Γ(w) - log √(2π), up to a multiple of 2πi, for Re w > 0. Its
// absolute error is about 2^-prec if wide leaves room for the integer part.
//
// The terms of Stirling's series become small enough once Re w ≥ prec/2, to
// which Γ(w) = Γ(w + 1)/w leads.
func (s *stirlingSeries) log(w complexBall, prec, wide uint) complexBall {
	if !(exact.Ball{}).Less(w.re) {
		return complexBall{exact.Indeterminate(), exact.Indeterminate()}
	}
	var sum complexBall
	if shift := uint(max(float64(prec/2)-w.re.Approx(), 0)); shift > 0 {
		// Turning rectangles would cost half a bit a factor; halving keeps the chains short.
		sum = sum.sub(rising(w, int64(shift), wide).log(wide), wide)
		w = w.plus(exact.BallFromInt64(int64(shift)), wide)
	}
	sum = sum.add(w.plus(one.Ldexp(-1).Neg(), wide).mul(w.log(wide), wide).sub(w, wide), wide)
	return sum.add(s.correction(w, prec), wide)
}

// correction returns Σ B(2j)/(2j(2j-1)·w^(2j-1)), for Re w > 0.
//
// The series errs by at most its first omitted term, the j-th, times
// sec(arg(w)/2)^(2j) (Stieltjes), and in the right half-plane that factor is below 2^j.
func (s *stirlingSeries) correction(w complexBall, prec uint) complexBall {
	coefficients, inverseNorm := s.coefficients(), one.Div(w.norm(prec), prec)
	terms, fall := int64(0), work.Log2(inverseNorm)
	for terms < int64(len(coefficients)-1) &&
		float64(coefficients[terms].Magnitude()+terms+1)+(float64(terms)+0.5)*fall > -float64(prec) {
		terms++
	}
	bound := inverseNorm.Round(coarse).Sqrt(coarse).PowInt(2*terms+1, coarse).Mul(coefficients[terms], coarse).Ldexp(terms + 1)
	// Horner's rule in u = 1/w², on a·u + b with real a and b, since u² = 2 Re u·u - |u|².
	inverse := w.conj().times(inverseNorm, prec)
	u := inverse.mul(inverse, prec)
	trace, norm := u.re.Ldexp(1), inverseNorm.Mul(inverseNorm, prec)
	var a, b exact.Ball
	for j := terms - 1; j >= 0; j-- {
		a, b = a.Mul(trace, prec).Add(b, prec), coefficients[j].Sub(a.Mul(norm, prec), prec)
	}
	sum := u.times(a, prec).plus(b, prec).mul(inverse, prec)
	return complexBall{sum.re.Widen(bound), sum.im.Widen(bound)}
}

// rising returns w(w + 1)...(w + n - 1), for n ≥ 1.
func rising(w complexBall, n int64, prec uint) complexBall {
	if n == 1 {
		return w
	}
	return rising(w, n/2, prec).mul(rising(w.plus(exact.BallFromInt64(n/2), prec), n-n/2, prec), prec)
}
