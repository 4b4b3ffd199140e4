package exact

import "math/bits"

// An Arith says how hard to work on a [Value], and does arithmetic on values.
// A result is exact if the operands are and it fits in ExactBits, and otherwise
// a ball of Prec bits. A result that may be undefined is indeterminate.
type Arith struct {
	// Prec is the precision of balls, in bits.
	Prec uint
	// ExactBits is the size up to which a rational is kept exact.
	ExactBits int64
	// WantExact says that the caller needs the rational itself. A function
	// that has both an exact route and a faster enclosure must then take the
	// exact one, or report a *LimitError if that exceeds ExactBits.
	WantExact bool
}

// Arith returns the arithmetic for one attempt at prec bits. The room for
// rationals grows with the precision, so that raising it decides the zeros and
// ties of any rational computation that fits within the limits.
func (l Limits) Arith(prec uint) Arith {
	if prec >= l.Precision {
		return Arith{Prec: prec, ExactBits: l.Bits}
	}
	return Arith{Prec: prec, ExactBits: min(l.Bits, 1<<15+8*int64(prec))}
}

// Add returns x + y.
func (a Arith) Add(x, y Value) Value {
	switch {
	case x.isSmall() && y.isSmall():
		return FromInt64(x.small + y.small)
	case x.IsZero():
		return y
	case y.IsZero():
		return x
	case x.ball == nil && y.ball == nil:
		return a.fit(x.fraction().add(y.fraction()))
	}
	return a.enclosed(a.operand(x).Add(a.operand(y), a.Prec))
}

// Sub returns x - y.
func (a Arith) Sub(x, y Value) Value { return a.Add(x, y.Neg()) }

// Mul returns x·y.
func (a Arith) Mul(x, y Value) Value {
	if x.isSmall() && y.isSmall() && smallLen(x.small)+smallLen(y.small) <= smallBits {
		return Value{small: x.small * y.small}
	}
	if x.ball == nil && y.ball == nil {
		if x.IsZero() || y.IsZero() {
			return Value{}
		}
		if (x.small == 1 || x.small == -1) && y.Size() <= a.ExactBits {
			if x.small < 0 {
				return y.Neg()
			}
			return y
		}
		// Twice the room is allowed here, since the product may cancel.
		if f, g := x.fraction(), y.fraction(); f.size()+g.size() <= 2*a.ExactBits {
			return a.fit(f.mul(g))
		}
	}
	return a.enclosed(a.operand(x).Mul(a.operand(y), a.Prec))
}

// Div returns x/y, which is indeterminate if y is or may be zero.
func (a Arith) Div(x, y Value) Value {
	switch {
	case y.IsZero():
		return FromBall(Indeterminate())
	case x.isSmall() && y.isSmall() && x.small%y.small == 0:
		return Value{small: x.small / y.small}
	case x.ball == nil && y.ball == nil:
		g := y.fraction()
		if x.frac != nil {
			if q := x.frac.dyadicQuo(g); q != nil {
				return a.fit(q)
			}
		}
		return a.Mul(x, fromFraction(g.inverse()))
	}
	return a.enclosed(a.operand(x).Div(a.operand(y), a.Prec))
}

// PowInt returns x^n, with 0^0 = 1. It is indeterminate if n is negative and x
// is or may be zero.
func (a Arith) PowInt(x Value, n int64) Value {
	switch {
	case n == 0 && x.IsFinite():
		return Value{small: 1}
	case n == 1:
		return x
	case x.isSmall() && (x.small == 1 || x.small == -1):
		if n&1 == 0 {
			return Value{small: 1}
		}
		return x
	case x.isSmall() && n > 0 && n <= smallBits && int(n)*smallLen(x.small) <= smallBits:
		z := x.small
		for range n - 1 {
			z *= x.small
		}
		return Value{small: z}
	case x.ball == nil && !x.IsZero():
		k := max(n, -n) // negative only for the least int64
		if f := x.fraction(); k > 0 && k <= a.ExactBits {
			// An odd part of ±1 adds nothing to the size of a power.
			f = f.reduced()
			size := f.size()
			if f.num.BitLen() == 1 {
				size--
			}
			if n < 0 {
				f = f.inverse()
			}
			if size <= a.ExactBits/k {
				return fromFraction(f.pow(k))
			}
		}
	}
	return a.enclosed(x.Ball(a.Prec+64+guardBits).PowInt(n, a.Prec))
}

// guardBits are added when a rational enters ball arithmetic.
const guardBits = 8

func (a Arith) operand(x Value) Ball { return x.Ball(a.Prec + guardBits) }

// enclosed wraps the result of a ball operation, which may have come out exact.
func (a Arith) enclosed(b Ball) Value {
	if v := FromBall(b); v.Size() <= max(a.ExactBits, smallBits) {
		return v
	}
	return Value{ball: &b}
}

// fit returns f, nil being zero, as a rational if it fits and as a ball if not.
func (a Arith) fit(f *fraction) Value {
	if f == nil || f.size() <= a.ExactBits {
		return fromFraction(f)
	}
	if f = f.reduced(); f.size() <= a.ExactBits {
		return fromFraction(f)
	}
	return a.enclosed(f.ball(a.Prec))
}

func smallLen(n int64) int { return bits.Len64(uint64(max(n, -n))) }
