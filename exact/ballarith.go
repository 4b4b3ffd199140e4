package exact

import (
	"math"
	"math/big"
)

// Round returns a ball of prec bits that contains x.
func (x Ball) Round(prec uint) Ball {
	if x.state != finite {
		return x
	}
	return rounded(x.mid, x.rad, prec)
}

// Neg returns -x, exactly.
func (x Ball) Neg() Ball {
	x.mid = x.mid.neg()
	return x
}

// Abs returns a ball that contains |x|.
func (x Ball) Abs() Ball {
	x.mid = x.mid.abs()
	return x
}

// Ldexp returns x·2^e, exactly unless it leaves the exponent range.
func (x Ball) Ldexp(e int64) Ball {
	if x.state != finite {
		return x
	}
	// Beyond this clamp every ball leaves the range on the same side.
	e = max(min(e, 4*MaxExp), -4*MaxExp)
	if x.mid.m != nil {
		x.mid.e += e
	}
	if !x.rad.isZero() {
		x.rad.e += e
	}
	return inRange(x.mid, x.rad)
}

// Widen returns x with its radius increased by the largest magnitude in err.
// This is how a truncation bound enters a result.
func (x Ball) Widen(err Ball) Ball {
	if x.state != finite || err.state != finite {
		return notFinite(x, err)
	}
	return inRange(x.mid, x.rad.add(magAbove(err.mid).add(err.rad)))
}

// Union returns a ball that contains x, y and everything between them.
func (x Ball) Union(y Ball, prec uint) Ball {
	if x.state != finite || y.state != finite {
		return notFinite(x, y)
	}
	lo, hi := x.ends(prec)
	l, h := y.ends(prec)
	if signOfSum(l, lo.neg()) < 0 {
		lo = l
	}
	if signOfSum(h, hi.neg()) > 0 {
		hi = h
	}
	left, right := Ball{mid: lo}, Ball{mid: hi}
	return left.Add(right, prec).Widen(right.Sub(left, magBits+2)).Ldexp(-1)
}

// Add returns a ball that contains x + y.
func (x Ball) Add(y Ball, prec uint) Ball {
	if x.state != finite || y.state != finite {
		return notFinite(x, y)
	}
	a, b, rad := x.mid, y.mid, x.rad.add(y.rad)
	if a.m != nil && b.m != nil {
		if a.top() < b.top() {
			a, b = b, a
		}
		if b.top() < a.top()-int64(prec)-4 {
			// Aligning the two would cost the gap between their exponents.
			b, rad = dyadic{}, rad.add(magAbove(b))
		}
	}
	return rounded(a.add(b), rad, prec)
}

// Sub returns a ball that contains x - y.
func (x Ball) Sub(y Ball, prec uint) Ball { return x.Add(y.Neg(), prec) }

// Mul returns a ball that contains x·y.
func (x Ball) Mul(y Ball, prec uint) Ball {
	if x.state != finite || y.state != finite {
		return notFinite(x, y)
	}
	// (a ± r)(b ± s) ⊆ ab ± (|a|s + |b|r + rs).
	rad := x.rad.mul(y.rad)
	if !y.rad.isZero() {
		rad = rad.add(magAbove(x.mid).mul(y.rad))
	}
	if !x.rad.isZero() {
		rad = rad.add(magAbove(y.mid).mul(x.rad))
	}
	return rounded(x.mid.mul(y.mid), rad, prec)
}

// Div returns a ball that contains x/y. It is indeterminate if y contains zero.
func (x Ball) Div(y Ball, prec uint) Ball {
	if x.state != finite || y.state != finite {
		return notFinite(x, y)
	}
	if y.ContainsZero() {
		return Indeterminate()
	}
	if limit := 2*prec + 128; x.mid.bitLen() > limit || y.mid.bitLen() > limit {
		if x, y = x.Round(limit), y.Round(limit); !x.IsFinite() || y.ContainsZero() {
			return Indeterminate()
		}
	}
	q, cut := quotient(x.mid, y.mid, prec)
	if x.rad.isZero() && y.rad.isZero() {
		return rounded(q, cut, prec)
	}
	// |(a+α)/(b+β) - a/b| = |α - βa/b| / |b+β| ≤ (r + s|a/b|) / (|b| - s).
	least := y.mid.abs()
	if !y.rad.isZero() {
		least = least.addDown(y.rad.dyadic().neg(), 64)
	}
	spread := x.rad.add(y.rad.mul(magAbove(q).add(cut))).div(magBelow(least))
	return rounded(q, cut.add(spread), prec)
}

