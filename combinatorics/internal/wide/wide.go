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
// Methods work in place, since copying a Float costs as much as multiplying it.
type Float struct {
	a, b, c, d uint64
	exp        int64
}

// SetWord sets z to n, which must not be 0.
func (z *Float) SetWord(n uint64) { z.set(n, 0, 0, 0, 0, -192) }

// set sets z to the first 256 bits of a, b, c, d, e, where d has weight 2^exp.
// It loses less than 2^-255 of the value. a must not be 0.
func (z *Float) set(a, b, c, d, e uint64, exp int64) {
	s := uint(bits.LeadingZeros64(a)) & 63
	r := (63 - s) & 63
	z.a, z.b, z.c, z.d, z.exp = a<<s|b>>1>>r, b<<s|c>>1>>r, c<<s|d>>1>>r, d<<s|e>>1>>r, exp-int64(s)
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

// Ldexp multiplies z by 2^e.
func (z *Float) Ldexp(e int64) { z.exp += e }

// Mul multiplies z by y. It skips what falls in the last three of the product's
// eight words: six parts, each below 2^192, of a product that is at least 2^510.
func (z *Float) Mul(y *Float) {
	// w3 to w7 are the words of weight 2^192 to 2^448.
	h, _ := bits.Mul64(z.d, y.b)
	w4, w3 := mulAdd(z.d, y.a, h, 0)
	h, _ = bits.Mul64(z.c, y.c)
	h, w3 = mulAdd(z.c, y.b, w3, h)
	w5, w4 := mulAdd(z.c, y.a, w4, h)
	h, _ = bits.Mul64(z.b, y.d)
	h, w3 = mulAdd(z.b, y.c, w3, h)
	h, w4 = mulAdd(z.b, y.b, w4, h)
	w6, w5 := mulAdd(z.b, y.a, w5, h)
	h, w3 = mulAdd(z.a, y.d, w3, 0)
	h, w4 = mulAdd(z.a, y.c, w4, h)
	h, w5 = mulAdd(z.a, y.b, w5, h)
	w7, w6 := mulAdd(z.a, y.a, w6, h)
	z.set(w7, w6, w5, w4, w3, z.exp+y.exp+256)
}

// MulWord multiplies z by n ≥ 1.
func (z *Float) MulWord(n uint64) {
	h, e := bits.Mul64(z.d, n)
	h, d := mulAdd(z.c, n, h, 0)
	h, c := mulAdd(z.b, n, h, 0)
	if a, b := mulAdd(z.a, n, h, 0); a != 0 { // unless n is 1
		z.set(a, b, c, d, e, z.exp+64)
	}
}

// DivWord divides z by n, from 1 to 2^63.
func (z *Float) DivWord(n uint64) {
	a, r := bits.Div64(0, z.a, n)
	b, r := bits.Div64(r, z.b, n)
	c, r := bits.Div64(r, z.c, n)
	d, r := bits.Div64(r, z.d, n)
	e, _ := bits.Div64(r, 0, n)
	z.set(a, b, c, d, e, z.exp)
}

// Powers sets each z[i] to bases[i]^n, for bases and n of at least 1, with the
// error of 2n operations. It takes them all a step at a time, so that the steps overlap.
func Powers(z []Float, bases []uint64, n uint64) {
	for i, base := range bases {
		z[i].SetWord(base)
	}
	for bit := bits.Len64(n) - 2; bit >= 0; bit-- {
		for i, base := range bases {
			if z[i].Mul(&z[i]); n>>bit&1 == 1 {
				z[i].MulWord(base)
			}
		}
	}
}

// Add adds y to z.
func (z *Float) Add(y *Float) {
	x := z
	if x.a == 0 || y.a != 0 && x.exp < y.exp {
		x, y = y, x
	}
	gap := uint64(x.exp - y.exp)
	if y.a == 0 || gap >= 256 {
		*z = *x
		return
	}
	a, b, c, d := y.a, y.b, y.c, y.d
	for ; gap >= 64; gap -= 64 {
		a, b, c, d = 0, a, b, c
	}
	d, carry := bits.Add64(x.d, d>>gap|c<<(64-gap), 0)
	c, carry = bits.Add64(x.c, c>>gap|b<<(64-gap), carry)
	b, carry = bits.Add64(x.b, b>>gap|a<<(64-gap), carry)
	if a, carry = bits.Add64(x.a, a>>gap, carry); carry == 0 {
		z.a, z.b, z.c, z.d, z.exp = a, b, c, d, x.exp
	} else {
		z.set(1, a, b, c, d, x.exp+64)
	}
}

// Ball returns exactly z.
func (z *Float) Ball() exact.Ball {
	var bytes [32]byte
	for i, word := range [...]uint64{z.a, z.b, z.c, z.d} {
		binary.BigEndian.PutUint64(bytes[8*i:], word)
	}
	var n big.Int
	return exact.BallFromInt(n.SetBytes(bytes[:])).Ldexp(z.exp)
}

// Top returns t with z < 2^t, for z other than 0.
func (z *Float) Top() int64 { return z.exp + 256 }
