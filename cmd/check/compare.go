package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/exactcheck/exactcheck/cmd/check/internal/atomicfile"
	"github.com/exactcheck/exactcheck/exact/table"
	"github.com/exactcheck/exactcheck/golden"
)

// A comparison is one run of check compare.
type comparison struct {
	*app
	options       golden.CompareOptions
	table         table.Options
	column        string
	baseline      string
	writeBaseline string
	junit, html   string
	idle          time.Duration

	file   *goldenFile
	header golden.Header
	valued int64 // the rows that have a value
}

func compareCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "compare GOLDEN (RESULTS | -- COMMAND...)",
		Short: "Grade another implementation against golden values",
		Long: `Grade the numbers in a file, or those that a command prints, against a golden file.

The command gets a line of inputs for each point that has a value, separated by spaces, and
must print one number for each line. A result passes if it is correctly rounded or meets any
tolerance. --max-ulps applies by default only if there is no --rtol or --atol.`,
		Example: `  check compare cdf.jsonl results.csv --max-ulps 4
  check compare cdf.jsonl --rtol 1e-12 --junit report.xml -- python3 cdf.py
  check compare cdf.jsonl --write-baseline known.jsonl -- ./cdf
  check compare cdf.jsonl --baseline known.jsonl -- ./cdf`,
	}
	c := &comparison{app: a, idle: 30 * time.Second}
	flags := cmd.Flags()
	maxULPs := maxULPsFlag(flags)
	flags.Float64Var(&c.options.RelTol, "rtol", 0, "pass an error of up to atol + `R`*|true value|")
	flags.Float64Var(&c.options.AbsTol, "atol", 0, "pass an error of up to `A` + rtol*|true value|")
	flags.StringVar(&c.baseline, "baseline", "", "pass the points that are no worse than in `FILE`: a baseline, or earlier results")
	flags.StringVar(&c.writeBaseline, "write-baseline", "", "accept the present errors, and record them in `FILE`")
	flags.StringVar(&c.junit, "junit", "", "also write a JUnit report to `FILE`")
	flags.StringVar(&c.html, "html", "", htmlUsage)
	flags.Var((*timeoutFlag)(&c.idle), "idle-timeout", "give up on a command that neither reads nor prints for this long; 0 for never")
	flags.StringVar(&c.column, "column", "", "the `NAME` or number of the column of results (default: detected)")
	addTableFlags(cmd, &c.table)
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if dash := cmd.ArgsLenAtDash(); dash == 1 && len(args) > 1 || dash < 0 && len(args) == 2 {
			return nil
		}
		return errors.New("expected a golden file, and then a file of results or -- and a command; usage: " + cmd.UseLine())
	}
	cmd.RunE = a.action(func(ctx context.Context, args []string) error {
		if flags.Changed("max-ulps") || !flags.Changed("rtol") && !flags.Changed("atol") {
			c.options.MaxULPs, _ = maxULPs.Float64()
		}
		if err := distinctFiles(append([]string{c.baseline, c.writeBaseline}, args...), c.junit, c.html); err != nil {
			return err
		}
		if err := distinctFiles(args, c.writeBaseline); err != nil {
			return err
		}
		report, err := c.run(ctx, args[0], args[1:], cmd.ArgsLenAtDash() > 0)
		return c.conclude(ctx, args[0], report, err)
	})
	return cmd
}

func (c *comparison) run(ctx context.Context, name string, subject []string, isCommand bool) (report *golden.Report, err error) {
	if c.file, err = c.openGolden(ctx, name); err != nil {
		return nil, err
	}
	defer c.file.close()
	if err := c.survey(ctx); err != nil {
		return nil, err
	}
	if c.baseline != "" {
		if c.options.Baseline, err = c.readBaseline(ctx); err != nil {
			return nil, err
		}
	}
	if err := c.options.Validate(c.header); err != nil {
		return nil, err
	}
	recorded := golden.NewBaseline(c.header)
	if c.writeBaseline != "" {
		c.options.Visit = recorded.Add
	}
	if isCommand {
		report, err = c.gradeCommand(ctx, subject)
	} else {
		report, err = c.gradeFile(ctx, subject[0], c.options)
	}
	if err != nil || c.writeBaseline == "" {
		return report, err
	}
	if c.baseline != "" && report.Failures > 0 {
		c.warnf("%s is not written, since points got worse; leave out --baseline to accept them", c.writeBaseline)
		return report, nil
	}
	if err := atomicfile.Write(ctx, c.writeBaseline, recorded.Write); err != nil {
		return nil, err
	}
	c.warnf("recorded %s in %s", countOf(int64(recorded.Len()), "inexact point"), c.writeBaseline)
	return report, nil
}

// survey reads the whole golden file, so that a fault in it is found before anything is run.
func (c *comparison) survey(ctx context.Context) error {
	v, err := c.file.vectors(ctx)
	if err != nil {
		return err
	}
	c.header = v.Header
	for row, err := range v.Rows {
		if err != nil {
			return err
		}
		if row.Status == golden.OK {
			c.valued++
		}
	}
	if c.valued == 0 {
		return inFile(c.file.name, errors.New("no row has a value, so there is nothing to grade"))
	}
	return nil
}

// readBaseline reads a baseline, or makes one from a file of earlier results.
func (c *comparison) readBaseline(ctx context.Context) (*golden.Baseline, error) {
	file, err := c.openGolden(ctx, c.baseline)
	if err != nil {
		return nil, fmt.Errorf("%w; --write-baseline makes a baseline", err)
	}
	defer file.close()
	if file.looksLikeJSON() {
		baseline, err := golden.ReadBaseline(ctx, file.reader())
		return baseline, inFile(c.baseline, err)
	}
	t, err := table.Read(ctx, file.reader(), c.table)
	if err != nil {
		return nil, inFile(c.baseline, err)
	}
	baseline := golden.NewBaseline(c.header)
	_, err = c.gradeTable(ctx, c.baseline, t, golden.CompareOptions{Visit: baseline.Add})
	return baseline, err
}
