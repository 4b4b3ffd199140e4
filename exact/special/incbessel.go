package special

import (
	"context"
	"math"

	"github.com/exactcheck/exactcheck/exact"
)

// IncompleteBessel returns
//
//	∫ y^(n-1) exp(-y - d/y) dy,  y from a to b
//
// for d ≥ 0 and a, b > 0. Over (0, ∞) it would be 2 d^(n/2) [BesselK](n, 2√d).
func IncompleteBessel(ctx context.Context, n int64, d, a, b exact.Ball, prec uint) (exact.Ball, error) {
	switch {
	case !d.IsFinite() || !a.IsFinite() || !b.IsFinite():
		return d.Add(a, prec).Add(b, prec), nil
	case !nonnegative(d) || !positive(a) || !positive(b):
		return exact.Indeterminate(), nil
	case b.Mid().Less(a.Mid()):
		y, err := IncompleteBessel(ctx, n, d, b, a, prec)
		return y.Neg(), err
	}
	f := besselIntegrand{m: integer(n).Sub(one, 66), d: d.Mid(), w: width(prec) + 2*guard}
	sum, err := f.integral(ctx, a.Mid(), b.Mid())
	if err != nil {
		return exact.Indeterminate(), err
	}
	if !d.IsExact() {
		// Moving d by r multiplies the integrand by a factor within exp(±r/a).
		sum = sum.Widen(sum.Mul(Expm1(d.Rad().Div(a.Mid(), rough), rough), rough))
	}
	f.d = d
	for _, end := range []exact.Ball{a, b} {
		if !end.IsExact() {
			sum = sum.Widen(f.at(end).Mul(end.Rad(), rough))
		}
	}
	return sum.Round(prec), nil
}

// A besselIntegrand is f(y) = y^m exp(-y - d/y), at w bits.
type besselIntegrand struct {
	m, d exact.Ball
	w    uint
}

func (f besselIntegrand) at(y exact.Ball) exact.Ball {
	w := f.w + 64
	return Exp(f.m.Mul(Log(y, w), w).Sub(y, w).Sub(f.d.Div(y, w), w), f.w)
}

// slope returns y² f'(y)/f(y) = my - y² + d, which is positive up to the mode and negative after it.
func (f besselIntegrand) slope(y exact.Ball) exact.Ball {
	return f.m.Sub(y, f.w+64).Mul(y, f.w+64).Add(f.d, f.w+64)
}

// integral marches out from the highest point of [a, b] towards each end, until
// the rest, over which f is falling, is negligible.
func (f besselIntegrand) integral(ctx context.Context, a, b exact.Ball) (exact.Ball, error) {
	peak := f.m.Add(Hypot(f.m, f.d.Sqrt(64).Ldexp(1), 64), 64).Ldexp(-1).Mid()
	if peak.Less(a) {
		peak = a
	} else if b.Less(peak) {
		peak = b
	}
	sum, work := zero, 0.0
	for _, end := range []exact.Ball{a, b} {
		for y := peak; !equal(y, end); {
			rest := end.Sub(y, rough)
			if bound := f.at(y).Mul(rest, rough); negative(f.slope(y).Mul(rest, rough)) &&
				bound.Magnitude() < max(sum.Magnitude()-int64(f.w), -exact.MaxExp/2) {
				sum = sum.Widen(bound)
				break
			}
			next := f.step(y, end)
			work += 10 * float64(f.w)
			exact.Spend(ctx, 10*float64(f.w), f.w)
			if err := withinLimit(ctx, "the incomplete Bessel integral", work, f.w); err != nil {
				return sum, err
			}
			if equal(next, y) || !sum.IsFinite() {
				return exact.Indeterminate(), nil
			}
			sum, y = sum.Add(f.piece(ctx, y, next), f.w), next
		}
	}
	return sum, ctx.Err()
}

// reach is the base-2 logarithm of the radius on which a piece's Taylor series
// is bounded, in half-widths of the piece.
const reach = 2

// step returns the far end of a piece from y towards end, short enough that
// its Taylor series needs fewer than w terms.
func (f besselIntegrand) step(y, end exact.Ball) exact.Ball {
	h := y.Ldexp(-3).Round(8).Mid()
	for range 200 {
		if f.variation(y, h.Ldexp(reach)).Approx() <= float64(f.w)/4 {
			break
		}
		h = h.Ldexp(-1)
	}
	if end.Less(y) {
		h = h.Neg()
	}
	if !h.Abs().Less(end.Sub(y, rough).Abs().Ldexp(-1)) {
		return end
	}
	return y.Add(h.Ldexp(1), f.w).Mid()
}

// variation bounds |log f(c+z) - log f(c)| for complex |z| ≤ r < c, by Taylor's
// theorem: the second derivative of log f is -m/y² - 2d/y³, and |y| ≥ c - r.
func (f besselIntegrand) variation(c, r exact.Ball) exact.Ball {
	near := c.Sub(r, rough)
	if !positive(near) {
		return exact.Indeterminate()
	}
	linear := f.slope(c).Abs().Div(c, rough).Mul(r.Div(c, rough), rough)
	curve := f.m.Abs().Ldexp(-1).Add(f.d.Div(near, rough), rough)
	return linear.Add(curve.Mul(r.Div(near, rough).PowInt(2, rough), rough), rough).Upper()
}

// piece integrates f between y and z, as h·f(c)·Σ 2u(k)/(k+1) over even k, where
// f(c + ht) = f(c) Σ u(k) t^k. With s = h/c, the equation y² f' = (my - y² + d) f gives
//
//	(k+1) u(k+1) = (A - 2sk) u(k) + (B - s²(k-1)) u(k-1) + C u(k-2)
//
// By Cauchy's estimate |u(k)| ≤ exp(variation)·4^-k, so the terms from the n-th
// on add less than 4·exp(variation)·4^-n to the sum.
func (f besselIntegrand) piece(ctx context.Context, y, z exact.Ball) exact.Ball {
	w := f.w
	exactly := max(mantissaBits(y), mantissaBits(z), w) + 64
	c, h := y.Add(z, exactly).Ldexp(-1), z.Sub(y, exactly).Abs().Ldexp(-1)
	variation := f.variation(c, h.Ldexp(reach))
	if !(variation.Approx() < 8*float64(w)) {
		return exact.Indeterminate()
	}
	n := int64((math.Ceil(1.5*variation.Approx()) + float64(w-guard)) / reach)
	s := h.Div(c, w)
	s2 := s.Mul(s, w)
	first, second, third := f.slope(c).Mul(s, w).Div(c, w), f.m.Sub(c.Ldexp(1), w).Add(one, w).Mul(s2, w), s2.Mul(h, w).Neg()
	sum, u, u1, u2 := one, one, zero, zero
	for k := int64(1); k < n; k++ {
		if k%64 == 0 && ctx.Err() != nil {
			return exact.Indeterminate()
		}
		next := first.Mul(u, w).Add(second.Mul(u1, w), w).Add(third.Mul(u2, w), w).DivInt64(k, w)
		u, u1, u2 = next, u, u1
		first, second = first.Sub(s.Ldexp(1), w), second.Sub(s2, w)
		if k%2 == 0 {
			sum = sum.Add(u.DivInt64(k+1, w), w)
		}
	}
	return sum.Ldexp(1).Widen(Exp(variation, rough).Ldexp(2-reach*n)).Mul(h, w).Mul(f.at(c), w)
}
