package special

import (
	"math/big"

	"github.com/exactcheck/exactcheck/exact"
)

// width returns the fixed-point width for a result of prec bits.
func width(prec uint) uint { return max(prec, 20) + guard }

// negligible reports whether x is so small that a series in it is its first term.
func negligible(x exact.Ball, prec uint) bool { return x.Magnitude() < -int64(width(prec)) }

// leadingZeros returns the number of zeros between the binary point and x.
func leadingZeros(x exact.Ball) uint { return uint(max(-x.Magnitude(), 0)) }

// firstTerm returns x ± x², which encloses expm1, log1p, sin and atan for |x| < 1/2.
func firstTerm(x exact.Ball, prec uint) exact.Ball { return x.Widen(x.Mul(x, rough)).Round(prec) }

// carry widens y, a function's value at the midpoint of x, by (1 + 2^-12)·slope
// times the radius of x.
func carry(y, slope, x exact.Ball) exact.Ball {
	spread := slope.Mul(x.Rad(), rough)
	return y.Widen(spread).Widen(spread.Ldexp(-12))
}

// Exp is like the function [Exp].
func (s Stoppable) Exp(x exact.Ball, prec uint) exact.Ball {
	switch {
	case !x.IsFinite():
		return x
	case isZero(x):
		return one
	case !narrow(x):
		return monotone(s.Exp, x, prec)
	case x.Magnitude() > 61:
		if positive(x) {
			return exact.Overflow()
		}
		return powerOfTwo(-2 * exact.MaxExp)
	}
	y := s.expMid(x, width(prec))
	if !x.IsExact() {
		y = carry(y, y, x) // e^r - 1 ≤ r(1 + r)
	}
	return y.Round(prec)
}

// expMid returns e to the midpoint of x. The argument's 2 units of error add at most 6.
func (s Stoppable) expMid(x exact.Ball, w uint) exact.Ball {
	ws := s.workspace()
	defer ws.release()
	if x.Magnitude() <= 0 || equal(x.Abs(), one) {
		return fromFixed(expTable.at(ws, toFixed(x, w), w).re, kernelError+6, w)
	}
	k, r := ln2.reduce(ws, x, 0, w)
	if r == nil {
		return exact.Indeterminate()
	}
	return fromFixed(expTable.at(ws, r, w).re, kernelError+6, w).Ldexp(k.Int64())
}

// Expm1 is like the function [Expm1].
func (s Stoppable) Expm1(x exact.Ball, prec uint) exact.Ball {
	switch {
	case !x.IsFinite():
		return x
	case negligible(x, prec):
		return firstTerm(x, prec)
	case !narrow(x):
		return monotone(s.Expm1, x, prec)
	}
	return s.Exp(x, prec+leadingZeros(x)+4).Sub(one, prec)
}

// Exp2 is like the function [Exp2].
func (s Stoppable) Exp2(x exact.Ball, prec uint) exact.Ball {
	if n, ok := asInt64(x); ok {
		return powerOfTwo(n)
	}
	w := width(prec) + uint(min(max(x.Magnitude(), 0), 64))
	return s.Exp(x.Mul(ln2.ball(s, w), w), prec)
}

// Log is like the function [Log].
func (s Stoppable) Log(x exact.Ball, prec uint) exact.Ball {
	switch {
	case !x.IsFinite():
		return x
	case !positive(x):
		return exact.Indeterminate()
	case x.Accuracy() < narrowBits:
		return monotone(s.Log, x, prec)
	}
	y := s.logMid(x.Mid(), prec)
	if !x.IsExact() {
		y = y.Widen(x.Rad().Div(x, rough)) // the derivative is 1/x
	}
	return y.Round(prec)
}

// logMid returns the logarithm of an exact x > 0.
func (s Stoppable) logMid(x exact.Ball, prec uint) exact.Ball {
	w := width(prec)
	m, e := x.MantExp()
	k := e + int64(m.BitLen()) // x/2^k is in [1/2, 1)
	if k == 0 || k == 1 {
		d := x.Sub(one, w)
		if negligible(d, prec) {
			return firstTerm(d, w)
		}
		k, w = 0, w+leadingZeros(d)
	}
	ws := s.workspace()
	defer ws.release()
	// Cutting x costs 2 units, and k·log 2 another 3.
	y := ws.log(shift(m, m, e-k+int64(w)), w)
	if k != 0 && y != nil {
		extra := bitLen(k)
		log2 := ln2.fixed(s, ws.int(), w+extra)
		if log2 == nil {
			return exact.Indeterminate()
		}
		y.Add(y, ws.mul(m, log2, big.NewInt(k), extra))
	}
	return fromFixed(y, kernelError+5, w)
}

