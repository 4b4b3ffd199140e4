package textbook

import (
	"math"

	"github.com/exactcheck/exactcheck/combinatorics/internal/floats"
)

// ExpMVUE returns the estimate of reliability at x from n exponential lifetimes and their total.
func ExpMVUE(n int64, total, x float64) float64 {
	switch {
	case !floats.Rank(n, 1, total, x):
		return math.NaN()
	case x < 0:
		return 1
	}
	return pos(1-x/total, n-1)
}

// SurvivorsPMF returns the probability that exactly r of n exponential lifetimes exceed x, given their total.
func SurvivorsPMF(n, r int64, total, x float64) float64 {
	switch {
	case !floats.Rank(n, 1, total, x):
		return math.NaN()
	case r < 0 || r > n || x < 0:
		return floats.Indicator(r == n)
	}
	return binom(n, r) * sum(0, n-r, func(s int64) float64 {
		return sign(s) * binom(n-r, s) * pos(1-float64(r+s)*x/total, n-1)
	})
}

// KofN returns the probability that at least k of n components work, each with probability p.
func KofN(n, k int64, p float64) float64 {
	switch {
	case n < 0 || !(p >= 0 && p <= 1):
		return math.NaN()
	case k <= 0 || k > n:
		return floats.Indicator(k <= 0)
	}
	return sum(k, n, func(j int64) float64 { return binom(n, j) * pow(p, j) * pow(1-p, n-j) })
}

// atLeastWeight is the weight of j given events in the probability of at least k of n.
func atLeastWeight(n, k, j int64) float64 { return sign(j-k) * binom(j-1, k-1) * binom(n, j) }

// KofNMVUE returns the estimate of a k-out-of-n system's reliability at x, from n exponential lifetimes' total.
func KofNMVUE(n, k int64, total, x float64) float64 {
	switch {
	case !floats.Rank(n, k, total, x):
		return math.NaN()
	case x < 0:
		return 1
	}
	return sum(k, n, func(j int64) float64 { return atLeastWeight(n, k, j) * pos(1-float64(j)*x/total, n-1) })
}

// OrderCDFMVUE returns the estimate of the distribution function at y of the i-th smallest lifetime.
func OrderCDFMVUE(n, i int64, total, y float64) float64 { return 1 - KofNMVUE(n, n-i+1, total, y) }

// OrderPDFMVUE returns the estimate of the density at y of the i-th smallest lifetime.
func OrderPDFMVUE(n, i int64, total, y float64) float64 {
	switch {
	case n < 2 || !floats.Rank(n, i, total, y):
		return math.NaN()
	case y < 0:
		return 0
	}
	return fact(n) / (fact(i-1) * fact(n-i)) * float64(n-1) / total * sum(0, i-1, func(j int64) float64 {
		return sign(j) * binom(i-1, j) * pos(1-y*float64(n+j+1-i)/total, n-2)
	})
}

// KofNGeomMVUE is [KofNMVUE] for geometric lifetimes that count from 0.
func KofNGeomMVUE(n, k, total, x int64) float64 {
	switch {
	case k < 1 || k > n || total < 0:
		return math.NaN()
	case x < 0 || x >= total:
		return floats.Indicator(x < 0)
	}
	return sum(k, min(n, total/(x+1)), func(j int64) float64 {
		return atLeastWeight(n, k, j) * binom(total-j*(x+1)+n-1, n-1) / binom(total+n-1, n-1)
	})
}

// FisherGSF returns the probability that the largest of n uniform spacings exceeds g.
func FisherGSF(n int64, g float64) float64 {
	switch {
	case n < 2 || !floats.Finite(g):
		return math.NaN()
	case float64(n)*g <= 1:
		return 1
	}
	return sum(1, n, func(j int64) float64 { return sign(j-1) * binom(n, j) * pos(1-mul(float64(j), g), n-1) })
}

// Stirling2 returns the number of ways to split n things into k non-empty sets.
func Stirling2(n, k int64) float64 {
	switch {
	case n < 0 || k < 0:
		return math.NaN()
	case k > n:
		return 0
	}
	return sum(0, k, func(j int64) float64 { return sign(k-j) * binom(k, j) * pow(float64(j), n) }) / fact(k)
}

// Occupancy returns the probability that a number of draws shows every one of n coupons.
func Occupancy(n, draws int64) float64 {
	switch {
	case n < 1 || draws < 0:
		return math.NaN()
	case draws < n:
		return 0
	}
	return sum(0, n, func(j int64) float64 { return sign(j) * binom(n, j) * pow(1-float64(j)/float64(n), draws) })
}
