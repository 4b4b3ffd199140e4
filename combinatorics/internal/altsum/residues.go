package altsum

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/exactcheck/exactcheck/combinatorics/internal/modular"
	"github.com/exactcheck/exactcheck/combinatorics/internal/work"
	"github.com/exactcheck/exactcheck/exact"
)

// productCostModP is the cost of one product modulo a prime, among many independent ones.
const productCostModP = 0.9

// residues is the exact route for large sums. It takes the numerator modulo
// many primes, with no big number in its loops.
func (g *grid) residues(ctx context.Context, a exact.Arith) work.Route {
	// Below 2^30 a ratio has parts of at most 61 bits, and so fits a block.
	if !g.rational || g.M == 0 || g.terms == 0 || g.N+g.From >= 1<<30 {
		return work.Route{}
	}
	size := g.numeratorBits()
	if size > modular.MaxBits {
		return work.Route{}
	}
	products := float64(g.chainLength())
	if g.worthFactoring() {
		products = 0.5*products + 1
	}
	words := float64(g.a.BitLen()+g.b.BitLen()) + work.Log2Binomial(g.N+g.From, g.From)
	perPrime := float64(g.terms)*(products+4)*productCostModP + words/10
	cost := modular.Cost(size, perPrime) + 100*float64(g.terms)
	return g.exactly(ctx, a, cost, func() (*big.Int, error) {
		powers := g.planPowers()
		blocks, lead := g.blocks(powers.slot), BinomialInt(g.N+g.From, g.From)
		return modular.Reconstruct(ctx, size, perPrime, func() func(*modular.Field) uint64 {
			compute := powers.newWorker()
			return func(f *modular.Field) uint64 { return f.Mul(f.Int(lead), f.Horner(blocks, compute(f))) }
		})
	})
}

// chainLength returns the number of products in one power.
func (g *grid) chainLength() int { return bits.Len64(uint64(g.M)) + bits.OnesCount64(uint64(g.M)) - 2 }

// blocks groups the terms into runs whose coefficients, relative to the first of
// the run, are words over one denominator. Small ratios make long runs, in which
// a term costs one plain multiplication.
func (g *grid) blocks(slot func(k int64) int) []modular.Block {
	var blocks []modular.Block
	terms := make([]modular.Term, g.terms)
	for k := int64(0); k < g.terms; {
		start, b := k, modular.Block{Next: 1, Den: 1}
		// Each weight takes p or q from every ratio, so room bounds log₂ of them all.
		for room := uint(0); k < g.terms; k++ {
			p1, p2, q1, q2 := g.ratio(k)
			p, q := p1*p2, q1*q2
			if room += work.BitLen(p | q); room+work.BitLen(k-start) > 62 {
				break
			}
			terms[k] = modular.Term{Weight: b.Next, Slot: slot(k)}
			for i := start; i <= k; i++ {
				terms[i].Weight *= q
			}
			b.Next, b.Den = -p*b.Next, q*b.Den
		}
		b.Terms = terms[start:k]
		blocks = append(blocks, b)
	}
	return blocks
}
