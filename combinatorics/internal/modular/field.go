// Package modular computes a large integer from its residues modulo word-sized primes.
package modular

import (
	"math/big"
	"math/bits"
)

// A Field is the integers modulo a prime P below 2^62. An element x is held in
// Montgomery's form, as a number below 2P that is congruent to x·2^64.
type Field struct {
	P       uint64
	One     uint64 // the element 1
	inverse uint64 // 1/P modulo 2^64
	square  uint64 // 2^128 modulo P
}

// newField needs p ≡ 1 (mod 2^32), so that p(2 - p) = 1 - (p - 1)² ≡ 1 (mod 2^64).
func newField(p uint64) Field {
	f := Field{P: p, inverse: 2 - p}
	_, f.One = bits.Div64(1, 0, p)
	_, f.square = bits.Div64(f.One, 0, p)
	return f
}

// reduce returns a number in (0, 2p) congruent to (hi·2^64 + lo)/2^64. It needs hi < p.
func reduce(hi, lo, p, inverse uint64) uint64 {
	// lo·inverse·p has the low word lo, so subtracting it leaves only a high word.
	borrow, _ := bits.Mul64(lo*inverse, p)
	return hi + p - borrow
}

// mul needs x·y < p·2^64, which holds for elements since 4p < 2^64.
func mul(x, y, p, inverse uint64) uint64 {
	hi, lo := bits.Mul64(x, y)
	return reduce(hi, lo, p, inverse)
}

// Mul returns x·y.
func (f *Field) Mul(x, y uint64) uint64 { return mul(x, y, f.P, f.inverse) }

// Add returns x + y.
func (f *Field) Add(x, y uint64) uint64 { return f.plain(x) + f.plain(y) }

// Neg returns -x.
func (f *Field) Neg(x uint64) uint64 { return f.P - f.plain(x) }

func (f *Field) plain(x uint64) uint64 { return min(x, x-f.P) }

// Word returns the element n.
func (f *Field) Word(n uint64) uint64 { return f.Mul(n, f.square) }

// Int returns the element |n|.
func (f *Field) Int(n *big.Int) uint64 {
	var r uint64
	words := n.Bits()
	for i := len(words) - 1; i >= 0; i-- {
		if bits.UintSize == 64 {
			_, r = bits.Div64(r, uint64(words[i]), f.P)
		} else {
			_, r = bits.Div64(r>>32, r<<32|uint64(words[i]), f.P)
		}
	}
	return f.Word(r)
}

// residue returns the number in [0, P) that x stands for.
func (f *Field) residue(x uint64) uint64 { return f.plain(f.Mul(x, 1)) }

// Div returns x/y, by Fermat's little theorem.
func (f *Field) Div(x, y uint64) uint64 { return f.Mul(x, f.pow(y, f.P-2)) }

func (f *Field) pow(x, n uint64) uint64 {
	z := f.One
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			z = f.Mul(z, x)
		}
		x = f.Mul(x, x)
	}
	return z
}
