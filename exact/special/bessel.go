package special

import (
	"cmp"
	"context"
	"math"
	"sync/atomic"

	"github.com/exactcheck/exactcheck/exact"
)

const besselName = "the Bessel function"

// BesselK returns the modified Bessel function of the second kind, for x > 0.
// The work grows in proportion to |n|.
func BesselK(ctx context.Context, n int64, x exact.Ball, prec uint) (exact.Ball, error) {
	switch {
	case !x.IsFinite():
		return x, nil
	case !positive(x):
		return exact.Indeterminate(), nil
	case !x.IsExact():
		return function(func(ctx context.Context, x exact.Ball, prec uint) (exact.Ball, error) {
			return BesselK(ctx, n, x, prec)
		}).atEnds(ctx, x, prec)
	}
	w := width(prec) + guard + bitLen(n)
	if err := afford(ctx, besselName, 3*math.Abs(float64(n)), w); err != nil {
		return exact.Indeterminate(), err
	}
	// K(k+1) = K(k-1) + (2k/x) K(k) adds positive numbers, so it loses nothing.
	this, next, err := besselK01(ctx, x, w)
	step := two.Div(x, w)
	for k := int64(1); err == nil && k <= max(n, -n); k++ {
		this, next = next, this.Add(next.Mul(step, w).MulInt64(k, w), w)
		err = ctx.Err()
	}
	if err != nil {
		return exact.Indeterminate(), err
	}
	return this.Round(prec), nil
}

// besselK01 returns K₀ and K₁ of an exact x > 0.
func besselK01(ctx context.Context, x exact.Ball, w uint) (k0, k1 exact.Ball, err error) {
	if xf := x.Approx(); xf < 0.36*float64(w+16) {
		// K₀ = S - (log(x/2) + γ) I₀ cancels by e^2x, and I₀K₁ + I₁K₀ = 1/x.
		w += uint(2.9*xf) + guard
		if err := afford(ctx, besselName, besselCost(seriesLength(xf, w), w), w); err != nil {
			return k0, k1, err
		}
		gamma, err := eulerGamma(ctx, w)
		if err != nil {
			return k0, k1, err
		}
		i0, xi1, s, err := besselSums(ctx, x, w)
		k0 = s.Sub(Log(x.Ldexp(-1), w).Add(gamma, w).Mul(i0, w), w)
		return k0, one.Sub(xi1.Mul(k0, w), w).Div(i0.Mul(x, w), w), err
	}
	if k0, err = besselAsymptotic(ctx, 0, x, w); err == nil {
		k1, err = besselAsymptotic(ctx, 1, x, w)
	}
	return k0, k1, err
}

// besselAsymptotic sums Hankel's expansion for order 0 or 1. The remainder after
// one term or more is below the first term left out (DLMF 10.40.ii).
func besselAsymptotic(ctx context.Context, order int64, x exact.Ball, w uint) (exact.Ball, error) {
	xf := x.Approx()
	n := min(countTerms(w, true, func(k float64) float64 { return k / xf / 2 }), 2*xf) + 1
	sum, last, err := sumSeries(ctx, besselName, n, mantissaBits(x), w, func(k int64) (p, q exact.Ball) {
		return integer(4*order*order - (2*k-1)*(2*k-1)), x.MulInt64(8*k, w+64)
	})
	s := WithContext(ctx)
	return sum.Widen(last.Ldexp(1)).Mul(s.Pi(w).Div(x.Ldexp(1), w).Sqrt(w), w).Mul(s.Exp(x.Neg(), w), w), cmp.Or(err, ctx.Err())
}

// seriesLength returns the number of terms that besselSums takes.
func seriesLength(x float64, w uint) float64 {
	return max(countTerms(w, false, func(k float64) float64 { return x * x / (4 * k * k) }), 2*x+2)
}

// besselCost returns the multiplications that n of those terms are worth.
func besselCost(n float64, w uint) float64 { return n * (2 + min(8, 2000/float64(w))) }

// besselSums returns I₀ = Σ t(k), x·I₁ = Σ 2k·t(k) and S = Σ H(k)·t(k), where
// t(k) = (x/2)^2k / k!² and H(k) is the harmonic number. Once k > 2x, each of the
// three series falls by more than half at every step, so its rest is below its last term.
func besselSums(ctx context.Context, x exact.Ball, w uint) (i0, xi1, s exact.Ball, err error) {
	n := seriesLength(x.Approx(), w)
	if err := withinLimit(ctx, besselName, besselCost(n, w), w); err != nil {
		return i0, xi1, s, err
	}
	w += bitLen(int64(n)) + 2
	q := x.Mul(x, w).Ldexp(-2)
	t, weighted, harmonic := one, zero, zero
	i0 = one
	for k := int64(1); k <= int64(n) && ctx.Err() == nil; k++ {
		t = t.Mul(q, w).DivInt64(k*k, w)
		weighted = t.MulInt64(2*k, w)
		harmonic = harmonic.Mul(q, w).DivInt64(k, w).Add(t, w).DivInt64(k, w)
		i0, xi1, s = i0.Add(t, w), xi1.Add(weighted, w), s.Add(harmonic, w)
	}
	return i0.Widen(t), xi1.Widen(weighted), s.Widen(harmonic), ctx.Err()
}

var knownEuler atomic.Pointer[exact.Ball]

// eulerGamma returns γ = S/I₀ - log(x/2) - K₀/I₀, at an x so large that the last
// term, which is below π e^-2x, is negligible (Brent and McMillan 1980).
func eulerGamma(ctx context.Context, prec uint) (exact.Ball, error) {
	if prec > 8192 {
		exact.Spend(ctx, float64(prec)*float64(prec)/100, 0) // whether or not it is known
	}
	if known := knownEuler.Load(); known != nil && known.Accuracy() >= int64(prec) {
		return known.Round(prec), nil
	}
	w := prec + prec/8 + 256
	x := integer(int64(w)*35/100 + 2) // π e^-2x < 2^-w
	i0, _, s, err := besselSums(ctx, x, w)
	if err != nil {
		return exact.Indeterminate(), err
	}
	gamma := s.Div(i0, w).Sub(Log(x.Ldexp(-1), w), w).Widen(powerOfTwo(-int64(w)))
	knownEuler.Store(&gamma)
	return gamma.Round(prec), nil
}
