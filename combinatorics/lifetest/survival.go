package lifetest

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// A Step is a drop in an empirical survival curve. Its numbers are rounded, for plotting.
type Step struct {
	Time      float64
	Surviving float64 // the share of units that outlive Time
}

// KaplanMeier returns the product-limit estimate of the survival curve, which
// assumes no law of lifetime. For several components it is the product of their
// curves, that of the series system. There is a step for each time at which
// units failed, and one at the end of the shortest test.
func KaplanMeier(ctx context.Context, components ...Data) ([]Step, error) {
	if len(components) == 0 {
		components = []Data{{}} // which is reported as empty
	}
	var drops []Step // Surviving holds the factor by which the curve falls
	end := math.Inf(1)
	for _, d := range components {
		t, err := d.tally(ctx)
		if err != nil {
			return nil, err
		}
		c := clockOf(d)
		sorted, err := c.departures(ctx, d)
		if err != nil {
			return nil, err
		}
		atRisk := t.units
		drops = slices.Grow(drops, len(sorted)+1)
		for _, g := range sorted {
			if g.failed > 0 {
				drops = append(drops, Step{c.approx(g.time), float64(atRisk-g.failed) / float64(atRisk)})
			}
			atRisk -= g.failed + g.censored
		}
		end = min(end, c.approx(sorted[len(sorted)-1].time))
	}
	drops = append(drops, Step{end, 1})
	slices.SortFunc(drops, func(a, b Step) int { return cmp.Compare(a.Time, b.Time) })
	steps := drops[:0]
	for surviving := 1.0; len(drops) > 0 && drops[0].Time <= end; drops = drops[1:] {
		if surviving *= drops[0].Surviving; len(drops) == 1 || drops[1].Time != drops[0].Time {
			steps = append(steps, Step{drops[0].Time, surviving})
		}
	}
	return steps, nil
}

// A departure is some units that left the test together.
type departure struct {
	time             ticks
	failed, censored int64 // one of them is 0
}

// departures returns d in order of time, with failures before the survivors of the same time.
func (c clock) departures(ctx context.Context, d Data) ([]departure, error) {
	list := make([]departure, len(d.Observations))
	for i, o := range d.Observations {
		if list[i].time = c.read(o); o.Censored {
			list[i].censored = o.count()
		} else {
			list[i].failed = o.count()
		}
	}
	sortUntil(ctx, list, func(a, b departure) int { return cmp.Or(a.time.compare(b.time), cmp.Compare(a.censored, b.censored)) })
	return list, ctx.Err()
}