// Log1p is like the function [Log1p].
func (s Stoppable) Log1p(x exact.Ball, prec uint) exact.Ball {
	switch {
	case !x.IsFinite():
		return x
	case negligible(x, prec):
		return firstTerm(x, prec)
	}
	return s.Log(x.Add(one, width(prec)+leadingZeros(x)), prec)
}

// Log2 is like the function [Log2].
func (s Stoppable) Log2(x exact.Ball, prec uint) exact.Ball {
	if m, e := x.MantExp(); x.IsExact() && m.Sign() > 0 && uint(m.BitLen()) == m.TrailingZeroBits()+1 {
		return integer(e + int64(m.TrailingZeroBits()))
	}
	return s.Log(x, prec+guard).Div(ln2.ball(s, prec+guard), prec)
}

// Log10 is like the function [Log10].
func (s Stoppable) Log10(x exact.Ball, prec uint) exact.Ball {
	ten := integer(10)
	if m, e := x.MantExp(); x.IsExact() && m.Sign() > 0 {
		// 10^n has n factors of two.
		if n := e + int64(m.TrailingZeroBits()); n >= 0 && n <= int64(m.BitLen()) && equal(ten.PowInt(n, uint(4*n+4)), x) {
			return integer(n)
		}
	}
	return s.Log(x, prec+guard).Div(s.Log(ten, prec+guard), prec)
}

// Pow is like the function [Pow].
func (s Stoppable) Pow(x, y exact.Ball, prec uint) exact.Ball {
	n, isInt := asInt64(y)
	switch {
	case !x.IsFinite() || !y.IsFinite():
		return x.Add(y, prec)
	case isInt && (x.Accuracy() > int64(bitLen(n))+4 || !positive(x)):
		return x.PowInt(n, prec)
	case isZero(x) && positive(y):
		return zero
	case !positive(x) && nonnegative(x) && positive(y):
		return hull(zero, upTo(s.Pow(x.Upper(), y, rough)), prec)
	case equal(y, half) && x.Accuracy() >= narrowBits:
		s.spend(4, prec)
		return x.Sqrt(prec)
	}
	// The exponential loses as many bits as y·log x has before the point. With
	// more than 64 of them it is out of range anyway.
	w := prec + 4 + uint(min(max(y.Magnitude()+int64(bitLen(x.Magnitude())), 0), 64))
	return s.Exp(y.Mul(s.Log(x, w), w), prec)
}

// Cbrt is like the function [Cbrt].
func (s Stoppable) Cbrt(x exact.Ball, prec uint) exact.Ball {
	switch {
	case !x.IsFinite() || isZero(x):
		return x
	case x.Accuracy() < narrowBits:
		return monotone(s.Cbrt, x, prec)
	case negative(x):
		return s.Cbrt(x.Neg(), prec).Neg()
	}
	w, k := width(prec), x.Magnitude()/3
	root := s.Exp(s.Log(x.Ldexp(-3*k), w).DivInt64(3, w), w).Ldexp(k)
	if short := mantissaBits(x)/3 + 2; x.IsExact() && short <= prec+2 {
		// An exact root has few bits, so cutting the upper end finds it.
		if r := root.Upper().Round(short).Mid(); equal(r.PowInt(3, 3*short), x) {
			return r
		}
	}
	return root.Round(prec)
}

// Hypot returns √(x² + y²).
func Hypot(x, y exact.Ball, prec uint) exact.Ball {
	if !x.IsFinite() || !y.IsFinite() {
		return x.Add(y, prec)
	}
	// Scaling keeps the squares in range. The function moves by no more than its arguments do.
	w, k := 2*prec+guard, max(x.Magnitude(), y.Magnitude())
	a, b := x.Mid().Ldexp(-k), y.Mid().Ldexp(-k)
	sum := a.Mul(a, w).Add(b.Mul(b, w), w)
	if !nonnegative(sum) {
		sum = upTo(sum)
	}
	return sum.Sqrt(prec).Ldexp(k).Widen(x.Rad()).Widen(y.Rad())
}
