package exact

import (
	"math/big"
	"math/bits"
	"sync"
)

// A raiser keeps what one power leaves that serves the next: its buffers, and the
// power of the denominator, which the terms of a sum usually share.
type raiser struct {
	z, spare      big.Int
	den, denPower *big.Int // never modified
	n             int64
}

var raisers = sync.Pool{New: func() any { return new(raiser) }}

// pow needs f in lowest terms and n positive.
func (f *fraction) pow(n int64) *fraction {
	r := raisers.Get().(*raiser)
	defer raisers.Put(r)
	z := &fraction{num: r.raise(f.num, n), den: bigOne, exp: f.exp * n}
	if !f.isDyadic() {
		if r.n != n || r.den.Cmp(f.den) != 0 {
			r.den, r.n, r.denPower = f.den, n, r.raise(f.den, n)
		}
		z.den = r.denPower
	}
	return z.markLowest()
}

// raise returns a fresh x^n.
func (r *raiser) raise(x *big.Int, n int64) *big.Int {
	z, spare := r.z.Set(x), &r.spare
	for i := bits.Len64(uint64(n)) - 2; i >= 0; i-- {
		if spare.Mul(z, z); n>>i&1 == 1 {
			z.Mul(spare, x)
		} else {
			z, spare = spare, z
		}
	}
	return new(big.Int).Set(z)
}
