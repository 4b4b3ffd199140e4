package exact

import (
	"math"
	"math/big"
	"math/bits"
)

// A mag is a bound m·2^e on a magnitude, with m zero or of magBits bits.
// Arithmetic on mags rounds up. They are finite: Ball marks infinite radii.
type mag struct {
	m uint64
	e int64
}

const magBits = 30

// magUp returns the least mag that is at least m·2^e.
func magUp(m uint64, e int64) mag {
	if m == 0 {
		return mag{}
	}
	extra := bits.Len64(m) - magBits
	if extra <= 0 {
		return mag{m << -extra, e + int64(extra)}
	}
	q := m >> extra
	if q<<extra != m {
		q++
	}
	if q == 1<<magBits {
		q >>= 1
		extra++
	}
	return mag{q, e + int64(extra)}
}

// powerOfTwo returns 2^e.
func powerOfTwo(e int64) mag { return magUp(1, e) }

// leading returns the first n ≤ 64 bits of |x| as m·2^e ≤ |x|, and whether
// any later bit is set. x must not be zero.
func (x dyadic) leading(n int) (m uint64, e int64, rest bool) {
	drop := max(x.m.BitLen()-n, 0)
	words := x.m.Bits()
	for i := drop / bits.UintSize; i < len(words); i++ {
		if at := i*bits.UintSize - drop; at < 0 {
			m |= uint64(words[i]) >> -at
		} else {
			m |= uint64(words[i]) << at
		}
	}
	return m, x.e + int64(drop), drop > 0 && x.m.TrailingZeroBits() < uint(drop)
}

// magAbove returns an upper bound for |x|.
func magAbove(x dyadic) mag {
	if x.m == nil {
		return mag{}
	}
	m, e, rest := x.leading(magBits)
	if rest {
		m++
	}
	return magUp(m, e)
}

// magBelow returns a lower bound for |x|, which must not be zero.
func magBelow(x dyadic) mag {
	m, e, _ := x.leading(magBits)
	return magUp(m, e)
}

func (a mag) isZero() bool { return a.m == 0 }

// top returns t with 2^(t-1) ≤ a < 2^t, or the least int64 for zero.
func (a mag) top() int64 {
	if a.m == 0 {
		return math.MinInt64
	}
	return a.e + magBits
}

func (a mag) add(b mag) mag {
	switch {
	case a.m == 0:
		return b
	case b.m == 0:
		return a
	case a.e < b.e:
		a, b = b, a
	}
	if gap := a.e - b.e; gap <= 32 {
		return magUp(a.m<<gap+b.m, b.e)
	}
	return magUp(a.m+1, a.e)
}

func (a mag) mul(b mag) mag { return magUp(a.m*b.m, a.e+b.e) }

// div needs b to be a lower bound, and not zero.
func (a mag) div(b mag) mag { return magUp((a.m<<32+b.m-1)/b.m, a.e-32-b.e) }

func (a mag) dyadic() dyadic {
	if a.m == 0 {
		return dyadic{}
	}
	return dyadic{new(big.Int).SetUint64(a.m), a.e}
}
