package exact

import (
	"math/big"
	"math/bits"
)

// A fraction is the nonzero rational num·2^exp/den, with num and den odd and
// den positive. Keeping the power of two apart makes arithmetic on values that
// came from floats free of divisions.
//
// A fraction need not be in lowest terms: a gcd costs far more than the
// multiplications around it. It is reduced only once its denominator has
// outgrown the operands that were last known to be in lowest terms.
type fraction struct {
	num, den *big.Int // never modified
	exp      int64
	lowest   bool // known to be in lowest terms
	base     int  // bits in the largest ancestor that was in lowest terms
}

// newFraction returns num·2^exp/den. It takes ownership of num; den must be odd.
func newFraction(num, den *big.Int, exp int64, base int) *fraction {
	f := withOddNumerator(num, den, exp)
	f.base = base
	switch n := den.BitLen(); {
	case n == 1 || num.BitLen() == 1:
		return f.markLowest()
	case n > 4*base+128 || n+num.BitLen() <= 128:
		return f.reduced()
	}
	return f
}

// withOddNumerator is newFraction with no attempt to reduce.
func withOddNumerator(num, den *big.Int, exp int64) *fraction {
	if zeros := num.TrailingZeroBits(); zeros > 0 {
		num.Rsh(num, zeros)
		exp += int64(zeros)
	}
	return &fraction{num: num, den: den, exp: exp}
}

// markLowest records that f, which no one else has seen yet, is in lowest terms.
func (f *fraction) markLowest() *fraction {
	f.lowest, f.base = true, max(f.num.BitLen(), f.den.BitLen())
	return f
}

func (f *fraction) reduced() *fraction {
	if f.lowest {
		return f
	}
	z := &fraction{num: f.num, den: f.den, exp: f.exp}
	if g := new(big.Int).GCD(nil, nil, f.num, f.den); g.BitLen() > 1 {
		z.num, z.den = new(big.Int).Quo(f.num, g), new(big.Int).Quo(f.den, g)
	}
	return z.markLowest()
}

func (f *fraction) isDyadic() bool { return f.den.BitLen() == 1 }

// size is the number of bits in the numerator and denominator together.
func (f *fraction) size() int64 {
	return int64(f.num.BitLen()) + int64(f.den.BitLen()) - 1 + max(f.exp, -f.exp)
}

// parts returns a fresh numerator and denominator.
func (f *fraction) parts() (num, den *big.Int) {
	return new(big.Int).Lsh(f.num, uint(max(f.exp, 0))), new(big.Int).Lsh(f.den, uint(max(-f.exp, 0)))
}

func (f *fraction) ball(prec uint) Ball {
	num := Ball{mid: dyadic{f.num, f.exp}}
	if f.isDyadic() {
		return num.Round(prec)
	}
	return num.Div(Ball{mid: dyadic{f.den, 0}}, prec)
}

func (f *fraction) neg() *fraction {
	z := *f
	z.num = dyadic{m: f.num}.neg().m
	return &z
}

func (f *fraction) inverse() *fraction {
	z := *f
	z.num, z.den, z.exp = f.den, dyadic{m: f.num}.abs().m, -f.exp
	if f.num.Sign() < 0 {
		return z.neg()
	}
	return &z
}

// add returns nil if the sum is zero.
func (f *fraction) add(g *fraction) *fraction {
	if f.exp < g.exp {
		f, g = g, f
	}
	a, b, den := f.num, g.num, f.den
	if f.den.Cmp(g.den) != 0 {
		forF, forG := g.den, f.den
		if !f.isDyadic() && !g.isDyadic() {
			if d := new(big.Int).GCD(nil, nil, f.den, g.den); d.BitLen() > 1 {
				forF, forG = new(big.Int).Quo(g.den, d), new(big.Int).Quo(f.den, d)
			}
		}
		a, b, den = times(a, forF), times(b, forG), times(den, forF)
	}
	sum := new(big.Int)
	if f.exp > g.exp {
		// Room for the shift and the carry together saves a second allocation.
		words := max(len(a.Bits())+int((f.exp-g.exp)/bits.UintSize), len(b.Bits())) + 2
		sum.SetBits(make([]big.Word, 0, words))
		a = sum.Lsh(a, uint(f.exp-g.exp))
	}
	if sum.Add(a, b).Sign() == 0 {
		return nil
	}
	if f.isDyadic() && g.lowest || g.isDyadic() && f.lowest {
		// A multiple of the denominator adds no common factor.
		return withOddNumerator(sum, den, g.exp).markLowest()
	}
	return newFraction(sum, den, g.exp, max(f.base, g.base))
}

func (f *fraction) mul(g *fraction) *fraction {
	// A product of odd numbers is odd, so newFraction will not modify it.
	return newFraction(times(f.num, g.num), times(f.den, g.den), f.exp+g.exp, max(f.base, g.base))
}

// dyadicQuo returns f/g if all three are dyadic, and otherwise nil. A quotient of
// integers, such as n!/k!, often is, and a division costs far less than a gcd.
func (f *fraction) dyadicQuo(g *fraction) *fraction {
	if !f.isDyadic() || !g.isDyadic() || f.num.BitLen() < g.num.BitLen() {
		return nil
	}
	q, r := new(big.Int).QuoRem(f.num, g.num, new(big.Int))
	if r.Sign() != 0 {
		return nil
	}
	return newFraction(q, bigOne, f.exp-g.exp, 0)
}

// times returns a·b, which may be a or b itself.
func times(a, b *big.Int) *big.Int {
	switch {
	case b.Cmp(bigOne) == 0:
		return a
	case a.Cmp(bigOne) == 0:
		return b
	}
	return new(big.Int).Mul(a, b)
}
