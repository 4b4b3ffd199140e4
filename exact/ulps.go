package exact

import "math"

// ULPs is an error in units in the last place: |computed - true| over the
// spacing of floats at the true value. Correct rounding gives at most 0.5.
type ULPs struct {
	// Infinite marks a NaN, or an infinity that is not the true value's rounding.
	Infinite bool
	// Count is the error, if it is finite. It is exact for a rational true value.
	// It can exceed the range of a float64.
	Count Value
}

// ULPs returns the error of a computed number, and false if truth is too vague
// to bound it.
//
// The spacing at zero and among the subnormals is the least subnormal. At a power
// of two it is the spacing above, and beyond the largest float it stays what it
// is there. An infinity has error 0 if the true value rounds to it.
//
// If truth is a ball across a power of two, Count covers both spacings.
func (f Format) ULPs(computed float64, truth Value) (ULPs, bool) {
	switch {
	case !truth.IsFinite():
		return ULPs{}, false
	case math.IsNaN(computed):
		return ULPs{Infinite: true}, true
	case math.IsInf(computed, 0):
		lo, hi := truth.ends(f.Precision())
		hit := f.roundDyadic(lo) == computed
		return ULPs{Infinite: !hit}, hit == (f.roundDyadic(hi) == computed)
	}
	a := Arith{Prec: 128, ExactBits: truth.Size() + 1<<13}
	if truth.ball != nil {
		a.Prec = max(a.Prec, truth.ball.mid.bitLen())
	}
	diff := a.Sub(FromFloat64(computed), truth).Abs()
	over := func(e int64) Value { return a.Mul(diff, fromDyadic(dyadic{bigOne, -e})) }
	lo, hi := truth.Abs().ends(f.Precision())
	fine, coarse := f.spacing(lo), f.spacing(hi)
	count := over(fine)
	if fine != coarse {
		count = FromBall(count.Ball(a.Prec).Union(over(coarse).Ball(a.Prec), a.Prec))
	}
	return ULPs{Count: count}, count.IsFinite()
}

// spacing returns the exponent of the spacing at x, or at 0 if x is negative.
func (f Format) spacing(x dyadic) int64 {
	least, top := f.exponents()
	if x.sign() <= 0 {
		return least
	}
	return max(min(x.top(), top)-int64(f.Precision()), least)
}

// Exceeds reports whether u is above limit, and whether that is certain.
func (u ULPs) Exceeds(limit Value) (exceeds, known bool) {
	if u.Infinite {
		return true, true
	}
	sign, known := u.Count.Cmp(limit)
	return sign > 0, known
}

// Log2 returns about log2(1 + u). It orders errors of any size.
func (u ULPs) Log2() float64 {
	if u.Infinite {
		return math.Inf(1)
	}
	b := u.Count.Ball(64)
	if e := b.Magnitude(); e > 100 {
		return float64(e) + math.Log2(math.Abs(b.Ldexp(-e).Approx()))
	}
	return math.Log1p(math.Abs(b.Approx())) / math.Ln2
}

// BitsLost returns log2(1 + u), capped at the format's precision.
func (f Format) BitsLost(u ULPs) float64 { return min(u.Log2(), float64(f.Precision())) }
