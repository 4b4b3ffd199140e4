package altsum

import (
	"context"
	"math"
	"math/big"
	"math/bits"

	"github.com/exactcheck/exactcheck/combinatorics/internal/work"
	"github.com/exactcheck/exactcheck/exact"
)

// A float is the integer m, whose top bit is set, times 2^unit.
type float struct {
	m    []big.Word
	unit int64
}

// lostBits says that a power is short by less than 2^lostBits units: it is below
// twice B^words of them, and meets 4M roundings.
func (g *grid) lostBits() uint { return work.BitLen(4*g.M) + 1 + slackBits }

// words returns the length of a power that has prec good bits.
func (g *grid) words(prec uint) int { return int((prec + g.lostBits() + wordBits - 1) / wordBits) }

// denominator returns d^M.
func (g *grid) denominator(prec uint) exact.Ball {
	m := make([]big.Word, g.words(prec+1))
	unit := newRaiser(len(m)).raise(m, g.d, g.M) - int64(len(m))*wordBits
	return exact.BallFromInt(new(big.Int).SetBits(m)).Widen(exact.BallFromInt64(1).Ldexp(int64(g.lostBits()))).Ldexp(unit)
}

// sumFloats returns Σ (-1)^k c(k)/c(0)·t(k), with t(k) = (a - kb)^M, by Horner's rule:
//
//	U(k) = t(k) - c(k+1)/c(k)·U(k+1).
//
// U(k) is an integer in the unit of t(k). Beside the error of that power, the shift
// and the division lose less than two units. The bound on the error follows the same rule.
func (p *roundedPlan) sumFloats(ctx context.Context) (exact.Ball, error) {
	size := batch
	if p.cost < quickCost {
		size = batch / 4 // one core will do, and fresh memory is slow
	}
	powers, most := make([]float, min(size, len(p.precs))), p.words(p.most)
	space := make([]big.Word, len(powers)*most)
	var sum, product, term, factor, rest big.Int
	var unit int64
	bound, each := 0.0, math.Ldexp(1, int(p.lostBits()))+3 // the third unit covers an underflow in bound
	for end := len(p.precs); end > 0; end -= size {
		start := max(end-size, 0)
		for i, prec := range p.precs[start:end] {
			powers[i].m = space[i*most:][:p.words(prec)]
		}
		if err := p.fillPowers(ctx, start, powers[:end-start], most); err != nil {
			return exact.Ball{}, err
		}
		for k := end - 1; k >= start; k-- {
			t := powers[k-start]
			if k < len(p.precs)-1 {
				p1, p2, q1, q2 := p.ratio(int64(k))
				by := int(max(unit-t.unit, math.MinInt32/2))
				shift(product.Mul(&sum, wordProduct(&factor, p1, p2)), by).QuoRem(&product, wordProduct(&factor, q1, q2), &rest)
				bound = math.Ldexp(bound*(float64(p1)*float64(p2))/(float64(q1)*float64(q2)), by)
			}
			if unit = t.unit; p.isRemainder(k) {
				bound = math.Ldexp(1, len(t.m)*wordBits)
			} else {
				sum.Sub(term.SetBits(t.m), &product)
			}
			bound = (bound + each) * roundUp
		}
	}
	// The remainder is part of the bound, and is past the peak if it is below the first term.
	radius := exact.BallFromFloat64(bound)
	if p.truncated && !radius.Less(exact.BallFromInt(&term)) {
		return exact.Indeterminate(), nil
	}
	return exact.BallFromInt(&sum).Widen(radius).Ldexp(unit), nil
}

// roundUp outweighs the ten roundings in one step of a bound in float64.
const roundUp = 1 + 0x1p-48

// fillPowers computes the powers for the terms from start on, each to the length that it has.
func (p *roundedPlan) fillPowers(ctx context.Context, start int, powers []float, most int) error {
	return work.Each(ctx, p.batchCost(len(powers)), len(powers), func() func(int) {
		var k, base big.Int
		r := newRaiser(most)
		return func(i int) {
			t := &powers[i]
			if p.a.IsInt64() && p.b.IsInt64() {
				base.SetInt64(p.a.Int64() - int64(start+i)*p.b.Int64())
			} else {
				base.Sub(p.a, base.Mul(p.b, k.SetInt64(int64(start+i))))
			}
			t.unit = r.raise(t.m, &base, p.M) - int64(len(t.m))*wordBits
		}
	})
}

// shift multiplies z by 2^by, rounding down.
func shift(z *big.Int, by int) *big.Int {
	if by < 0 {
		return z.Rsh(z, uint(-by))
	}
	return z.Lsh(z, uint(by))
}

// wordProduct sets z to x·y, for x and y ≥ 0.
func wordProduct(z *big.Int, x, y int64) *big.Int {
	if hi, lo := bits.Mul64(uint64(x), uint64(y)); hi == 0 {
		return z.SetUint64(lo)
	}
	return z.Mul(big.NewInt(x), big.NewInt(y))
}
