package exact

import (
	"cmp"
	"math/big"
	"slices"
)

// A dyadic is the number m·2^e. A nil m means zero. m is never modified.
type dyadic struct {
	m *big.Int
	e int64
}

var bigOne = big.NewInt(1)

func newDyadic(m *big.Int, e int64) dyadic {
	if m.Sign() == 0 {
		return dyadic{}
	}
	return dyadic{m, e}
}

func (x dyadic) sign() int {
	if x.m == nil {
		return 0
	}
	return x.m.Sign()
}

func (x dyadic) bitLen() uint {
	if x.m == nil {
		return 0
	}
	return uint(x.m.BitLen())
}

// top returns t with 2^(t-1) ≤ |x| < 2^t. x must not be zero.
func (x dyadic) top() int64 { return x.e + int64(x.m.BitLen()) }

func (x dyadic) neg() dyadic {
	if x.m == nil {
		return x
	}
	// The words are shared, which is safe because neither number is modified.
	m := new(big.Int).SetBits(x.m.Bits())
	if x.m.Sign() > 0 {
		m.Neg(m)
	}
	return dyadic{m, x.e}
}

func (x dyadic) abs() dyadic {
	if x.sign() < 0 {
		return x.neg()
	}
	return x
}

// add is exact, so its cost grows with the gap between the exponents.
func (x dyadic) add(y dyadic) dyadic {
	switch {
	case x.m == nil:
		return y
	case y.m == nil:
		return x
	case x.e < y.e:
		x, y = y, x
	}
	z := new(big.Int).Lsh(x.m, uint(x.e-y.e))
	return newDyadic(z.Add(z, y.m), y.e)
}

func (x dyadic) mul(y dyadic) dyadic {
	if x.m == nil || y.m == nil {
		return dyadic{}
	}
	return dyadic{new(big.Int).Mul(x.m, y.m), x.e + y.e}
}

// floor rounds x down to prec bits. If it is inexact, the error is below 2^z.e.
func (x dyadic) floor(prec uint) (z dyadic, inexact bool) {
	n := x.bitLen()
	if n <= prec {
		return x, false
	}
	drop := n - max(prec, 1)
	return dyadic{new(big.Int).Rsh(x.m, drop), x.e + int64(drop)}, x.m.TrailingZeroBits() < drop
}

// addDown returns a lower bound for x + y of about prec bits, at a cost that
// does not depend on the exponents.
func (x dyadic) addDown(y dyadic, prec uint) dyadic {
	if x.m != nil && y.m != nil {
		if x.top() < y.top() {
			x, y = y, x
		}
		if cut := x.top() - int64(prec) - 4; y.top() < cut {
			if y.sign() > 0 {
				y = dyadic{}
			} else {
				y = dyadic{bigOne, cut}.neg()
			}
		}
	}
	z, _ := x.add(y).floor(prec)
	return z
}

// signOfSum returns the exact sign of the sum of at most eight terms, at a
// cost that does not depend on the exponents. It reorders terms.
func signOfSum(terms ...dyadic) int {
	terms = slices.DeleteFunc(terms, func(t dyadic) bool { return t.m == nil })
	slices.SortFunc(terms, func(a, b dyadic) int { return cmp.Compare(b.top(), a.top()) })
	var sum dyadic
	for _, t := range terms {
		// The rest total less than 8·2^t.top, and |sum| ≥ 2^(sum.top-1).
		if sum.m != nil && t.top()+4 <= sum.top() {
			break
		}
		sum = sum.add(t)
	}
	return sum.sign()
}

// floorInt returns the largest integer at most x.
func (x dyadic) floorInt() *big.Int {
	switch {
	case x.m == nil:
		return new(big.Int)
	case x.top() <= 0:
		return big.NewInt(int64(min(x.sign(), 0)))
	case x.e >= 0:
		return new(big.Int).Lsh(x.m, uint(x.e))
	}
	return new(big.Int).Rsh(x.m, uint(-x.e))
}
