package lifetest

import (
	"context"
	"fmt"
	"math"

	"github.com/exactcheck/exactcheck/exact"
)

// An Observation is the fate of one unit, or of several alike.
type Observation struct {
	// The time is Time·10^Exp, where Time is rational and not negative, and |Exp| ≤ 1000.
	// A large sample is summed many times faster if each Time is a whole number.
	Time     exact.Value
	Exp      int32
	Censored bool  // the units were still working at that time
	Count    int64 // the number of units; 0 counts as 1
}

const maxExp = 1000

// Data are the observations of one life test.
type Data struct {
	Observations []Observation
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
		at = stop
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

// A tally holds the totals and extremes of some data.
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
	limits, c := exact.LimitsFrom(ctx), clockOf(d)
	var failed, censored span
	for i, o := range d.Observations {
		switch {
		case i%checkEvery == 0 && ctx.Err() != nil:
			return t, ctx.Err()
		case i%checkEvery == 0 && failed.total.value().Size()+censored.total.value().Size() > limits.Bits:
			return t, limits.Exceeded(exact.LimitBits, "the total time")
		case !o.Time.IsRational() || sign(o.Time) < 0:
			return t, domain("a life test", "rational times that are not negative", "time %d is %s", i+1, o.Time)
		case o.Exp < -maxExp || o.Exp > maxExp:
			return t, domain("a life test", "exponents from -1000 to 1000", "that of time %d is %d", i+1, o.Exp)
		case o.Count < 0 || o.Count > math.MaxInt64/4-failed.units-censored.units:
			return t, domain("a life test", "counts that are not negative and total less than 2^61", "count %d is %d", i+1, o.Count)
		case o.Censored:
			censored.add(c.read(o), o.count())
		default:
			failed.add(c.read(o), o.count())
		}
	}
	return tally{
		units: failed.units + censored.units, failures: failed.units,
		total: c.time(failed.total.plus(censored.total)), failedTotal: c.time(failed.total),
		lastFailure: c.time(failed.most), firstCensored: c.time(censored.least), lastCensored: c.time(censored.most),
	}, nil
}

// A span sums up some times.
type span struct {
	units              int64
	total, least, most ticks
}

func (s *span) add(time ticks, units int64) {
	switch {
	case s.units == 0:
		s.least, s.most = time, time
	case time.compare(s.most) > 0:
		s.most = time
	case time.compare(s.least) < 0:
		s.least = time
	}
	s.units, s.total = s.units+units, s.total.plus(time.times(units))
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
