// Package cost reckons work in the unit of the limit on terms. A term is about ten
// nanoseconds, so that the default limit allows some ten seconds.
package cost

import "math"

// Multiplication returns the cost of multiplying two balls of prec bits.
func Multiplication(prec uint) float64 {
	words := float64(prec / 64)
	return 30 + math.Floor(words*math.Sqrt(words)/2)
}
