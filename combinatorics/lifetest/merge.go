package lifetest

import (
	"context"
	"slices"

	"github.com/exactcheck/exactcheck/exact"
)

// failures returns the time of each of the n units that failed.
func (c clock) failures(ctx context.Context, d Data, n int64) ([]ticks, error) {
	// Counts could ask for any amount of memory, so they are held to the size of a file.
	const bytesEach = 24
	if limits := exact.LimitsFrom(ctx); n > max(limits.Data/bytesEach, int64(len(d.Observations))) {
		return nil, limits.Exceeded(exact.LimitData, "the list of a component's failures")
	}
	times := make([]ticks, 0, n)
	for i, o := range d.Observations {
		if i%checkEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if !o.Censored {
			time := c.read(o)
			for range o.count() {
				times = append(times, time)
			}
		}
	}
	return times, nil
}

// toSpacings replaces the failures among N units by (N-i+1)(x_i - x_(i-1)), where x_i is
// the i-th in order. These are independent, with the law of one lifetime. They mean
// nothing if ctx has ended.
func toSpacings(ctx context.Context, times []ticks, units int64) {
	sortUntil(ctx, times, ticks.compare)
	var previous ticks
	for i, time := range times {
		if i%checkEvery == 0 && ctx.Err() != nil {
			return
		}
		times[i], previous = time.minus(previous).times(units-int64(i)), time
	}
}

// sortUntil sorts a list, unless ctx ends first.
func sortUntil[T any](ctx context.Context, list []T, compare func(a, b T) int) {
	steps, stopped := 0, false
	slices.SortFunc(list, func(a, b T) int {
		if steps++; stopped || steps%checkEvery == 0 && ctx.Err() != nil {
			stopped = true
			return 0 // which ends the sort quickly
		}
		return compare(a, b)
	})
}

func isSorted(times []ticks) bool {
	rising, falling := true, true
	for i := 1; i < len(times) && (rising || falling); i++ {
		c := times[i-1].compare(times[i])
		rising, falling = rising && c <= 0, falling && c >= 0
	}
	return len(times) >= 3 && rising != falling
}

// merge sets U, K and Z from the lifetimes of each component, which it overwrites.
func (s *Series) merge(ctx context.Context, c clock, components [][]ticks) error {
	s.u = s.components[0].TotalTime
	for _, sample := range s.components {
		if compare(sample.TotalTime, s.u) < 0 {
			s.u = sample.TotalTime
		}
	}
	end, minima := ticksOf(rationals.Div(s.u, c.tick)), components[0]
	for _, times := range components {
		var elapsed ticks
		within := true
		for i, time := range times {
			if i%checkEvery == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			if within {
				elapsed = elapsed.plus(time)
				if within = elapsed.compare(end) <= 0; within {
					s.k++
				}
			}
			if i < len(minima) && time.compare(minima[i]) < 0 {
				minima[i] = time
			}
		}
	}
	var z ticks
	for _, time := range minima {
		z = z.plus(time)
	}
	s.z = c.time(z)
	return nil
}
