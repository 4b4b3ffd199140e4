package work

import (
	"math"
	"math/bits"

	"github.com/exactcheck/exactcheck/exact"
)

// MulCost returns the cost of one product of two integers of the given size.
func MulCost(bits float64) float64 {
	const karatsuba = 40 // words from which math/big splits its operands
	words := bits/64 + 1
	if words <= karatsuba {
		return 20 + 0.45*words*words
	}
	return 0.45 * karatsuba * karatsuba * math.Pow(words/karatsuba, 1.62)
}

// BallCost returns the cost of one product of two balls of the given precision.
func BallCost(bits float64) float64 { return 110 + bits/40 + MulCost(bits) }

// GCDCost returns the cost of reducing a fraction whose parts have the given size.
func GCDCost(bits float64) float64 { return bits * (3 + bits/900) }

// BitLen returns the number of bits in n ≥ 0.
func BitLen(n int64) uint { return uint(bits.Len64(uint64(n))) }

// Log2 returns about log₂|x|, even where x is beyond the range of float64.
func Log2(x exact.Ball) float64 {
	e := x.Magnitude()
	return float64(e) + math.Log2(math.Abs(x.Ldexp(-e).Approx()))
}

// Log2Factorial returns about log₂ n!.
func Log2Factorial(n int64) float64 {
	l, _ := math.Lgamma(float64(n) + 1)
	return l / math.Ln2
}

// Log2Binomial returns about log₂ C(n, k), for 0 ≤ k ≤ n.
func Log2Binomial(n, k int64) float64 {
	if k = min(k, n-k); k < n>>20 {
		// The difference of two factorials would be lost in their rounding.
		return float64(k)*math.Log2(float64(n)) - Log2Factorial(k)
	}
	return Log2Factorial(n) - Log2Factorial(k) - Log2Factorial(n-k)
}
