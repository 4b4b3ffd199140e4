package altsum

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/exactcheck/exactcheck/combinatorics/internal/work"
	"github.com/exactcheck/exactcheck/exact"
)

// A float is the positive number m·2^e. It is rounded by dropping whole words,
// which costs nothing, and reuses its memory. Its errors are counted in advance
// and not carried as a radius. That makes it several times quicker than a ball.
type float struct {
	m     big.Int // the top words of one of the buffers
	e     int64
	space [2]big.Int
	turn  int
}

// next returns the buffer that m is not in.
func (z *float) next() *big.Int {
	z.turn ^= 1
	return &z.space[z.turn]
}

// keep sets m to the top words of x. That is short by less than 2^-goodBits(words) of x.
func (z *float) keep(x *big.Int, words int) {
	drop := max(len(x.Bits())-words, 0)
	z.m.SetBits(x.Bits()[drop:])
	z.e += int64(drop) * bits.UintSize
}

func goodBits(words int) int64 { return int64(words-1) * bits.UintSize }

func (z *float) mul(y *big.Int, words int) { z.keep(z.next().Mul(&z.m, y), words) }

// pow sets z to base^n, with the error of 3n roundings.
func (z *float) pow(base *float, n int64, words int) {
	z.e = 0
	z.keep(z.next().SetInt64(1), words)
	for bit := bits.Len64(uint64(n)) - 1; bit >= 0; bit-- {
		z.e *= 2
		if z.mul(&z.m, words); n>>bit&1 == 1 {
			z.e += base.e
			z.mul(&base.m, words)
		}
	}
}

// scale multiplies z by num/den, with the error of two roundings.
func (z *float) scale(num, den, rest *big.Int, words int) {
	x := z.next().Mul(&z.m, num)
	if short := words + len(den.Bits()) - len(x.Bits()); short > 0 {
		x.Lsh(x, uint(short)*bits.UintSize)
		z.e -= int64(short) * bits.UintSize
	}
	x.QuoRem(x, den, rest)
	z.keep(x, words)
}

// sumFloats returns Σ (-1)^k c(k)/c(0)·(a - kb)^M, adding in fixed point.
//
// Term k meets at most R = 4M + 2k + 2 roundings: M for its base, 3M in the power,
// 2k in its weight, and two in their product. All are downward, so with g good
// bits each it is short by less than R·2^-g of itself, and so by less than
// 2R·2^-g of what was computed. Cutting it to fixed point loses one unit more.
func (p *roundedPlan) sumFloats(ctx context.Context) (exact.Ball, error) {
	lost := work.BitLen(4*p.M+2*int64(len(p.precs))+2) + 1
	wordsFor := func(prec uint) int { return int((prec+lost+bits.UintSize-1)/bits.UintSize) + 1 }
	powers := make([]big.Int, min(batch, len(p.precs)))
	exponents := make([]int64, len(powers))
	var weight float
	var sum, term, top, num, den, word big.Int
	var unit, errorBits int64
	var remainder exact.Ball
	weight.keep(big.NewInt(1), 1)
	for k, prec := range p.precs {
		i, words := k%batch, wordsFor(prec)
		if i == 0 {
			if err := p.fillPowers(ctx, k, powers, exponents, wordsFor); err != nil {
				return exact.Ball{}, err
			}
		}
		drop := max(len(weight.m.Bits())-words, 0)
		term.Mul(&powers[i], top.SetBits(weight.m.Bits()[drop:]))
		e := exponents[i] + weight.e + int64(drop)*bits.UintSize
		if k == 0 {
			unit = e + int64(term.BitLen()) - int64(prec)
		}
		size := e + int64(term.BitLen()) - unit // the term is below 2^size units
		errorBits = max(errorBits, size+int64(lost)-goodBits(words))
		switch {
		case p.isRemainder(k) && size+2 < int64(p.precs[0]):
			remainder = exact.BallFromInt64(1).Ldexp(size + 1)
		case p.isRemainder(k) || size > 2*int64(p.most)+128:
			return exact.Indeterminate(), nil // the plan misjudged the term
		case size > 0 && k&1 == 0:
			sum.Add(&sum, shift(&term, e-unit))
		case size > 0:
			sum.Sub(&sum, shift(&term, e-unit))
		}
		if p1, p2, q1, q2 := p.ratio(int64(k)); p1 > 0 {
			weight.scale(wordProduct(&num, p1, p2), wordProduct(&den, q1, q2), &word, wordsFor(p.most))
		}
	}
	radius := exact.BallFromInt64(int64(len(p.precs))).Ldexp(errorBits + 1)
	return exact.BallFromInt(&sum).Widen(radius).Widen(remainder).Ldexp(unit), nil
}

// fillPowers computes the powers for the batch of terms from start on.
func (p *roundedPlan) fillPowers(ctx context.Context, start int, powers []big.Int, exponents []int64, wordsFor func(uint) int) error {
	n := min(batch, len(p.precs)-start)
	return work.Each(ctx, p.batchCost(n), n, func() func(int) {
		var base, power float
		var k big.Int
		return func(i int) {
			words, x := wordsFor(p.precs[start+i]), base.next()
			base.e = 0
			base.keep(x.Sub(p.a, x.Mul(p.b, k.SetInt64(int64(start+i)))), words)
			power.pow(&base, p.M, words)
			powers[i].Set(&power.m)
			exponents[i] = power.e
		}
	})
}

// shift multiplies z by 2^by, rounding down.
func shift(z *big.Int, by int64) *big.Int {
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
