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
	// Below 2^30 the factors of a ratio, and a sum of their products, fit a word.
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
		powers, blocks, lead := g.planPowers(), g.blocks(), BinomialInt(g.N+g.From, g.From)
		return modular.Reconstruct(ctx, size, perPrime, func() func(*modular.Field) uint64 {
			compute := powers.newWorker()
			return func(f *modular.Field) uint64 { return f.Mul(f.Int(lead), horner(f, blocks, compute(f))) }
		})
	})
}

// chainLength returns the number of products in one power.
func (g *grid) chainLength() int { return bits.Len64(uint64(g.M)) + bits.OnesCount64(uint64(g.M)) - 2 }

// A block is a run of terms whose coefficients, relative to the first, are
// ±weights[i]/den. The next block's first coefficient is ±next/den of this one's.
// Small ratios make long blocks, in which a term costs one plain multiplication.
type block struct {
	weights   []uint64
	next, den uint64
}

func (g *grid) blocks() []block {
	var blocks []block
	weights := make([]uint64, g.terms)
	for k := int64(0); k < g.terms; {
		start, b := k, block{next: 1, den: 1}
		// Each weight takes p or q from every ratio, so room bounds log₂ of them all.
		for room := 0; k < g.terms; k++ {
			p1, p2, q1, q2 := g.ratio(k)
			p, q := uint64(p1*p2), uint64(q1*q2)
			if room += bits.Len64(p | q); k > start && room+bits.Len64(uint64(k-start)) > 62 {
				break
			}
			weights[k] = b.next
			for i := start; i <= k; i++ {
				weights[i] *= q
			}
			b.next, b.den = b.next*p, b.den*q
		}
		b.weights = weights[start:k]
		blocks = append(blocks, b)
	}
	return blocks
}

// horner returns Σ (-1)^k c(k)/c(0)·powers[k]. It works from the last block to
// the first on a fraction, so that it divides only once.
func horner(f *modular.Field, blocks []block, powers []uint64) uint64 {
	num, den := uint64(0), f.One
	for i := len(blocks) - 1; i >= 0; i-- {
		b := &blocks[i]
		start := len(powers) - len(b.weights)
		rest := f.Mul(num, b.next)
		if len(b.weights)&1 == 1 {
			rest = f.Neg(rest)
		}
		// The block's words are not in Montgomery's form, so all three products
		// are short of a factor 2^64, which cancels in the fraction.
		num, den = f.Add(f.Mul(f.Dot(b.weights, powers[start:]), den), rest), f.Mul(den, b.den)
		powers = powers[:start]
	}
	return f.Div(num, den)
}
