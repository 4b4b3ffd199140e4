package lifetest

import (
	"context"
	"slices"
)

// A Step is a drop in an empirical survival curve. Its numbers are rounded, for plotting.
type Step struct {
	Time      float64
	Surviving float64 // the share of units that outlive Time
}

// KaplanMeier returns the product-limit estimate of the survival curve, which
// assumes no law of lifetime. There is a step for each time at which units
// failed, and one at the last time observed.
func KaplanMeier(ctx context.Context, d Data) ([]Step, error) {
	t, err := d.tally(ctx)
	if err != nil {
		return nil, err
	}
	sorted, err := byTime(ctx, d.Observations)
	if err != nil {
		return nil, err
	}
	var steps []Step
	atRisk, surviving, scale := t.units, 1.0, d.scale().Approx()
	for i, o := range sorted {
		if !o.Censored {
			surviving *= float64(atRisk-o.count()) / float64(atRisk)
		}
		atRisk -= o.count()
		if o.Censored && i < len(sorted)-1 {
			continue
		}
		step := Step{Time: o.Time.Approx() * scale, Surviving: surviving}
		if n := len(steps); n > 0 && steps[n-1].Time == step.Time {
			steps = steps[:n-1]
		}
		steps = append(steps, step)
	}
	return slices.Clip(steps), nil
}
