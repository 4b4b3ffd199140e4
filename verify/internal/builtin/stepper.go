package builtin

import (
	"context"
	"math/big"

	"github.com/exactcheck/exactcheck/exact"
)

// maxStep is the farthest that a stepper moves one factorial by multiplying.
const maxStep = 8

// A stepper computes a!/(b!·c!) from its previous value, where the arguments
// have moved little. That makes the binomials and factorials of a sum cost one
// short multiplication and division each.
type stepper struct {
	valid bool
	arith exact.Arith // under which value was computed
	at    [3]int64
	value exact.Value
	whole *big.Int // the value, if it is exact
	// scratch
	up, down, factor, rest big.Int
}

func binomStepper() Eval {
	var s stepper
	return func(ctx context.Context, a exact.Arith, args []exact.Value) (exact.Value, error) {
		n, okN := args[0].Int64()
		k, okK := args[1].Int64()
		if !okN || !okK || k < 0 || k > n {
			return binom(ctx, a, args)
		}
		return s.eval(ctx, a, [3]int64{n, k, n - k}, binom, args)
	}
}

func factStepper() Eval {
	var s stepper
	return func(ctx context.Context, a exact.Arith, args []exact.Value) (exact.Value, error) {
		n, ok := args[0].Int64()
		if !ok || n < 0 {
			return fact(ctx, a, args)
		}
		return s.eval(ctx, a, [3]int64{n, 0, 0}, fact, args)
	}
}

func (s *stepper) eval(ctx context.Context, a exact.Arith, to [3]int64, direct Eval, args []exact.Value) (exact.Value, error) {
	if s.canStep(a, to) {
		s.step(a, to)
		return s.value, nil
	}
	v, err := direct(ctx, a, args)
	s.valid, s.arith, s.at, s.value, s.whole = err == nil && v.IsFinite(), a, to, v, v.Int()
	return v, err
}

func (s *stepper) canStep(a exact.Arith, to [3]int64) bool {
	switch {
	case !s.valid:
		return false
	case s.whole != nil && int64(s.whole.BitLen()) > a.ExactBits:
		return false
	case s.whole == nil && (a != s.arith || s.value.Accuracy() < int64(a.Prec)-24):
		return false
	}
	for i := range to {
		if d := to[i] - s.at[i]; d > maxStep || d < -maxStep {
			return false
		}
	}
	return true
}

func (s *stepper) step(a exact.Arith, to [3]int64) {
	if to == s.at {
		return
	}
	s.up.SetInt64(1)
	s.down.SetInt64(1)
	for i := range to {
		// A growing factorial multiplies the value if it is above the line.
		into := &s.down
		if to[i] > s.at[i] == (i == 0) {
			into = &s.up
		}
		for j := max(to[i], s.at[i]); j > min(to[i], s.at[i]); j-- {
			into.Mul(into, s.factor.SetInt64(j))
		}
	}
	s.at = to
	if s.whole == nil {
		s.value = a.Div(a.Mul(s.value, exact.FromInt(&s.up)), exact.FromInt(&s.down))
		return
	}
	s.whole.QuoRem(s.factor.Mul(s.whole, &s.up), &s.down, &s.rest)
	s.value = exact.FromInt(s.whole)
}
