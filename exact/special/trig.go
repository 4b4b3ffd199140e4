package special

import "github.com/exactcheck/exactcheck/exact"

// maxReduction is how many bits of π, beyond the precision, may go into reducing
// an argument. A larger argument gives [-1, 1] until the precision is raised.
const maxReduction = 1 << 16

// Sin is like the function [Sin].
func (s Stoppable) Sin(x exact.Ball, prec uint) exact.Ball {
	sin, _ := s.SinCos(x, prec)
	return sin
}

// Cos is like the function [Cos].
func (s Stoppable) Cos(x exact.Ball, prec uint) exact.Ball {
	_, cos := s.SinCos(x, prec)
	return cos
}

// Tan is like the function [Tan].
func (s Stoppable) Tan(x exact.Ball, prec uint) exact.Ball {
	sin, cos := s.SinCos(x, prec+4)
	if x.IsFinite() && !narrow(x) && !cos.ContainsZero() {
		// The ends are rounded outwards, and must not have passed a pole.
		lo, hi := periodicEnds(x, prec)
		s1, c1 := s.SinCos(lo, prec+4)
		s2, c2 := s.SinCos(hi, prec+4)
		if positive(c1.Mul(cos, rough)) && positive(c2.Mul(cos, rough)) {
			return hull(s1.Div(c1, prec), s2.Div(c2, prec), prec)
		}
	}
	return sin.Div(cos, prec)
}

// SinCos is like the function [SinCos].
func (s Stoppable) SinCos(x exact.Ball, prec uint) (sin, cos exact.Ball) {
	switch {
	case !x.IsFinite():
		return x, x
	case x.Magnitude() > int64(prec)+maxReduction || x.Rad().Magnitude() > 2:
		return unitBall, unitBall
	case !narrow(x):
		return s.sinCosWide(x, prec)
	}
	sin, cos = s.sinCosMid(x.Mid(), prec, -x.Rad().Magnitude())
	if !x.IsExact() {
		// Within r of the midpoint, each derivative is within r of its value there.
		r := x.Rad()
		sin, cos = sin.Widen(cos.Widen(r).Mul(r, rough)), cos.Widen(sin.Widen(r).Mul(r, rough))
	}
	return sin.Round(prec), cos.Round(prec)
}

// sinCosWide splits x until the pieces are shorter than π. On such a piece a
// function is monotone if its derivative has one sign at both ends; otherwise it
// may reach the one extreme towards which it sets out.
func (s Stoppable) sinCosWide(x exact.Ball, prec uint) (sin, cos exact.Ball) {
	if r := x.Rad().Ldexp(-1); r.Magnitude() > -1 {
		w := uint(max(x.Magnitude(), 0)) + 64
		s1, c1 := s.sinCosWide(x.Mid().Sub(r, w).Widen(r), prec)
		s2, c2 := s.sinCosWide(x.Mid().Add(r, w).Widen(r), prec)
		return withinUnit(s1.Union(s2, prec)), withinUnit(c1.Union(c2, prec))
	}
	lo, hi := periodicEnds(x, prec)
	s1, c1 := s.SinCos(lo, prec)
	s2, c2 := s.SinCos(hi, prec)
	span := func(a, b, slopeA, slopeB exact.Ball) exact.Ball {
		z := hull(a, b, prec)
		if !negative(slopeA) && !positive(slopeB) {
			z = hull(z, one, prec)
		}
		if !positive(slopeA) && !negative(slopeB) {
			z = hull(z, one.Neg(), prec)
		}
		return withinUnit(z)
	}
	return span(s1, s2, c1, c2), span(c1, c2, s1.Neg(), s2.Neg())
}

// periodicEnds returns the ends of x to a small part of a period, however large x is.
func periodicEnds(x exact.Ball, prec uint) (lo, hi exact.Ball) {
	return x.Ends(prec + uint(max(x.Magnitude(), 0)))
}

// withinUnit returns the narrower of x and [-1, 1].
func withinUnit(x exact.Ball) exact.Ball {
	if one.Less(x.Rad()) {
		return unitBall
	}
	return x
}

