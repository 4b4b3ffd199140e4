package audit

import (
	"context"
	"math"
	"slices"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/verify/audit/internal/shadow"
	"github.com/exactcheck/exactcheck/verify/internal/ast"
)

// Condition holds the condition numbers at a point.
type Condition struct {
	// Sum is Σ|term| / |Σ term| for the sum or difference that is to blame, or
	// else the largest for any sum. It is nil if there is none.
	Sum *Figure
	// Inputs are the condition numbers of the problem, for each input that can vary.
	Inputs []InputCondition
	// Total adds up Inputs. It is nil if one of them could not be found.
	Total *Figure
	// Unstable says that the point fails, by far more than a change in the last
	// place of the inputs would explain: a better formula would do better.
	Unstable bool
	// IllConditioned says that the point fails, and that such a change alone would
	// do about as much harm, or cost half the bits: no formula can make up for
	// inputs that were rounded.
	IllConditioned bool
}

// An InputCondition is |x f'(x) / f(x)| for one input x: the relative change in
// the true value over that in x, on the worse side. It is infinite at a root or a
// jump. It is a difference quotient in exact arithmetic, over a step of at most
// 2^-192 of x, whose first nine digits do not change when the step is squared;
// infinite means that it grows as a power of the step, down to 2^-3072.
type InputCondition struct {
	Name   string
	Number Figure
}

// slack is the log2 of the factor by which a stable formula may exceed the condition number.
const slack = 4

func (s *subject) condition(ctx context.Context, o *outcome) (Condition, error) {
	var c Condition
	total, complete := Figure{}, true
	var harm float64 // the bits that a change in the last place of the inputs would cost
	for i, r := range s.ranges {
		if r.Kind == ast.Integers {
			continue
		}
		number, err := s.inputCondition(ctx, o, i)
		switch {
		case fatal(err) != nil:
			return c, err
		case isOutside(err): // the input must be an integer
			continue
		case err != nil:
			complete = false
		default:
			c.Inputs = append(c.Inputs, InputCondition{r.Name, number})
			total = Figure{total.Infinite || number.Infinite, exact.Arith{Prec: firstPrecision}.Add(total.Value, number.Value)}
		}
		nudged, err := s.nudge(ctx, o, i)
		if err != nil {
			return c, err
		}
		harm = max(harm, nudged, total.log2())
	}
	if complete {
		c.Total = &total
	}
	unexplained := o.rank > harm+slack
	c.Unstable = o.failed && complete && unexplained
	c.IllConditioned = o.failed && harm > slack && (!unexplained || harm > float64(s.Format.Precision())/2)
	return c, nil
}

// nudge returns the bits that are lost by taking the true value at the next float
// to either side. It sees a jump that is too far away for the derivative.
func (s *subject) nudge(ctx context.Context, o *outcome, input int) (bits float64, err error) {
	floats := span{format: s.Format}
	for _, side := range []int64{-1, 1} {
		args := slices.Clone(o.args)
		args[input] = floats.at(floats.ordinal(args[input]) + side)
		v, err := s.enclose(ctx, s.truth(args), shadow.Settled)
		if fatal(err) != nil {
			return 0, err
		}
		if u, ok := s.Format.ULPs(v.Approx(), o.truth.value); err == nil && ok {
			bits = max(bits, u.Log2())
		}
	}
	return bits, nil
}

// inputCondition returns a *DomainError if the input can move to neither side.
func (s *subject) inputCondition(ctx context.Context, o *outcome, input int) (Figure, error) {
	if _, known := o.truth.value.Sign(); !known {
		return Figure{}, exact.Undecided("the true value cannot be told from 0")
	}
	up, err := s.oneSided(ctx, o, input, 1)
	if err != nil && !isOutside(err) {
		return up, err
	}
	down, downErr := s.oneSided(ctx, o, input, -1)
	if isOutside(downErr) {
		return up, err
	}
	if err != nil || downErr != nil || down.log2() > up.log2() {
		return down, downErr
	}
	return up, nil
}

// negligible is the log2 of the condition number below which only a bound is given.
const negligible = -30

// oneSided shrinks the step until the quotient stands still, or plainly grows without bound.
func (s *subject) oneSided(ctx context.Context, o *outcome, input int, side int64) (Figure, error) {
	const firstStep, lastStep = 96, 3072
	var last Figure
	var growth int64 // in bits, over the last doubling
	for step := int64(firstStep); step <= lastStep; step *= 2 {
		q, err := s.quotient(ctx, o, input, side, step)
		if err != nil || q.Infinite {
			return q, err
		}
		now, before := q.Value.Ball(64), last.Value.Ball(64)
		switch {
		case step == firstStep:
		case q.Value.IsZero() && last.Value.IsZero():
			return q, nil
		case now.Magnitude() < negligible && before.Magnitude() < negligible:
			return Figure{Value: exact.FromBall(exact.Ball{}.Widen(exact.BallFromInt64(1).Ldexp(negligible)))}, nil
		case now.Sub(before, 64).Magnitude() < now.Magnitude()-34:
			return Figure{Value: exact.FromBall(now.Union(before, 64))}, nil
		case step == lastStep && growth > step/64 && now.Magnitude()-before.Magnitude() > 2*growth-8:
			return Figure{Infinite: true}, nil
		}
		last, growth = q, now.Magnitude()-before.Magnitude()
	}
	return last, exact.Undecided("the condition number is not settled")
}

// quotient returns |f(x(1 ± 2^-step)) / f(x) - 1|·2^step.
func (s *subject) quotient(ctx context.Context, o *outcome, input int, side, step int64) (Figure, error) {
	moved, scale := exactly(o.args), exact.FromBall(exact.BallFromInt64(side).Ldexp(step))
	whole := exact.Arith{Prec: firstPrecision, ExactBits: math.MaxInt32}
	moved[input] = whole.Add(moved[input], whole.Div(moved[input], scale))
	here, there := s.truth(o.args), s.formula.Program().At(moved...)
	root := false
	q, err := s.enclose(ctx, func(ctx context.Context, a exact.Arith) (exact.Value, error) {
		a.Prec += uint(step)
		y, err := there(ctx, a)
		if err != nil {
			return y, err
		}
		x, err := here(ctx, a)
		if root = x.IsZero(); err != nil || root {
			return y.Abs(), err
		}
		return a.Mul(a.Div(a.Sub(y, x), x), scale).Abs(), nil
	}, func(v exact.Value) bool {
		return v.Accuracy() >= 48 || !root && v.Ball(64).Magnitude() < negligible-8
	})
	if err == nil && root && !q.IsZero() {
		return Figure{Infinite: true}, nil
	}
	return Figure{Value: q}, err
}
