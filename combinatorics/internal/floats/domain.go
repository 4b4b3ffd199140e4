// Package floats holds the domains that the float64 versions of the sums share.
package floats

import "math"

// Finite reports whether every x is a number.
func Finite(xs ...float64) bool {
	for _, x := range xs {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return false
		}
	}
	return true
}

// Law reports whether lambda and limit make a truncated exponential law, and x is a number.
func Law(lambda, limit, x float64) bool { return Finite(lambda, limit, x) && lambda > 0 && limit > 0 }

// Sample reports whether m lifetimes below limit, not all tied, can total sum, and t is a number.
func Sample(m int64, limit, sum, t float64) bool {
	return Finite(limit, sum, t) && limit > 0 && sum > 0 && math.FMA(float64(m), limit, -sum) > 0
}

// Censored is like [Sample] for n lifetimes of which the largest is set apart.
func Censored(n int64, largest, others, t float64) bool {
	return n > 1 && Sample(n-1, largest, others, t) || n == 1 && others == 0 && Finite(largest, t) && largest > 0
}

// Rank reports whether 1 ≤ k ≤ n, sum is positive and x is a number.
func Rank(n, k int64, sum, x float64) bool { return 1 <= k && k <= n && Finite(sum, x) && sum > 0 }

// Indicator returns 1 if holds, and otherwise 0.
func Indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