// sinCosMid takes an exact x. Near a multiple of π/2 it
// repeats the reduction until the remainder has its own prec bits, or has all
// that are known of x after the point.
func (s Stoppable) sinCosMid(x exact.Ball, prec uint, known int64) (sin, cos exact.Ball) {
	if negligible(x, prec) {
		return firstTerm(x, prec), one.Widen(x.Mul(x, rough))
	}
	ws := s.workspace()
	defer ws.release()
	need := width(prec)
	w := need + leadingZeros(x) + 4
	k, r := pi.reduce(ws, x, 1, w)
	for r != nil && uint(r.BitLen()) < need-4 && int64(w) < known+guard {
		w += max(need-uint(r.BitLen()), w/4)
		k, r = pi.reduce(ws, x, 1, w)
	}
	if r == nil {
		return exact.Indeterminate(), exact.Indeterminate()
	}
	z := cisTable.at(ws, r, w)
	sin, cos = fromFixed(z.im, kernelError+2, w), fromFixed(z.re, kernelError+2, w)
	if k.Bit(0) == 1 {
		sin, cos = cos, sin.Neg()
	}
	if k.Bit(1) == 1 {
		sin, cos = sin.Neg(), cos.Neg()
	}
	return sin, cos
}

// Atan is like the function [Atan].
func (s Stoppable) Atan(x exact.Ball, prec uint) exact.Ball {
	switch {
	case !x.IsFinite():
		return x
	case negligible(x, prec):
		return firstTerm(x, prec)
	case !narrow(x) && x.Accuracy() < narrowBits:
		return monotone(s.Atan, x, prec)
	}
	w := width(prec)
	if x.Magnitude() > 0 && one.Less(x.Abs()) {
		quarter := s.Pi(w).Ldexp(-1)
		if negative(x) {
			quarter = quarter.Neg()
		}
		return quarter.Sub(s.atanSmall(one.Div(x, w), w), prec)
	}
	return s.atanSmall(x, w+leadingZeros(x)).Round(prec)
}

// atanSmall takes a narrow x with |x| ≤ 9/8. The derivative is at most 1.
func (s Stoppable) atanSmall(x exact.Ball, w uint) exact.Ball {
	ws := s.workspace()
	defer ws.release()
	return fromFixed(ws.atan(toFixed(x, w), w), kernelError+1, w).Widen(x.Rad())
}

// Atan2 is like the function [Atan2].
func (s Stoppable) Atan2(y, x exact.Ball, prec uint) exact.Ball {
	w := prec + guard
	switch {
	case !x.IsFinite() || !y.IsFinite():
		return x.Add(y, prec)
	case positive(x) && (y.ContainsZero() || x.Magnitude() >= y.Magnitude()):
		return s.Atan(y.Div(x, w), prec)
	case negative(y):
		return s.Atan2(y.Neg(), x, prec).Neg()
	case positive(y) && y.Magnitude() >= x.Magnitude() || positive(y) && x.ContainsZero():
		return s.Pi(w).Ldexp(-1).Sub(s.Atan(x.Div(y, w), w), prec)
	case !negative(x):
		return exact.Indeterminate()
	case nonnegative(y):
		return s.Pi(w).Add(s.Atan(y.Div(x, w), w), prec)
	}
	return zero.Widen(s.Pi(rough)) // across the cut
}

// Asin is like the function [Asin].
func (s Stoppable) Asin(x exact.Ball, prec uint) exact.Ball {
	return onUnitInterval(x, prec, s.Asin, func(c exact.Ball) exact.Ball { return s.Atan2(x, c, prec) })
}

// Acos is like the function [Acos].
func (s Stoppable) Acos(x exact.Ball, prec uint) exact.Ball {
	return onUnitInterval(x, prec, s.Acos, func(c exact.Ball) exact.Ball { return s.Atan2(c, x, prec) })
}

// onUnitInterval computes the monotone function f from √(1 - x²).
func onUnitInterval(x exact.Ball, prec uint, f func(exact.Ball, uint) exact.Ball, fromRoot func(exact.Ball) exact.Ball) exact.Ball {
	if !x.IsFinite() {
		return x
	}
	if !unitBall.Contains(x) {
		return exact.Indeterminate()
	}
	w := width(prec)
	square := one.Sub(x, w).Mul(one.Add(x, w), w)
	if !x.IsExact() && square.Accuracy() < narrowBits {
		return monotone(f, x, prec)
	}
	return fromRoot(square.Sqrt(w))
}
