package special

import (
	"context"
	"fmt"
	"math"

	"github.com/exactcheck/exactcheck/exact"
)

// afford refuses work of about n multiplications at prec bits if it would pass
// the limit on terms. A term is reckoned at ten nanoseconds, so that the default
// limit allows some ten seconds.
func afford(ctx context.Context, name string, n float64, prec uint) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	limits := exact.LimitsFrom(ctx)
	words := float64(prec / 64)
	if each := 30 + math.Floor(words*math.Sqrt(words)/2); !(n*each <= float64(limits.Terms)) {
		return limits.Exceeded(exact.LimitTerms, fmt.Sprintf("the work for %s at %d bits", name, prec))
	}
	return nil
}

// sharpen calls f, a function of exact arguments, with more and more bits until
// cancellation leaves it prec good ones. It settles for less after a few tries.
func sharpen(prec uint, f func(w uint) (exact.Ball, error)) (exact.Ball, error) {
	w := width(prec) + guard
	for try := 0; ; try++ {
		y, err := f(w)
		if err != nil {
			return exact.Indeterminate(), err
		}
		good := y.Accuracy()
		if good >= int64(prec) || !y.IsFinite() || y.Magnitude() < 4-exact.MaxExp || try == 6 {
			return y.Round(prec), nil
		}
		if good > 0 {
			w += prec - uint(good) + guard
		} else {
			w *= 2
		}
	}
}

// A function is one that may run long.
type function func(ctx context.Context, x exact.Ball, prec uint) (exact.Ball, error)

// atEnds encloses f, which is monotone on x, by its values at the ends.
func (f function) atEnds(ctx context.Context, x exact.Ball, prec uint) (exact.Ball, error) {
	lo, err := f(ctx, x.Lower(), prec)
	if err != nil {
		return lo, err
	}
	hi, err := f(ctx, x.Upper(), prec)
	return hull(lo, hi, prec), err
}
