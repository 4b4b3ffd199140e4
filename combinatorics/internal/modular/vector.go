package modular

import "math/bits"

// The loops in this file are where the time goes. Each is kept out of line,
// where all its variables fit in registers.

// Powers sets z[i] to x[i]^n, for n ≥ 1. The slices must not overlap.
//
// One power is a chain of products, each waiting for the last. Taking every
// chain one step at a time keeps the multiplier busy instead.
func (f *Field) Powers(z, x []uint64, n uint64) {
	const batch = 512 // elements that stay in the first-level cache
	for len(x) > 0 {
		size := min(batch, len(x))
		copy(z, x[:size])
		for bit := bits.Len64(n) - 2; bit >= 0; bit-- {
			squareAll(z[:size], f.P, f.inverse)
			if n>>bit&1 == 1 {
				mulAll(z[:size], x, f.P, f.inverse)
			}
		}
		z, x = z[size:], x[size:]
	}
}

//go:noinline
func squareAll(z []uint64, p, inverse uint64) {
	for ; len(z) >= 4; z = z[4:] {
		z[0] = mul(z[0], z[0], p, inverse)
		z[1] = mul(z[1], z[1], p, inverse)
		z[2] = mul(z[2], z[2], p, inverse)
		z[3] = mul(z[3], z[3], p, inverse)
	}
	for i, x := range z {
		z[i] = mul(x, x, p, inverse)
	}
}

//go:noinline
func mulAll(z, x []uint64, p, inverse uint64) {
	x = x[:len(z)]
	for i := range z {
		z[i] = mul(z[i], x[i], p, inverse)
	}
}

// Words sets z[i] to the element n[i].
//
//go:noinline
func (f *Field) Words(z, n []uint64) {
	p, inverse, square := f.P, f.inverse, f.square
	z = z[:len(n)]
	for i, x := range n {
		z[i] = mul(x, square, p, inverse)
	}
}

// Products fills the end of table with the product of each pair of earlier entries.
//
//go:noinline
func (f *Field) Products(table []uint64, pairs [][2]uint32) {
	p, inverse, z := f.P, f.inverse, table[len(table)-len(pairs):]
	z = z[:len(pairs)]
	for i := range pairs {
		z[i] = mul(table[pairs[i][0]], table[pairs[i][1]], p, inverse)
	}
}

// A Term is Weight times the entry of a table at Slot.
type Term struct {
	Weight int64
	Slot   int
}

// A Block stands for (its terms + Next·(the later blocks))/Den. The magnitudes of
// its weights total less than 2^62, and each of Next and Den is below that too.
type Block struct {
	Terms     []Term
	Next, Den int64
}

// Horner returns the value of the first block. It works from the last to the
// first on a fraction, so that it divides only once.
func (f *Field) Horner(blocks []Block, table []uint64) uint64 {
	p, inverse := f.P, f.inverse
	num, den := uint64(0), f.One
	for i := len(blocks) - 1; i >= 0; i-- {
		b := &blocks[i]
		if b.Next < 0 {
			num = 2*p - num
		}
		// The block's numbers are not in Montgomery's form, so all three products
		// are short of a factor 2^64, which cancels in the fraction.
		rest := mul(num, uint64(max(b.Next, -b.Next)), p, inverse)
		num = mul(dot(b.Terms, table, p, inverse), den, p, inverse)
		num, den = min(num, num-p)+min(rest, rest-p), mul(den, uint64(b.Den), p, inverse)
	}
	return f.Div(num, den)
}

// dot returns the total of the terms, divided by 2^64.
//
//go:noinline
func dot(terms []Term, table []uint64, p, inverse uint64) uint64 {
	var hi, lo, carry uint64
	for _, t := range terms {
		// As unsigned, a negative weight is 2^64 too large, which the high word gives back.
		x := table[t.Slot]
		h, l := bits.Mul64(uint64(t.Weight), x)
		lo, carry = bits.Add64(lo, l, 0)
		hi, _ = bits.Add64(hi, h-x&uint64(t.Weight>>63), carry)
	}
	// The total is within ±p·2^63. Adding p·2^64 to a negative one brings hi below p.
	return reduce(hi+p&uint64(int64(hi)>>63), lo, p, inverse)
}
