package stable

import (
	"math"

	"github.com/exactcheck/exactcheck/combinatorics/internal/floats"
)

// decay returns e^(-lambda·x). The product's rounding error, which the
// exponential would magnify, is put back.
func decay(lambda, x float64) float64 {
	p := float64(lambda * x)
	if p > 800 {
		return 0
	}
	return math.Exp(-p) * (1 - math.FMA(lambda, x, -p))
}

// mass returns (1 - e^(-lambda·x))/lambda, even where lambda·x underflows.
func mass(lambda, x float64) float64 {
	if lambda*x < 0x1p-60 {
		return x
	}
	return -math.Expm1(-lambda*x) / lambda
}

// TruncExpPDF returns the density at x of an exponential lifetime truncated at limit.
func TruncExpPDF(lambda, limit, x float64) float64 {
	switch {
	case !floats.Law(lambda, limit, x):
		return math.NaN()
	case x < 0 || x > limit:
		return 0
	}
	return decay(lambda, x) / mass(lambda, limit)
}

// TruncExpCDF returns the probability that the lifetime is at most x.
func TruncExpCDF(lambda, limit, x float64) float64 {
	if !floats.Law(lambda, limit, x) {
		return math.NaN()
	}
	return mass(lambda, min(max(x, 0), limit)) / mass(lambda, limit)
}

// TruncExpSF returns the probability that the lifetime exceeds x.
func TruncExpSF(lambda, limit, x float64) float64 {
	if !floats.Law(lambda, limit, x) {
		return math.NaN()
	}
	x = min(max(x, 0), limit)
	return decay(lambda, x) * (mass(lambda, limit-x) / mass(lambda, limit))
}

// TruncExpQuantile returns the x at which [TruncExpCDF] is p.
func TruncExpQuantile(lambda, limit, p float64) float64 {
	switch {
	case !floats.Law(lambda, limit, p) || p < 0 || p > 1:
		return math.NaN()
	case p == 1:
		return limit
	}
	switch drop := p * -math.Expm1(-lambda*limit); {
	case drop < 0x1p-60:
		return p * mass(lambda, limit)
	case drop < 0.5:
		return -math.Log1p(-drop) / lambda
	}
	return -math.Log(1-p+float64(p*decay(lambda, limit))) / lambda
}

// BainWeeksPDF returns the density at s of the total of n exponential lifetimes
// truncated at limit, as a tilt of [IrwinHallPDF].
func BainWeeksPDF(n int64, lambda, limit, s float64) float64 {
	if n < 1 || !floats.Law(lambda, limit, s) {
		return math.NaN()
	}
	if n == 1 && s > 0 {
		return TruncExpPDF(lambda, limit, s)
	}
	if s <= 0 || math.FMA(float64(n), limit, -s) <= 0 {
		return 0
	}
	tilt := math.Pow(limit*TruncExpPDF(lambda, limit, s/float64(n)), float64(n))
	uniform := IrwinHallPDF(n, nearerEnd(n, limit, s))
	return quotient(tilt*uniform, limit, uniform)
}

// nearerEnd returns the distance, in limits, from total to the nearer of 0 and m·limit.
// Rounding total/limit first would lose the digits of a short distance from the top.
func nearerEnd(m int64, limit, total float64) float64 {
	return min(total, math.FMA(float64(m), limit, -total)) / limit
}

// quotient returns x/y, for a positive x. It returns NaN if the recurrence's value behind
// it has underflowed, if x has and would be scaled up, or if x has overflowed.
func quotient(x, y, behind float64) float64 {
	if !(behind > tiny) || x < tiny && y < 0x1p-30 || math.IsInf(x, 0) {
		return math.NaN()
	}
	return x / y
}

// TruncCondPDF returns the density at v of one of m lifetimes below limit, given their total.
func TruncCondPDF(m int64, limit, total, v float64) float64 {
	switch {
	case m < 2 || m > MaxN || !floats.Sample(m, limit, total, v):
		return math.NaN()
	case v < 0 || v > limit:
		return 0
	}
	others := total - v
	if spare := math.FMA(float64(m-1), limit, -total) + v; m > 2 && spare < others {
		others = spare
	}
	if others <= 0 || m == 2 && others > limit {
		return 0
	}
	whole := IrwinHallPDF(m, nearerEnd(m, limit, total))
	return quotient(IrwinHallPDF(m-1, others/limit), whole, whole) / limit
}

// TruncCondCDF returns the probability that the lifetime is at most t.
func TruncCondCDF(m int64, limit, total, t float64) float64 {
	below, _ := split(m, limit, total, t)
	return below
}

// HollaMVUE returns the estimate of reliability at t from n lifetimes truncated at a known limit.
func HollaMVUE(n int64, limit, total, t float64) float64 {
	_, above := split(n, limit, total, t)
	return above
}

// TruncMVUE returns the estimate of reliability at t from n lifetimes truncated at an unknown point.
func TruncMVUE(n int64, largest, others, t float64) float64 {
	switch {
	case !floats.Censored(n, largest, others, t):
		return math.NaN()
	case t >= largest || n == 1:
		return floats.Indicator(t < largest)
	}
	return (1 + float64(float64(n-1)*HollaMVUE(n-1, largest, others, t))) / float64(n)
}

// split returns the probabilities that one of m lifetimes is below t and above it, given their total.
func split(m int64, limit, total, t float64) (below, above float64) {
	switch {
	case m > MaxN || !floats.Sample(m, limit, total, t):
		return math.NaN(), math.NaN()
	case t >= limit || t >= total:
		return 1, 0
	case t <= 0 || math.FMA(float64(m-1), limit, -total)+t <= 0:
		return 0, 1
	case m == 2: // the law is uniform, and a window could be rounded over the jump at its end
		low, high := max(total-limit, 0), min(total, limit)
		return (t - low) / (high - low), (high - t) / (high - low)
	}
	// The other lifetimes total between total - t and total, or between total - limit
	// and total - t. Both windows are measured from the nearer end of their support.
	if spare := math.FMA(float64(m-1), limit, -total); spare < total-limit {
		above, below = windows(m-1, spare/limit, (spare+t)/limit, t/limit, (limit-t)/limit)
	} else {
		below, above = windows(m-1, (total-limit)/limit, (total-t)/limit, (limit-t)/limit, t/limit)
	}
	whole := below + above
	return quotient(below, whole, whole), quotient(above, whole, whole)
}

// windows returns the probabilities that n uniforms total just above middle,
// within ahead of it, and just below it, within behind. low is middle - behind.
func windows(n int64, low, middle, behind, ahead float64) (upper, lower float64) {
	if low <= 0 {
		return window(n, middle, ahead), IrwinHallCDF(n, middle)
	}
	return window(n, middle, ahead), window(n, low, behind)
}
