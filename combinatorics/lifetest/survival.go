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
		sorted, err := byTime(ctx, d.Observations)
		if err != nil {
			return nil, err
		}
		atRisk, scale := t.units, d.scale().Approx()
		for _, o := range sorted {
			if !o.Censored {
				drops = append(drops, Step{o.Time.Approx() * scale, float64(atRisk-o.count()) / float64(atRisk)})
			}
			atRisk -= o.count()
		}
		end = min(end, sorted[len(sorted)-1].Time.Approx()*scale)
	}
	drops = append(drops, Step{end, 1})
	slices.SortStableFunc(drops, func(a, b Step) int { return cmp.Compare(a.Time, b.Time) })
	var steps []Step
	for surviving := 1.0; len(drops) > 0 && drops[0].Time <= end; drops = drops[1:] {
		if surviving *= drops[0].Surviving; len(drops) == 1 || drops[1].Time != drops[0].Time {
			steps = append(steps, Step{drops[0].Time, surviving})
		}
	}
	return steps, nil
}
