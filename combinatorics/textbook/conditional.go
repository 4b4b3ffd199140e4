package textbook

import (
	"math"

	"github.com/exactcheck/exactcheck/combinatorics/internal/floats"
)

// TruncCondPDF returns the density at v of one of m lifetimes below limit, given their total.
func TruncCondPDF(m int64, limit, total, v float64) float64 {
	switch {
	case m < 2 || !floats.Sample(m, limit, total, v):
		return math.NaN()
	case v < 0 || v > limit:
		return 0
	}
	return float64(m-1) * BoxSum(m-1, m-2, total-v, limit) / BoxSum(m, m-1, total, limit)
}

// TruncCondCDF returns the probability that the lifetime is at most t.
func TruncCondCDF(m int64, limit, total, t float64) float64 {
	switch {
	case !floats.Sample(m, limit, total, t):
		return math.NaN()
	case t <= 0 || t >= limit:
		return floats.Indicator(t > 0)
	}
	return (BoxSum(m-1, m-1, total, limit) - BoxSum(m-1, m-1, total-t, limit)) / BoxSum(m, m-1, total, limit)
}

// HollaMVUE returns the estimate of reliability at t from n lifetimes truncated at a known limit.
func HollaMVUE(n int64, limit, total, t float64) float64 { return 1 - TruncCondCDF(n, limit, total, t) }

// TruncMVUE returns the estimate of reliability at t from n lifetimes truncated at an unknown point.
func TruncMVUE(n int64, largest, others, t float64) float64 {
	switch {
	case !floats.Censored(n, largest, others, t):
		return math.NaN()
	case t >= largest || n == 1:
		return floats.Indicator(t < largest)
	}
	return 1 - OmerCDF(n, largest, others, t)
}

// OmerPDF returns Omer and Abdulkhalek's biased estimate of the density at v.
func OmerPDF(n int64, largest, others, v float64) float64 {
	return OmerType2PDF(n, n, largest, others, v)
}

// OmerCDF returns their biased estimate of the distribution function at t.
func OmerCDF(n int64, largest, others, t float64) float64 {
	return OmerType2CDF(n, n, largest, others, t)
}

// OmerType2PDF is [OmerPDF] for the first r of n failures.
func OmerType2PDF(n, r int64, last, earlier, v float64) float64 {
	return mul(share(n, r), TruncCondPDF(r-1, last, earlier, v))
}

// OmerType2CDF is [OmerCDF] for the first r of n failures.
func OmerType2CDF(n, r int64, last, earlier, t float64) float64 {
	return mul(share(n, r), TruncCondCDF(r-1, last, earlier, t))
}

func share(n, r int64) float64 {
	if r < 2 || r > n {
		return math.NaN()
	}
	return float64(r-1) / float64(n)
}

// OmerPDFBias returns the mean of [OmerPDF] minus the true density.
func OmerPDFBias(n int64, lambda, limit, v float64) float64 {
	if n < 3 {
		return math.NaN()
	}
	return -TruncExpPDF(lambda, limit, v) * pow(TruncExpCDF(lambda, limit, v), n-1)
}

// OmerCDFBias returns the mean of [OmerCDF] minus the true distribution function.
func OmerCDFBias(n int64, lambda, limit, t float64) float64 {
	if n < 2 {
		return math.NaN()
	}
	return -pow(TruncExpCDF(lambda, limit, t), n) / float64(n)
}

// OmerType2PDFBias returns the mean of [OmerType2PDF] minus the true density.
func OmerType2PDFBias(n, r int64, lambda, limit, v float64) float64 {
	if r < 3 || r > n {
		return math.NaN()
	}
	p, q := TruncExpCDF(lambda, limit, v), TruncExpSF(lambda, limit, v)
	return -TruncExpPDF(lambda, limit, v) * sum(r-1, n-1, func(j int64) float64 {
		return binom(n-1, j) * pow(p, j) * pow(q, n-1-j)
	})
}

// OmerType2CDFBias returns the mean of [OmerType2CDF] minus the true distribution function.
func OmerType2CDFBias(n, r int64, lambda, limit, t float64) float64 {
	if r < 2 || r > n {
		return math.NaN()
	}
	p, q := TruncExpCDF(lambda, limit, t), TruncExpSF(lambda, limit, t)
	return -sum(r, n, func(j int64) float64 {
		return float64(j-r+1) * binom(n, j) * pow(p, j) * pow(q, n-j)
	}) / float64(n)
}
