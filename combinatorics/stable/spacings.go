package stable

import (
	"math"

	"github.com/exactcheck/exactcheck/combinatorics/internal/floats"
)

// KofNMVUE returns the estimate of a k-out-of-n system's reliability at x, from
// the total of n exponential lifetimes.
func KofNMVUE(n, k int64, total, x float64) float64 { return race(n, k, total, x, 1) }

// OrderCDFMVUE returns the estimate of the distribution function at y of the i-th smallest lifetime.
func OrderCDFMVUE(n, i int64, total, y float64) float64 { return race(n, n-i+1, total, y, 0) }

// FisherGSF returns the probability that the largest of n uniform spacings exceeds g.
func FisherGSF(n int64, g float64) float64 {
	if n < 2 {
		return math.NaN()
	}
	return race(n, 1, 1, g, 1)
}

// race returns the mean of a payoff that is win if the k-th largest of n
// lifetimes exceeds x, given their total, and 1 - win if not.
//
// By Rényi's representation it does when independent exponentials, weighted by
// total/j - x for j = k..n and k - 1 times by -x, have a positive sum. Set a gain
// against a loss: the one that lasts is, by lack of memory, as good as new.
func race(n, k int64, total, x, win float64) float64 {
	switch {
	case n > MaxN || !floats.Rank(n, k, total, x):
		return math.NaN()
	case x <= 0:
		return win
	}
	var gains, losses []float64
	for j := k; j <= n; j++ {
		if weight := math.FMA(-float64(j), x, total) / float64(j); weight > 0 {
			gains = append(gains, weight)
		} else if weight < 0 {
			losses = append(losses, -weight)
		}
	}
	if len(gains) == 0 {
		return 1 - win
	}
	for range k - 1 {
		losses = append(losses, x)
	}
	payoffs := make([]float64, len(losses)) // with the gains so far, and the losses up to each
	for j := range payoffs {
		payoffs[j] = 1 - win
	}
	var payoff float64
	for _, gain := range gains {
		payoff = win
		for j, loss := range losses {
			share := gain + loss
			payoff = float64(gain/share*payoff) + float64(loss/share*payoffs[j])
			payoffs[j] = payoff
		}
	}
	return payoff
}

// Stirling2 returns the number of ways to split n things into k non-empty sets, by its recurrence.
func Stirling2(n, k int64) float64 {
	switch {
	case n < 0 || k < 0 || n > MaxN:
		return math.NaN()
	case k > n:
		return 0
	}
	row := make([]float64, k+1)
	row[0] = 1
	for m := int64(1); m <= n; m++ {
		for j := min(m, k); j >= max(k-n+m, 1); j-- {
			row[j] = float64(float64(j)*row[j]) + row[j-1]
		}
		row[0] = 0
	}
	return row[k]
}

// Occupancy returns the probability that a number of draws shows every one of n
// coupons, by following the number seen. It takes n·draws operations, and
// returns NaN if that exceeds [MaxN]².
func Occupancy(n, draws int64) float64 {
	switch {
	case n < 1 || draws < 0 || float64(n)*float64(draws) > MaxN*MaxN:
		return math.NaN()
	case draws < n:
		return 0
	}
	seen, size := make([]float64, n+1), float64(n)
	seen[0] = 1
	for m := int64(1); m <= draws; m++ {
		for j := min(m, n); j >= max(n-draws+m, 1); j-- {
			seen[j] = (float64(float64(j)*seen[j]) + float64(float64(n-j+1)*seen[j-1])) / size
		}
		seen[0] = 0
	}
	return seen[n]
}
