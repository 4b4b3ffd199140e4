package exact

import (
	"fmt"
	"math"
	"math/big"
)

// A Format is an IEEE 754 binary format. Numbers of either format are passed as
// float64, which holds every float32 exactly.
type Format int

// The formats. The zero value is Binary64.
const (
	Binary64 Format = iota // float64
	Binary32               // float32
)

// ParseFormat reads "float64" or "float32", or their IEEE names.
func ParseFormat(name string) (Format, error) {
	switch name {
	case "float64", "binary64":
		return Binary64, nil
	case "float32", "binary32":
		return Binary32, nil
	}
	return 0, fmt.Errorf("unknown float format %q; use float64 or float32", name)
}

// String returns "float64" or "float32".
func (f Format) String() string { return fmt.Sprint("float", f.BitSize()) }

// BitSize returns 64 or 32, as strconv wants it.
func (f Format) BitSize() int {
	if f == Binary32 {
		return 32
	}
	return 64
}

// Precision returns the bits in a significand: 53 or 24.
func (f Format) Precision() uint {
	if f == Binary32 {
		return 24
	}
	return 53
}

// exponents returns least and top such that the format's positive numbers are
// multiples of 2^least below 2^top.
func (f Format) exponents() (least, top int64) {
	if f == Binary32 {
		return -149, 128
	}
	return -1074, 1024
}

// Round returns x correctly rounded to the format, ties to even, and whether
// every number in x rounds to that. The sign of a zero counts: it is the sign
// of x, and + for exactly 0.
func (f Format) Round(x Value) (float64, bool) {
	if !x.IsFinite() {
		return math.NaN(), false
	}
	lo, hi := x.ends(f.Precision())
	a, b := f.roundDyadic(lo), f.roundDyadic(hi)
	return a, math.Float64bits(a) == math.Float64bits(b)
}

// roundDyadic rounds once, straight to the spacing that applies, so subnormal
// results are not rounded twice.
func (f Format) roundDyadic(x dyadic) float64 {
	least, top := f.exponents()
	sign := float64(x.sign())
	switch x = x.nearest(f.Precision(), least); {
	case x.m == nil:
		return math.Copysign(0, sign)
	case x.top() > top:
		return math.Inf(x.sign())
	}
	return math.Ldexp(float64(x.m.Int64()), int(x.e))
}

// nearest rounds x to prec bits and to a multiple of 2^least, ties to even.
func (x dyadic) nearest(prec uint, least int64) dyadic {
	if x.m == nil || x.top() < least {
		return dyadic{}
	}
	e := max(x.top()-int64(prec), least)
	if e <= x.e {
		return x
	}
	drop, abs := uint(e-x.e), x.abs().m
	q := new(big.Int).Rsh(abs, drop)
	if abs.Bit(int(drop-1)) == 1 && (q.Bit(0) == 1 || abs.TrailingZeroBits() < drop-1) {
		q.Add(q, bigOne)
	}
	if x.sign() < 0 {
		q.Neg(q)
	}
	return newDyadic(q, e)
}

// ends returns two numbers such that, at prec bits or fewer, whatever both of
// them round to is what every number in x rounds to. x must be finite.
func (x Value) ends(prec uint) (lo, hi dyadic) {
	switch {
	case x.ball != nil:
		return x.ball.ends(prec)
	case x.IsZero():
		return lo, hi
	}
	f := x.fraction()
	q := dyadic{f.num, f.exp}
	if !f.isDyadic() {
		// An inexact quotient is cut towards zero after more than prec + 1
		// bits. One more set bit keeps it on the right side of every tie.
		var cut mag
		if q, cut = quotient(q, dyadic{f.den, 0}, prec); !cut.isZero() {
			q = q.add(dyadic{big.NewInt(int64(q.sign())), q.e - 1})
		}
	}
	return q, q
}
