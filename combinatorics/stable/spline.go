// Package stable has the sums of package combinatorics in float64 forms that
// keep their digits: expm1 forms, and recurrences whose terms are all positive.
// A recurrence takes about n² operations and n floats of memory.
//
// The results are not correctly rounded. docs/catalogue.md gives the worst
// errors measured, which this package's tests hold them to. A value near
// underflow loses digits, and a function that would have to scale one up returns
// NaN. So does a function outside its domain, or for a count above [MaxN].
package stable

import (
	"math"

	"github.com/exactcheck/exactcheck/combinatorics/internal/floats"
)

// MaxN is the largest n for which a recurrence is run. It then takes a fraction of a second.
const MaxN = 20_000

// tiny is the size below which a recurrence may have been touched by underflow.
const tiny = 0x1p-1000

// A spline is one row of the B-spline recurrence
//
//	F(m, y) = (y·F(m-1, y) + (m - y)·F(m-1, y-1))/(m - lag),  0 < y < m,
//
// which gives the Irwin-Hall distribution function for lag 0, and the density for lag 1.
type spline struct {
	m, lag int64
	x      float64
	row    []float64 // row[j] is F(m, x - j); the last is 0
}

func newSpline(lag int64, x float64) *spline {
	s := &spline{m: lag, lag: lag, x: x, row: make([]float64, int(math.Ceil(x))+1)}
	for j := range len(s.row) - 1 {
		s.row[j] = floats.Indicator(lag == 0 || j == len(s.row)-2)
	}
	return s
}

// step moves to the next m, in the entries that lead to F(n, x).
func (s *spline) step(n int64) {
	s.m++
	last := int64(len(s.row) - 2)
	for j := max(last-s.m+1, 0); j <= min(last, n-s.m); j++ {
		y := s.x - float64(j)
		s.row[j] = (float64(y*s.row[j]) + float64((float64(s.m)-y)*s.row[j+1])) / float64(s.m-s.lag)
	}
}

// climb returns F(n, x), for 0 < x < n.
func climb(n, lag int64, x float64) float64 {
	s := newSpline(lag, x)
	for s.m < n {
		s.step(n)
	}
	return s.row[0]
}

// window returns the probability that n uniforms total between low and low + u,
// for low > 0 and 0 < u ≤ 1. Subtracting the recurrence at y - u from that at y gives
//
//	D(m, y) = (y·D(m-1, y) + (m - y)·D(m-1, y-1) + u·f(m, y - u))/m,
//
// with f the density. From y = m on, D is an upper tail, and up to y = u a lower one.
func window(n int64, low, u float64) float64 {
	x := low + u
	last := int64(math.Ceil(low)) - 1 // the last j at which y - u is positive
	density, row := newSpline(1, low), make([]float64, last+2)
	// The windows that hang over the two ends of the support: each is h^m/m!, for its own h ≤ u.
	left, right := max(low-float64(last+1)+u, 0), float64(last+1)-low
	leftMass, rightMass := 1.0, 1.0
	row[last+1] = floats.Indicator(left > 0)
	for m := int64(1); m <= n; m++ {
		leftMass, rightMass = leftMass*left/float64(m), rightMass*right/float64(m)
		for j := max(last-m+1, 0); j <= min(last, n-m); j++ {
			if y := x - float64(j); j == last-m+1 && left > 0 {
				row[j] = rightMass
			} else {
				row[j] = (float64(y*row[j]) + float64((float64(m)-y)*row[j+1]) + float64(u*density.row[j])) / float64(m)
			}
		}
		row[last+1] = leftMass
		density.step(n)
	}
	return row[0]
}

// IrwinHallPDF returns the density at x of the total of n uniforms, by the B-spline recurrence.
func IrwinHallPDF(n int64, x float64) float64 {
	switch {
	case n < 1 || n > MaxN || !floats.Finite(x):
		return math.NaN()
	case x <= 0 || x >= float64(n):
		return floats.Indicator(n == 1 && x == 1)
	}
	return climb(n, 1, x)
}

// IrwinHallCDF returns the probability that n uniforms total at most x, by the B-spline recurrence.
func IrwinHallCDF(n int64, x float64) float64 {
	switch {
	case n < 1 || n > MaxN || !floats.Finite(x):
		return math.NaN()
	case x <= 0 || x >= float64(n):
		return floats.Indicator(x > 0)
	case 2*x > float64(n):
		return 1 - climb(n, 0, float64(n)-x)
	}
	return climb(n, 0, x)
}

// IrwinHallSF returns the probability that n uniforms total more than x.
func IrwinHallSF(n int64, x float64) float64 {
	if 2*x < float64(n) {
		return 1 - IrwinHallCDF(n, x)
	}
	return IrwinHallCDF(n, float64(n)-x)
}
