package special

import (
	"cmp"
	"context"

	"github.com/exactcheck/exactcheck/exact"
)

// GammaQInv returns the x at which [GammaQ](a, x) = q, for a > 0 and 0 < q ≤ 1.
// The function is shown to lie on either side of q at the two ends of the result.
func GammaQInv(ctx context.Context, a, q exact.Ball, prec uint) (exact.Ball, error) {
	return upperTail.inverse(ctx, a, q, prec)
}

// ChiSqQuantile returns the x at which [ChiSqCDF](df, x) = p, for df > 0 and 0 ≤ p < 1.
func ChiSqQuantile(ctx context.Context, df, p exact.Ball, prec uint) (exact.Ball, error) {
	x, err := lowerTail.inverse(ctx, df.Ldexp(-1), p, prec)
	return x.Ldexp(1), err
}

// inverse returns the x at which the tail has probability p.
func (t tail) inverse(ctx context.Context, a, p exact.Ball, prec uint) (exact.Ball, error) {
	if !a.IsFinite() || !p.IsFinite() {
		return a.Add(p, prec), nil
	}
	w := width(prec) + guard + mantissaBits(p)
	lower, upper := p, one.Sub(p, w)
	if t == upperTail {
		lower, upper = upper, lower
	}
	switch {
	case !positive(a) || !nonnegative(lower) || !positive(upper):
		return exact.Indeterminate(), nil
	case isZero(lower):
		return zero, nil
	case a.IsExact() && min(lower.Accuracy(), upper.Accuracy()) >= 32+int64(leadingZeros(a)):
		if lower.Less(upper) {
			return lowerTail.solve(ctx, a, lower, prec)
		}
		return upperTail.solve(ctx, a, upper, prec)
	case a.IsExact() && p.IsExact():
		return exact.Indeterminate(), exact.Undecided("the shape is too small for a quantile to be found")
	}
	// The quantile rises with a, and with the lower tail's probability.
	aLo, aHi := ends(a, prec)
	least, most := ends(p, prec)
	if t == upperTail {
		least, most = most, least
	}
	x, err := t.inverse(ctx, aLo, least, prec)
	if err != nil {
		return x, err
	}
	y, err := t.inverse(ctx, aHi, most, prec)
	return hull(x, y, prec), err
}

// solve takes an exact a and a narrow p of at most about 1/2.
//
// The logarithm of either tail is concave in log x, so Newton's method on it
// closes in from the side on which it starts. None of that is relied on: the
// result is certified by bracketing.
func (t tail) solve(ctx context.Context, a, p exact.Ball, prec uint) (exact.Ball, error) {
	extra, err := smallShapeBits(ctx, a)
	if err != nil {
		return exact.Indeterminate(), err
	}
	extra += 2*guard + growth(a) + bitLen(p.Magnitude())
	x, err := t.firstGuess(ctx, a, p.Mid(), 64+extra)
	goal, bits := prec+guard, uint(16)
	for step := 0; err == nil && positive(x) && step < 200; step++ {
		w := min(4*bits, goal) + extra
		var move, slope exact.Ball
		if move, slope, err = t.newtonStep(ctx, a, x, p.Mid(), w); err != nil {
			break
		}
		x = x.Mul(WithContext(ctx).Exp(move, w), w)
		if !positive(x) {
			break
		}
		x = x.Mid()
		bits = max(16, min(leadingZeros(move), w-extra))
		if w-extra < goal || 2*leadingZeros(move) < goal+extra {
			continue
		}
		spread := p.Rad().Div(p.Mul(slope, rough), rough).Ldexp(1)
		root := x.Widen(x.Ldexp(-int64(prec) - 2)).Widen(x.Mul(spread, rough))
		var ok bool
		if ok, err = t.brackets(ctx, a, root, p, w); ok {
			return root.Round(prec), nil
		}
	}
	return exact.Indeterminate(), cmp.Or(err, ctx.Err(), exact.Undecided("the quantile could not be bracketed"))
}

// firstGuess returns a point beyond the root, from Chernoff's bounds and from
// P(a, x) ≤ x^a / Γ(a+1).
func (t tail) firstGuess(ctx context.Context, a, p exact.Ball, w uint) (exact.Ball, error) {
	s := WithContext(ctx)
	surprise := s.Log(p, w).Neg()
	spread := a.Mul(surprise, w).Ldexp(1).Sqrt(w)
	if t == upperTail {
		return a.Add(spread, w).Add(surprise, w).Mid(), nil
	}
	l, err := logGamma(ctx, a.Add(one, w), w)
	x := s.Exp(l.Sub(surprise, w).Div(a, w), w)
	if y := a.Sub(spread, w); x.Less(y) {
		x = y
	}
	return x.Mid(), err
}

// newtonStep returns the move in log x, and the slope of the tail's logarithm against log x.
func (t tail) newtonStep(ctx context.Context, a, x, p exact.Ball, w uint) (move, slope exact.Ball, err error) {
	y, err := t.of(ctx, a, x, w)
	if err != nil {
		return y, y, err
	}
	slope, err = gammaFactor(ctx, a, x, w)
	if slope = slope.Div(y, w); t == upperTail {
		slope = slope.Neg()
	}
	return WithContext(ctx).Log(p.Div(y, w), w).Div(slope, w).Mid(), slope, err
}

// brackets reports whether the tail passes all of p between the ends of x.
func (t tail) brackets(ctx context.Context, a, x, p exact.Ball, w uint) (bool, error) {
	lo, hi := ends(x, w) // exactly, since the radius is above 2^-w of the midpoint
	below, err := t.of(ctx, a, lo, w)
	if err != nil {
		return false, err
	}
	above, err := t.of(ctx, a, hi, w)
	if t == upperTail {
		below, above = above, below
	}
	return below.Less(p) && p.Less(above), err
}
