package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/exactcheck/exactcheck/combinatorics/lifetest"
	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/table"
)

func lifeCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "life FILE",
		Short: "Estimate MTBF and reliability from failure times",
		Long: `Estimate MTBF and reliability from failure times, with confidence bounds.

FILE is CSV, TSV, plain text or .xlsx, or - for standard input. It has a column of times,
perhaps with columns of status and of counts. Write a censored time as 460+, or mark it in
a column named "failed" or "censored". The report says how the file was read, and which
sampling plan was assumed.`,
		Example: `  check life fans.csv --at 1000 --confidence 0.9
  check life pumps.csv --at 100 --k-of-n 2/3 --plot pumps.svg
  check life parts.csv --series --at 1
  check life --total-time 10000 --failures 6 --plan replacement`,
		Args: wantArgs(0, 1),
	}
	opts := addLifeFlags(cmd)
	cmd.RunE = a.action(func(ctx context.Context, args []string) error {
		if err := opts.check(len(args) == 1); err != nil {
			return err
		}
		if err := distinctFiles(args, opts.plot); err != nil {
			return err
		}
		run := &lifeRun{app: a, lifeOptions: opts, ctx: ctx, report: lifeReport{Values: map[string]lifeValue{}}}
		if len(args) == 1 {
			run.file = args[0]
		}
		if err := run.analyse(); err != nil {
			return err
		}
		if _, bad := errors.AsType[*exact.DomainError](run.err); bad {
			return run.err
		}
		// What was settled is printed, even if a limit stopped the rest.
		if err := emit(a, run.report, run.report.text); err != nil || run.err != nil {
			return errors.Join(err, run.err)
		}
		return run.writePlot()
	})
	return cmd
}

// A lifeRun is one use of the life command.
type lifeRun struct {
	*app
	*lifeOptions
	ctx    context.Context
	file   string
	data   []lifetest.Data // one for each component
	names  []string        // and their names
	report lifeReport
	curves []lifeCurve // for the plot
	err    error       // the first value that could not be settled
}

func (r *lifeRun) analyse() error {
	if r.file == "" {
		return r.fromTotals()
	}
	if err := r.read(); err != nil {
		return err
	}
	switch {
	case r.series:
		return r.seriesSystem()
	case r.truncated || r.truncatedAt != nil:
		return r.truncatedLives()
	case r.geometric:
		return r.geometricLives()
	}
	return r.oneSample()
}

func (r *lifeRun) read() error {
	r.table.MultipleColumns = r.series || r.layout.Failed != nil
	t, err := r.readTable(r.ctx, r.file, r.table)
	if err != nil {
		return err
	}
	var notes []table.Note
	samples := make([]table.Sample, 1)
	if r.series {
		samples, notes, err = t.Components(r.ctx, r.layout)
	} else {
		samples[0], notes, err = t.Lifetimes(r.ctx, r.layout)
	}
	if err != nil {
		return inFile(r.file, err)
	}
	for _, note := range append(t.Notes(), notes...) {
		if note.Warning {
			r.warn("%s", note.Text)
		} else {
			r.report.Reading = append(r.report.Reading, note.Text)
		}
	}
	if len(r.units) > 1 && len(r.units) != len(samples) {
		return fmt.Errorf("--units gives %d numbers for %s", len(r.units), countOf(int64(len(samples)), "column"))
	}
	for i, sample := range samples {
		d, err := r.observations(sample, i)
		if err != nil {
			return err
		}
		r.data, r.names = append(r.data, d), append(r.names, sample.Name)
	}
	return nil
}

// observations converts the i-th sample, and adds the survivors that --units implies.
func (r *lifeRun) observations(sample table.Sample, i int) (lifetest.Data, error) {
	d := lifetest.Data{Observations: make([]lifetest.Observation, len(sample.Lifetimes))}
	var zeros int64
	for j, life := range sample.Lifetimes {
		d.Observations[j] = lifetest.Observation{Time: life.Mantissa, Exp: life.Exp, Censored: life.Censored, Count: life.Count}
		if life.Mantissa.IsZero() && !life.Censored {
			zeros += life.Count
		}
	}
	if zeros > 0 && !r.geometric {
		r.warn("%s at time 0 counted like any other; remove units that were dead on arrival, and zeros that stand for no data", countOf(zeros, "failure"))
	}
	if r.units == nil {
		return d, nil
	}
	var stop exact.Value
	if r.stop != nil {
		stop = *r.stop
	}
	if i == 0 {
		r.report.Reading = append(r.report.Reading, "the rest of the units given by --units survived")
	}
	d, err := d.WithSurvivors(r.ctx, r.units[min(i, len(r.units)-1)], stop)
	if err != nil {
		return d, fmt.Errorf("--units: %w", err)
	}
	return d, nil
}

func (r *lifeRun) warn(format string, args ...any) {
	r.report.Warnings = append(r.report.Warnings, fmt.Sprintf(format, args...))
	r.warnf("warning: "+format, args...)
}
