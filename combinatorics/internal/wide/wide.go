// Package wide has positive floats of 256 bits that live on the stack. They serve
// short sums, where allocation would cost more than the arithmetic.
package wide

import (
	"encoding/binary"
	"math/big"
	"math/bits"

	"github.com/exactcheck/exactcheck/exact"
)

// Accuracy says that every operation returns at most its true result, and at
// least 1 - 2^-Accuracy times it.
const Accuracy = 252

// A Float is (a·2^192 + b·2^128 + c·2^64 + d)·2^exp, with the top bit of a set.
// The zero value is 0, which only [Float.Add] and [Float.Ball] accept.
type Float struct {
	a, b, c, d uint64
	exp        int64
}

// FromWord returns n, which must not be 0.
func FromWord(n uint64) Float { return normal(n, 0, 0, 0, 0, -192) }

// normal returns the first 256 bits of a, b, c, d, e, where d has weight 2^exp.
// It loses less than 2^-255 of the value. a must not be 0.
func normal(a, b, c, d, e uint64, exp int64) Float {
	s := uint(bits.LeadingZeros64(a)) & 63
	r := (63 - s) & 63
	return Float{a<<s | b>>1>>r, b<<s | c>>1>>r, c<<s | d>>1>>r, d<<s | e>>1>>r, exp - int64(s)}
}

// mulAdd returns x·y + u + v, which fits two words.
func mulAdd(x, y, u, v uint64) (hi, lo uint64) {
	hi, lo = bits.Mul64(x, y)
	lo, carry := bits.Add64(lo, u, 0)
	hi, _ = bits.Add64(hi, 0, carry)
	lo, carry = bits.Add64(lo, v, 0)
	hi, _ = bits.Add64(hi, 0, carry)
	return hi, lo
}

// Ldexp returns x·2^e.
func (x Float) Ldexp(e int64) Float {
	x.exp += e
	return x
}

// Mul returns x·y. It skips what falls in the last three of the product's eight
// words: six parts, each below 2^192, of a product that is at least 2^510.
func (x Float) Mul(y Float) Float {
	// w3 to w7 are the words of weight 2^192 to 2^448.
	h, _ := bits.Mul64(x.d, y.b)
	w4, w3 := mulAdd(x.d, y.a, h, 0)
	h, _ = bits.Mul64(x.c, y.c)
	h, w3 = mulAdd(x.c, y.b, w3, h)
	w5, w4 := mulAdd(x.c, y.a, w4, h)
	h, _ = bits.Mul64(x.b, y.d)
	h, w3 = mulAdd(x.b, y.c, w3, h)
	h, w4 = mulAdd(x.b, y.b, w4, h)
	w6, w5 := mulAdd(x.b, y.a, w5, h)
	h, w3 = mulAdd(x.a, y.d, w3, 0)
	h, w4 = mulAdd(x.a, y.c, w4, h)
	h, w5 = mulAdd(x.a, y.b, w5, h)
	w7, w6 := mulAdd(x.a, y.a, w6, h)
	return normal(w7, w6, w5, w4, w3, x.exp+y.exp+256)
}

// MulWord returns x·n, for n ≥ 1.
func (x Float) MulWord(n uint64) Float {
	h, e := bits.Mul64(x.d, n)
	h, d := mulAdd(x.c, n, h, 0)
	h, c := mulAdd(x.b, n, h, 0)
	a, b := mulAdd(x.a, n, h, 0)
	if a == 0 {
		return x // n is 1
	}
	return normal(a, b, c, d, e, x.exp+64)
}

// DivWord returns x/n, for n from 1 to 2^63.
func (x Float) DivWord(n uint64) Float {
	a, r := bits.Div64(0, x.a, n)
	b, r := bits.Div64(r, x.b, n)
	c, r := bits.Div64(r, x.c, n)
	d, r := bits.Div64(r, x.d, n)
	e, _ := bits.Div64(r, 0, n)
	return normal(a, b, c, d, e, x.exp)
}

// Pow returns base^n, for base ≥ 1 and n ≥ 1, with the error of 2n operations.
func Pow(base, n uint64) Float {
	z := FromWord(base)
	for bit := bits.Len64(n) - 2; bit >= 0; bit-- {
		if z = z.Mul(z); n>>bit&1 == 1 {
			z = z.MulWord(base)
		}
	}
	return z
}

// Add returns x + y.
func (x Float) Add(y Float) Float {
	if x.a == 0 || y.a != 0 && x.exp < y.exp {
		x, y = y, x
	}
	gap := uint64(x.exp - y.exp)
	if y.a == 0 || gap >= 256 {
		return x
	}
	for ; gap >= 64; gap -= 64 {
		y = Float{b: y.a, c: y.b, d: y.c}
	}
	d, carry := bits.Add64(x.d, y.d>>gap|y.c<<(64-gap), 0)
	c, carry := bits.Add64(x.c, y.c>>gap|y.b<<(64-gap), carry)
	b, carry := bits.Add64(x.b, y.b>>gap|y.a<<(64-gap), carry)
	a, carry := bits.Add64(x.a, y.a>>gap, carry)
	if carry == 0 {
		return Float{a, b, c, d, x.exp}
	}
	return normal(1, a, b, c, d, x.exp+64)
}

// Ball returns exactly x.
func (x Float) Ball() exact.Ball {
	var bytes [32]byte
	for i, word := range [...]uint64{x.a, x.b, x.c, x.d} {
		binary.BigEndian.PutUint64(bytes[8*i:], word)
	}
	var n big.Int
	return exact.BallFromInt(n.SetBytes(bytes[:])).Ldexp(x.exp)
}

// Top returns t with x < 2^t, for x other than 0.
func (x Float) Top() int64 { return x.exp + 256 }
