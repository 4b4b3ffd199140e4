package lifetest

import (
	"context"
	"fmt"
	"math"

	"github.com/exactcheck/exactcheck/exact"
)

// An Observation is the fate of one unit, or of several alike.
type Observation struct {
	Time     exact.Value // rational, and not negative
	Censored bool        // the units were still working at Time
	Count    int64       // the number of units; 0 counts as 1
}

// Data are the observations of one life test.
type Data struct {
	Observations []Observation
	// Scale multiplies every Time; 0 counts as 1. A large sample is summed many
	// times faster as whole numbers with a Scale than as fractions.
	Scale exact.Value
}

// Failures returns the data of a test in which every unit failed.
func Failures(times ...exact.Value) Data {
	d := Data{Observations: make([]Observation, len(times))}
	for i, t := range times {
		d.Observations[i].Time = t
	}
	return d
}

func (o Observation) count() int64 { return max(o.Count, 1) }

func (d Data) scale() exact.Value {
	if d.Scale.IsZero() {
		return integer(1)
	}
	return d.Scale
}

// WithSurvivors returns d with the units that a list of failures leaves out, up
// to a total of units. They are censored at stop, or at the last failure if
// stop is 0.
func (d Data) WithSurvivors(ctx context.Context, units int64, stop exact.Value) (Data, error) {
	t, err := d.tally(ctx)
	if err != nil {
		return Data{}, err
	}
	if !stop.IsRational() {
		return Data{}, domain("a life test", "a rational stopping time", "it is %s", stop)
	}
	at := t.lastFailure
	if !stop.IsZero() {
		at = rationals.Div(stop, d.scale())
	}
	switch {
	case units < t.units:
		return Data{}, domain("a life test", "at least as many units as there are times", "%d units have %d times", units, t.units)
	case compare(at, t.lastFailure) < 0 || !stop.IsZero() && compare(at, t.lastCensored) < 0:
		return Data{}, domain("a life test", "no time after it stopped", "there is one after %s", stop.Text(15))
	case stop.IsZero() && t.failures == 0:
		return Data{}, domain("a life test with no failure", "a stopping time", "none is given")
	case units > t.units:
		n := len(d.Observations)
		d.Observations = append(d.Observations[:n:n], Observation{Time: at, Censored: true, Count: units - t.units})
	}
	return d, nil
}

// A tally holds the totals and extremes of some data, before their Scale.
type tally struct {
	units, failures             int64
	total, failedTotal          exact.Value
	lastFailure                 exact.Value
	firstCensored, lastCensored exact.Value
}

// checkEvery is the number of steps between two looks at a context.
const checkEvery = 1 << 10

// tally also validates d.
func (d Data) tally(ctx context.Context) (t tally, err error) {
	if len(d.Observations) == 0 {
		return t, domain("a life test", "at least one observation", "there is none")
	}
	if !d.Scale.IsRational() || sign(d.Scale) < 0 {
		return t, domain("a life test", "a positive rational scale", "it is %s", d.Scale)
	}
	limits := exact.LimitsFrom(ctx)
	var censoredTotal exact.Value
	for i, o := range d.Observations {
		switch {
		case i%checkEvery == 0 && ctx.Err() != nil:
			return t, ctx.Err()
		case i%checkEvery == 0 && t.failedTotal.Size()+censoredTotal.Size() > limits.Bits:
			return t, limits.Exceeded(exact.LimitBits, "the total time")
		case !o.Time.IsRational() || sign(o.Time) < 0:
			return t, domain("a life test", "rational times that are not negative", "time %d is %s", i+1, o.Time)
		case o.Count < 0 || o.Count > math.MaxInt64/4-t.units:
			return t, domain("a life test", "counts that are not negative and total less than 2^61", "count %d is %d", i+1, o.Count)
		}
		time := o.Time
		if o.Count > 1 {
			time = rationals.Mul(time, integer(o.Count))
		}
		if o.Censored {
			censoredTotal = rationals.Add(censoredTotal, time)
			extend(&t.firstCensored, &t.lastCensored, o.Time, t.units == t.failures)
		} else {
			t.failedTotal = rationals.Add(t.failedTotal, time)
			t.lastFailure = larger(t.lastFailure, o.Time)
			t.failures += o.count()
		}
		t.units += o.count()
	}
	t.total = rationals.Add(t.failedTotal, censoredTotal)
	return t, nil
}

// extend widens the range from least to most to take in x, or starts it at x.
func extend(least, most *exact.Value, x exact.Value, first bool) {
	switch {
	case first:
		*least, *most = x, x
	case compare(x, *most) > 0:
		*most = x
	case compare(x, *least) < 0:
		*least = x
	}
}

// plan returns the simplest plan that could have given the data.
func (t tally) plan() Plan {
	switch last := compare(t.lastCensored, t.lastFailure); {
	case t.failures == t.units:
		return Complete
	case compare(t.firstCensored, t.lastCensored) != 0 || last < 0:
		return MultiplyCensored
	case last == 0 && t.failures > 0:
		return FailureTerminated
	}
	return TimeTerminated
}

// rationals is the arithmetic of data, which never rounds.
var rationals = exact.Arith{Prec: 64, ExactBits: exact.MaxExp}

func integer(n int64) exact.Value { return exact.FromInt64(n) }

// compare and sign are for rationals, where the answer is always known.
func compare(x, y exact.Value) int {
	c, _ := x.Cmp(y)
	return c
}

func sign(x exact.Value) int {
	s, _ := x.Sign()
	return s
}

func domain(what, condition, format string, args ...any) error {
	return &exact.DomainError{Func: what, Condition: condition, Got: fmt.Sprintf(format, args...)}
}
