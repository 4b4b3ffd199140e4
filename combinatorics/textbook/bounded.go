package textbook

import (
	"math"

	"github.com/exactcheck/exactcheck/combinatorics/internal/floats"
)

// BoxSum returns Σ (-1)^k C(n,k) (s - kw)₊^m.
func BoxSum(n, m int64, s, w float64) float64 {
	if n < 0 || m < 0 || !floats.Finite(s, w) || w <= 0 {
		return math.NaN()
	}
	return sum(0, n, func(k int64) float64 { return sign(k) * binom(n, k) * pos(s-mul(float64(k), w), m) })
}

// IrwinHallPDF returns the density at x of the total of n uniforms.
func IrwinHallPDF(n int64, x float64) float64 {
	switch {
	case n < 1 || !floats.Finite(x):
		return math.NaN()
	case x <= 0 || x >= float64(n) && n > 1:
		return 0
	}
	return BoxSum(n, n-1, x, 1) / fact(n-1)
}

// IrwinHallCDF returns the probability that n uniforms total at most x.
func IrwinHallCDF(n int64, x float64) float64 {
	switch {
	case n < 1 || !floats.Finite(x):
		return math.NaN()
	case x <= 0 || x >= float64(n):
		return floats.Indicator(x > 0)
	}
	return BoxSum(n, n, x, 1) / fact(n)
}

// IrwinHallSF returns 1 - [IrwinHallCDF].
func IrwinHallSF(n int64, x float64) float64 { return 1 - IrwinHallCDF(n, x) }

// TruncExpPDF returns the density at x of an exponential lifetime truncated at limit.
func TruncExpPDF(lambda, limit, x float64) float64 {
	switch {
	case !floats.Law(lambda, limit, x):
		return math.NaN()
	case x < 0 || x > limit:
		return 0
	}
	return lambda * exp(-lambda*x) / (1 - exp(-lambda*limit))
}

// TruncExpCDF returns the probability that the lifetime is at most x.
func TruncExpCDF(lambda, limit, x float64) float64 {
	switch {
	case !floats.Law(lambda, limit, x):
		return math.NaN()
	case x <= 0 || x >= limit:
		return floats.Indicator(x > 0)
	}
	return (1 - exp(-lambda*x)) / (1 - exp(-lambda*limit))
}

// TruncExpSF returns the probability that the lifetime exceeds x.
func TruncExpSF(lambda, limit, x float64) float64 {
	if !floats.Law(lambda, limit, x) || x <= 0 || x >= limit {
		return 1 - TruncExpCDF(lambda, limit, x)
	}
	z := exp(-lambda * limit)
	return (exp(-lambda*x) - z) / (1 - z)
}

// TruncExpQuantile returns the x at which [TruncExpCDF] is p.
func TruncExpQuantile(lambda, limit, p float64) float64 {
	switch {
	case !floats.Law(lambda, limit, p) || p < 0 || p > 1:
		return math.NaN()
	case p == 0 || p == 1:
		return floats.Indicator(p > 0) * limit
	}
	return -log(1-mul(p, 1-exp(-lambda*limit))) / lambda
}

// BainWeeksPDF returns the density at s of the total of n exponential lifetimes truncated at limit.
func BainWeeksPDF(n int64, lambda, limit, s float64) float64 {
	switch {
	case n < 1 || !floats.Law(lambda, limit, s):
		return math.NaN()
	case s <= 0 || s >= float64(n)*limit && n > 1:
		return 0
	}
	return pow(lambda/(1-exp(-lambda*limit)), n) * exp(-lambda*s) * BoxSum(n, n-1, s, limit) / fact(n-1)
}

// BainWeeksCDF returns the probability that the total is at most s.
func BainWeeksCDF(n int64, lambda, limit, s float64) float64 {
	switch {
	case n < 1 || !floats.Law(lambda, limit, s):
		return math.NaN()
	case s <= 0 || s >= float64(n)*limit:
		return floats.Indicator(s > 0)
	}
	z := exp(-lambda * limit)
	return sum(0, n, func(k int64) float64 {
		if shift := mul(float64(k), limit); shift < s {
			return sign(k) * binom(n, k) * pow(z, k) * gammap(n, lambda*(s-shift))
		}
		return 0
	}) / pow(1-z, n)
}

// BainWeeksSF returns 1 - [BainWeeksCDF].
func BainWeeksSF(n int64, lambda, limit, s float64) float64 {
	return 1 - BainWeeksCDF(n, lambda, limit, s)
}
