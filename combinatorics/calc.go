package combinatorics

import (
	"context"
	"fmt"

	"github.com/exactcheck/exactcheck/combinatorics/internal/altsum"
	"github.com/exactcheck/exactcheck/combinatorics/internal/work"
	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/special"
)

var (
	zero    = exact.Value{}
	one     = exact.FromInt64(1)
	half    = exact.FromFloat64(0.5)
	unknown = exact.FromBall(exact.Indeterminate())
)

// A calc is one attempt at a formula. It keeps the first error, after which its
// methods do no real work, so that a formula can be written without error checks.
type calc struct {
	ctx context.Context
	a   exact.Arith
	err error
	// signed says that the result may be negative.
	signed bool
}

func (c *calc) keep(v exact.Value, err error) exact.Value {
	if c.err == nil {
		c.err = err
	}
	if c.err != nil {
		return unknown
	}
	return v
}

// run takes the cheapest of the routes.
func (c *calc) run(routes ...work.Route) exact.Value {
	if c.err != nil {
		return unknown
	}
	return c.keep(work.Cheapest(c.ctx, routes...))
}

// sum returns s by the cheapest of its own routes and its rivals.
func (c *calc) sum(s altsum.Sum, rivals ...func() work.Route) exact.Value {
	if c.err != nil {
		return unknown
	}
	return c.keep(s.Value(c.ctx, c.a, rivals...))
}

// rounding returns a rival that only encloses its value, and so stands aside
// when the rational is wanted.
func (c *calc) rounding(plan func() work.Route) func() work.Route {
	return func() work.Route {
		if c.a.WantExact {
			return work.Route{}
		}
		return plan()
	}
}

// less reports whether x < y.
func (c *calc) less(x, y exact.Value) bool {
	sign, known := x.Cmp(y)
	if !known {
		c.keep(unknown, fmt.Errorf("which side of an edge the argument lies on is %w", exact.ErrImprecise))
	}
	return sign < 0
}

// surelyAtMost reports whether x ≤ y is certain. It guards a shortcut where the
// general formula is right too, and can take a ball that lies across the edge.
func surelyAtMost(x, y exact.Value) bool {
	sign, known := x.Cmp(y)
	return known && sign <= 0
}

// monotone returns f over the ball x, on which f must rise or fall throughout. A
// sum that cancels would magnify the radius of x, and its ends have none.
func (c *calc) monotone(f func(exact.Value) exact.Value, x exact.Ball) exact.Value {
	prec := c.a.Prec
	low := f(exact.FromBall(x.Lower()))
	c.a.Prec = prec
	high := f(exact.FromBall(x.Upper()))
	return exact.FromBall(low.Ball(prec+8).Union(high.Ball(prec+8), prec+8))
}

// blurred returns x if it is a ball with a radius.
func blurred(x exact.Value) (exact.Ball, bool) {
	if x.IsRational() {
		return exact.Ball{}, false
	}
	b := x.Ball(0)
	return b, b.IsFinite() && !b.IsExact()
}

// longFraction is the size from which a gcd takes long enough to be budgeted.
const longFraction = 1 << 18

func (c *calc) apply(op func(exact.Arith, exact.Value, exact.Value) exact.Value, x, y exact.Value) exact.Value {
	a, size := c.a, x.Size()+y.Size()
	if !a.WantExact || size < longFraction {
		return op(a, x, y)
	}
	return c.run(work.Route{Cost: work.GCDCost(float64(size) / 2), Run: func() (exact.Value, error) {
		z := op(a, x, y)
		if z.IsRational() {
			z = exact.FromRat(z.Rat())
		}
		return z, nil
	}})
}

func (c *calc) add(x, y exact.Value) exact.Value { return c.apply(exact.Arith.Add, x, y) }
func (c *calc) sub(x, y exact.Value) exact.Value { return c.apply(exact.Arith.Sub, x, y) }
func (c *calc) mul(x, y exact.Value) exact.Value { return c.apply(exact.Arith.Mul, x, y) }
func (c *calc) div(x, y exact.Value) exact.Value { return c.apply(exact.Arith.Div, x, y) }

// times returns n·x.
func (c *calc) times(n int64, x exact.Value) exact.Value { return c.mul(exact.FromInt64(n), x) }

// ratio returns m/n.
func (c *calc) ratio(m, n int64) exact.Value { return c.div(exact.FromInt64(m), exact.FromInt64(n)) }

func (c *calc) pow(x exact.Value, n int64) exact.Value {
	a, size := c.a, float64(x.Size())*float64(n)
	cost := work.MulCost(size / 2)
	if !x.IsRational() || size > 2*float64(a.ExactBits) { // the result is a ball
		size, cost = 4*float64(a.Prec), float64(2*work.BitLen(n))*work.BallCost(float64(a.Prec))
	}
	if size < longFraction {
		return a.PowInt(x, n)
	}
	return c.run(work.Route{Cost: cost, Run: func() (exact.Value, error) { return a.PowInt(x, n), nil }})
}

// transcendental applies f to x, which is rounded only after its binary point.
func (c *calc) transcendental(f func(special.Stoppable, exact.Ball, uint) exact.Ball, x exact.Value) exact.Value {
	c.a.WantExact = false
	if c.keep(x, c.ctx.Err()); c.err != nil {
		return unknown
	}
	// Beyond 2^64 the exponential is out of range, whatever the precision.
	y := f(special.WithContext(c.ctx), x.Ball(c.a.Prec+72), c.a.Prec)
	return c.keep(exact.FromBall(y), c.ctx.Err())
}

func (c *calc) exp(x exact.Value) exact.Value { return c.transcendental(special.Stoppable.Exp, x) }

// rise returns 1 - e^-x.
func (c *calc) rise(x exact.Value) exact.Value {
	return c.transcendental(special.Stoppable.Expm1, x.Neg()).Neg()
}

func indicator(holds bool) exact.Value {
	if holds {
		return one
	}
	return zero
}
