package modular

import (
	"context"
	"math/big"

	"github.com/exactcheck/exactcheck/combinatorics/internal/work"
)

func primesFor(bits float64) int { return int((bits+2)/primeBits) + 1 }

// Cost returns the cost of [Reconstruct] where each residue costs perPrime.
func Cost(bits, perPrime float64) float64 {
	return float64(primesFor(bits))*(perPrime+1500) + 25*work.MulCost(bits)
}

// Reconstruct returns the integer of magnitude at most 2^bits that has the given
// residues. Each core calls newWorker for a function that returns the integer as
// an element of a field. bits must not exceed [MaxBits].
func Reconstruct(ctx context.Context, bits, perPrime float64, newWorker func() func(*Field) uint64) (*big.Int, error) {
	primes := fields(primesFor(bits))
	residues := make([]uint64, len(primes))
	var root *node
	// The tree does not depend on the residues, so it is built beside them.
	err := work.Each(ctx, Cost(bits, perPrime), len(primes)+1, func() func(int) {
		residue := newWorker()
		return func(i int) {
			if i == 0 {
				root = newTree(primes)
				root.weigh(big.NewInt(1))
			} else {
				residues[i-1] = residue(&primes[i-1])
			}
		}
	})
	if err != nil {
		return nil, err
	}
	z := root.combine(residues)
	z.Mod(z, root.product)
	if z.BitLen() >= root.product.BitLen()-1 {
		// The product exceeds 2^(bits+2), so only a negative number's residue is this long.
		z.Sub(z, root.product)
	}
	return z, nil
}

// A node is a run of primes in the tree of their products. With M the product of
// all of them, the integer is Σ r·weight·M/p over the primes p and their residues r.
type node struct {
	primes      []Field
	product     *big.Int
	left, right *node
	weight      uint64 // in a leaf, the inverse of M/p
}

func newTree(primes []Field) *node {
	if len(primes) == 1 {
		return &node{primes: primes, product: new(big.Int).SetUint64(primes[0].P)}
	}
	left, right := newTree(primes[:len(primes)/2]), newTree(primes[len(primes)/2:])
	return &node{primes: primes, product: new(big.Int).Mul(left.product, right.product), left: left, right: right}
}

// weigh sets the weights below t, given a number congruent to M/t.product modulo t.product.
func (t *node) weigh(others *big.Int) {
	if t.left == nil {
		f := &t.primes[0]
		t.weight = f.Div(f.One, f.Int(others))
		return
	}
	for _, pair := range [][2]*node{{t.left, t.right}, {t.right, t.left}} {
		z := new(big.Int).Mod(others, pair[0].product)
		z.Mul(z, pair[1].product)
		pair[0].weigh(z.Mod(z, pair[0].product))
	}
}

// combine returns Σ r·weight·t.product/p over the primes below t.
func (t *node) combine(residues []uint64) *big.Int {
	if t.left == nil {
		f := &t.primes[0]
		return new(big.Int).SetUint64(f.residue(f.Mul(residues[0], t.weight)))
	}
	half := len(t.left.primes)
	x, y := t.left.combine(residues[:half]), t.right.combine(residues[half:])
	return x.Add(x.Mul(x, t.right.product), y.Mul(y, t.left.product))
}