// quotient returns a/b to more than prec bits, and a bound on its error.
func quotient(a, b dyadic, prec uint) (dyadic, mag) {
	if a.m == nil {
		return a, mag{}
	}
	shift := max(int64(prec)+2+int64(b.bitLen())-int64(a.bitLen()), 0)
	q := new(big.Int).Lsh(a.m, uint(shift))
	_, r := q.QuoRem(q, b.m, new(big.Int))
	e := a.e - shift - b.e
	if r.Sign() != 0 {
		return dyadic{q, e}, powerOfTwo(e)
	}
	zeros := q.TrailingZeroBits()
	return dyadic{q.Rsh(q, zeros), e + int64(zeros)}, mag{}
}

// MulInt64 returns a ball that contains x·n.
func (x Ball) MulInt64(n int64, prec uint) Ball { return x.Mul(BallFromInt64(n), prec) }

// DivInt64 returns a ball that contains x/n.
func (x Ball) DivInt64(n int64, prec uint) Ball { return x.Div(BallFromInt64(n), prec) }

// Sqrt returns a ball that contains √x. It is indeterminate if x contains a
// negative number.
func (x Ball) Sqrt(prec uint) Ball {
	switch {
	case x.state != finite:
		return x
	case signOfSum(x.mid, x.rad.dyadic().neg()) < 0:
		return Indeterminate()
	case x.mid.m == nil:
		return Ball{}
	}
	shift := max(2*int64(prec)+4-int64(x.mid.bitLen()), 0)
	shift += (x.mid.e - shift) & 1
	square := new(big.Int).Lsh(x.mid.m, uint(shift))
	// The integer square root s has s ≤ √square < s + 1.
	s, isSquare := integerSqrt(square)
	root := dyadic{s, (x.mid.e - shift) / 2}
	// |√(a+α) - √a| = |α| / (√(a+α) + √a) ≤ r/√a.
	rad := x.rad.div(magBelow(root))
	if !isSquare {
		rad = rad.add(powerOfTwo(root.e))
	}
	return rounded(root, rad, prec)
}

// integerSqrt returns ⌊√n⌋, and whether its square is n. It takes one step of
// Newton's method from the root of the upper half of n, where big.Int.Sqrt takes
// every step at full length. A step never lands below the root, and this one
// lands within a unit or two of it.
func integerSqrt(n *big.Int) (s *big.Int, isSquare bool) {
	t := new(big.Int)
	if n.IsUint64() {
		s = big.NewInt(int64(math.Sqrt(float64(n.Uint64()))) + 1)
	} else {
		k := uint(n.BitLen() / 4)
		s, _ = integerSqrt(t.Rsh(n, 2*k))
		s.Rsh(s.Add(s, t.Quo(n, s.Lsh(s, k))), 1)
	}
	for t.Mul(s, s).Cmp(n) > 0 {
		s.Sub(s, bigOne)
	}
	return s, t.Cmp(n) == 0
}

// PowInt returns a ball that contains x^n, with 0^0 = 1. It is indeterminate
// if n is negative and x contains zero.
func (x Ball) PowInt(n int64, prec uint) Ball {
	if x.state != finite {
		return x
	}
	k := new(big.Int).Abs(big.NewInt(n))
	work := prec + uint(k.BitLen()) + 4
	if n < 0 {
		x = BallFromInt64(1).Div(x, work)
	} else {
		x = x.Round(work)
	}
	z := BallFromInt64(1)
	for i := k.BitLen() - 1; i >= 0; i-- {
		z = z.Mul(z, work)
		if k.Bit(i) == 1 {
			z = z.Mul(x, work)
		}
	}
	return z.Round(prec)
}
