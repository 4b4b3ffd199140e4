package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exactcheck/exactcheck/cmd/check/internal/junit"
	"github.com/exactcheck/exactcheck/cmd/check/internal/page"
	"github.com/exactcheck/exactcheck/verify/audit"
)

// An auditRun is one use of check audit.
type auditRun struct {
	*app
	opts                audit.Options
	against             string
	names               []string
	htmlFile, junitFile string
}

func auditCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "audit {EXPR | FILE.fpcore...} [NAME=RANGE...]",
		Short: "Measure a formula in float64, say why it fails and what fixes it",
		Long: `Run a formula as a float program, measure its error against the true value, name the operation
to blame, and measure remedies. Inputs are first rounded to the float format.

A range is 5, 10,20,50, 1..100, 0:n:200, 1e-12:1:50:log or 0:n:1000:random. One with no count,
such as 0:50, is an interval in which to search for the worst input.`,
		Example: `  check audit irwinhall_pdf n=1..100 x=0:n:100
  check audit '(1 - cos(x))/x^2' x=1e-9:1 --against '2*(sin(x/2)/x)^2' --html report.html
  check audit hamming.fpcore --name 'NMSE example 3.1'`,
		Args: wantArgs(1, -1),
	}
	r, flags := &auditRun{app: a}, cmd.Flags()
	r.opts.MaxULPs = maxULPsFlag(flags)
	format := formatFlags(flags)
	flags.StringVar(&r.against, "against", "", "also measure the rewrite `EXPR`, and check that it is the same function")
	flags.Var(countFlag[int64]{&r.opts.Budget}, "budget", "the most points that a search tries (default 4096, or 100 for each size)")
	flags.Var(countFlag[int64]{&r.opts.RemedyPoints}, "remedy-points", "the most points on which remedies are measured (default: about a second's worth)")
	flags.StringArrayVar(&r.names, "name", nil, "audit only the FPCore with this `NAME` (repeatable)")
	flags.StringVar(&r.htmlFile, "html", "", htmlUsage)
	flags.StringVar(&r.junitFile, "junit", "", "write a JUnit report to `FILE`")
	cmd.RunE = a.action(func(ctx context.Context, args []string) error {
		r.opts.Format, r.opts.Seed = format(), a.seed
		files := 0
		for files < len(args) && isFPCore(args[files]) {
			files++
		}
		if err := distinctFiles(slices.Concat(a.files, args[:files]), r.htmlFile, r.junitFile); err != nil {
			return err
		}
		if err := r.parseAgainst(ctx, flags.Changed("against")); err != nil {
			return err
		}
		if files > 0 {
			return r.benchmarks(ctx, args[:files], args[files:])
		}
		return r.expression(ctx, args[0], args[1:])
	})
	return cmd
}

// isFPCore reports whether an argument names an FPCore file, or standard input.
func isFPCore(arg string) bool { return arg == "-" || strings.EqualFold(filepath.Ext(arg), ".fpcore") }

func (r *auditRun) parseAgainst(ctx context.Context, given bool) (err error) {
	if !given {
		return nil
	}
	if r.opts.Against, err = r.formula(ctx, r.against); err != nil {
		return fmt.Errorf("--against: %w", err)
	}
	return nil
}

func (r *auditRun) expression(ctx context.Context, text string, ranges []string) error {
	if len(r.names) > 0 {
		return errors.New("--name chooses among the benchmarks of a .fpcore file")
	}
	f, err := r.formula(ctx, text)
	if err != nil {
		return err
	}
	update, finish := r.progress("auditing")
	r.opts.Progress = update
	report, err := audit.Run(ctx, f, ranges, r.opts)
	if finish(); err != nil {
		return err
	}
	return r.single(ctx, r.result(f.String(), report, text))
}

// single reports on one audit.
func (r *auditRun) single(ctx context.Context, result *auditResult) error {
	if err := emit(r.app, result, result.text); err != nil {
		return err
	}
	return r.finish(ctx, result.status(), []junit.Case{result.junitCase()}, result.page)
}

// finish writes the files that the flags ask for.
func (r *auditRun) finish(ctx context.Context, s status, cases []junit.Case, build func() page.Page) error {
	if err := junit.WriteFile(ctx, r.junitFile, junit.Suite{Name: "audit", Cases: cases}); err != nil {
		return err
	}
	if err := r.writePage(ctx, r.htmlFile, build); err != nil {
		return err
	}
	return s.orNil()
}
