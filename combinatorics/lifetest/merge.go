package lifetest

import (
	"context"
	"slices"

	"github.com/exactcheck/exactcheck/exact"
)

// failures returns the failed units, one to an observation.
func (d Data) failures(ctx context.Context) ([]Observation, error) {
	if !slices.ContainsFunc(d.Observations, func(o Observation) bool { return o.Censored || o.Count > 1 }) {
		return d.Observations, nil
	}
	// Counts could ask for any amount of memory, so they are held to the size of a file.
	const bytesEach = 40
	limits := exact.LimitsFrom(ctx)
	var all []Observation
	for _, o := range d.Observations {
		if o.Censored {
			continue
		}
		if o.count() > limits.Data/bytesEach-int64(len(all)) {
			return nil, limits.Exceeded(exact.LimitData, "the list of a component's failures")
		}
		for range o.count() {
			all = append(all, Observation{Time: o.Time})
		}
	}
	return all, nil
}

// spacings returns (N-i+1)(x_i - x_(i-1)) for the ordered failures x_i among N
// units. These are independent, with the law of one lifetime.
func (d Data) spacings(ctx context.Context, t tally) (Data, error) {
	failed, err := d.failures(ctx)
	if err != nil {
		return d, err
	}
	if failed, err = byTime(ctx, failed); err != nil {
		return d, err
	}
	var previous exact.Value
	for i, o := range failed {
		failed[i].Time = rationals.Mul(integer(t.units-int64(i)), rationals.Sub(o.Time, previous))
		previous = o.Time
	}
	return Data{Observations: failed, Scale: d.Scale}, nil
}

// byTime returns a sorted copy, with failures before the survivors of the same time.
func byTime(ctx context.Context, observations []Observation) ([]Observation, error) {
	sorted, steps, stopped := slices.Clone(observations), 0, false
	slices.SortFunc(sorted, func(a, b Observation) int {
		if steps++; stopped || steps%checkEvery == 0 && ctx.Err() != nil {
			stopped = true
			return 0 // which ends the sort quickly
		}
		if c := compare(a.Time, b.Time); c != 0 || a.Censored == b.Censored {
			return c
		} else if a.Censored {
			return 1
		}
		return -1
	})
	return sorted, ctx.Err()
}

func (d Data) isSorted() bool {
	rising, falling := true, true
	for i := 1; i < len(d.Observations) && (rising || falling); i++ {
		c := compare(d.Observations[i-1].Time, d.Observations[i].Time)
		rising, falling = rising && c <= 0, falling && c >= 0
	}
	return len(d.Observations) >= 3 && rising != falling
}

// merge sets U, K and Z from the lifetimes of each component.
func (s *Series) merge(ctx context.Context, components []Data) error {
	s.u = s.components[0].TotalTime
	for _, c := range s.components {
		if compare(c.TotalTime, s.u) < 0 {
			s.u = c.TotalTime
		}
	}
	// Times are compared in the first component's scale, which is usually that of all.
	scale := components[0].scale()
	end := rationals.Div(s.u, scale)
	var minima []exact.Value
	for _, d := range components {
		failed, err := d.failures(ctx)
		if err != nil {
			return err
		}
		ratio, first := rationals.Div(d.scale(), scale), minima == nil
		if first {
			minima = make([]exact.Value, len(failed))
		}
		rescale, within := compare(ratio, integer(1)) != 0, true
		var clock exact.Value
		for i, o := range failed {
			if i%checkEvery == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			if rescale {
				o.Time = rationals.Mul(o.Time, ratio)
			}
			if within {
				clock = rationals.Add(clock, o.Time)
				if within = compare(clock, end) <= 0; within {
					s.k++
				}
			}
			if first || i < len(minima) && compare(o.Time, minima[i]) < 0 {
				minima[i] = o.Time
			}
		}
	}
	for _, m := range minima {
		s.z = rationals.Add(s.z, m)
	}
	s.z = rationals.Mul(s.z, scale)
	return nil
}
