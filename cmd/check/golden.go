package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exactcheck/exactcheck/cmd/check/internal/atomicfile"
	"github.com/exactcheck/exactcheck/golden"
)

// goldenFlags are the flags of check golden.
type goldenFlags struct {
	golden.Options
	golden.WriteOptions
	output        string
	verify, merge bool
}

func goldenCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "golden EXPR [NAME=RANGE...]",
		Short: "Write reference values for other implementations",
		Long: `Write the correctly rounded value of a formula, and 40 digits of its true value, at each
point of a grid. Inputs are rounded to the float format first. With no ranges, the points are
aimed at trouble: knots, tails, cancellation, overflow and underflow.`,
		Example: `  check golden irwinhall_cdf -o cdf.jsonl
  check golden 'kofn(n, k, p)' n=5,50 k=1..n p=1e-9:1:20:log -o kofn.h
  check golden 'erfc(x)' x=0:27:1e6 --shard 2/8 -o part2.jsonl
  check golden --merge part*.jsonl -o erfc.jsonl
  check golden --verify cdf.jsonl`,
		Args:              wantArgs(1, -1),
		ValidArgsFunction: completeNames,
	}
	var g goldenFlags
	flags := cmd.Flags()
	flags.StringVarP(&g.output, "output", "o", "", "write to `FILE`, which is replaced only once it is complete")
	flags.StringVar((*string)(&g.Syntax), "format", "", "`KIND` of output: jsonl, csv, go, c or python (default: by the extension of -o, or jsonl)")
	format := formatFlags(flags)
	flags.BoolVar(&g.Exact, "exact", false, "also write each rational value as a fraction")
	flags.StringVar(&g.Name, "name", "", "the `NAME` of the table in Go or C (default Golden or golden)")
	flags.StringVar(&g.Package, "package", "", "the `NAME` of the package in Go (default vectors)")
	flags.Func("shard", "compute only part `i/n` of the rows, with i from 1 to n", func(s string) (err error) {
		g.Shard, err = golden.ParseShard(s)
		return err
	})
	flags.BoolVar(&g.merge, "merge", false, "join the shards in the files that are given, or convert one whole file")
	flags.BoolVar(&g.verify, "verify", false, "recompute the files that are given")
	for _, other := range []string{"float32", "exact", "shard"} {
		cmd.MarkFlagsMutuallyExclusive("merge", "verify", other)
	}
	for _, other := range []string{"output", "format"} {
		cmd.MarkFlagsMutuallyExclusive("verify", other)
	}
	cmd.RunE = a.action(func(ctx context.Context, args []string) error {
		if g.Format, g.Seed = format(), a.seed; flags.Changed("max-precision") {
			g.MaxPrecision = a.limits.Precision
		}
		if g.verify {
			return a.verifyGolden(ctx, args, g.MaxPrecision)
		}
		if err := g.chooseSyntax(); err != nil {
			return err
		}
		if err := distinctFiles(a.files, g.output); err != nil {
			return err
		}
		if g.merge {
			return a.mergeGolden(ctx, args, g)
		}
		f, err := a.formula(ctx, args[0])
		if err != nil {
			return err
		}
		v, err := golden.Generate(ctx, f, g.Options, args[1:]...)
		if err != nil {
			return err
		}
		return a.writeGolden(ctx, v, g)
	})
	return cmd
}

func (g *goldenFlags) chooseSyntax() error {
	if g.Syntax == "" {
		extensions := map[string]golden.Syntax{".csv": golden.CSV, ".go": golden.Go, ".c": golden.C, ".h": golden.C, ".py": golden.Python}
		g.Syntax = extensions[strings.ToLower(filepath.Ext(g.output))]
	}
	if !g.Shard.IsWhole() && g.Syntax != "" && g.Syntax != golden.JSONL {
		return errors.New("a shard must be written as jsonl; give --format to --merge instead")
	}
	return nil
}

func (a *app) mergeGolden(ctx context.Context, names []string, g goldenFlags) error {
	shards := make([]*golden.Vectors, len(names))
	for i, name := range names {
		file, err := a.openGolden(ctx, name)
		if err != nil {
			return err
		}
		defer file.close()
		if shards[i], err = file.vectors(ctx); err != nil {
			return err
		}
	}
	v, err := golden.Merge(shards...)
	if err != nil {
		return err
	}
	return a.writeGolden(ctx, v, g)
}

type goldenResult struct {
	File          string `json:"file"`
	Rows          int64  `json:"rows"`
	OutsideDomain int64  `json:"outside_domain"`
	Undecided     int64  `json:"undecided"`
	Inputs        string `json:"inputs_rounded_to"`
}

func (a *app) writeGolden(ctx context.Context, v *golden.Vectors, g goldenFlags) error {
	toStdout := g.output == "" || g.output == "-"
	var gaps gapNotes
	v.Rows = observed(v.Rows, func(row golden.Row) { gaps.see(v.Header, row) })
	// A bar among the rows would garble both.
	finish := func() {}
	if !toStdout || !isTerminal(a.stdout) {
		finish = a.showProgress(v)
	}
	var counts golden.Counts
	write := func(w io.Writer) (err error) {
		defer finish()
		counts, err = v.Write(w, g.WriteOptions)
		return err
	}
	var err error
	if toStdout {
		err = write(a.stdout)
	} else {
		err = atomicfile.Write(ctx, g.output, write)
	}
	if err != nil {
		return err
	}

	result := goldenResult{g.output, v.Len(), counts.OutsideDomain, counts.Undecided, v.Format.String()}
	a.warnf("wrote %s%s, at inputs rounded to %s", countOf(result.Rows, "row"), pointsKind(v.Header), result.Inputs)
	gaps.report(a, counts)
	if a.json && !toStdout {
		err = emit(a, result, nil)
	}
	if err == nil && counts.Undecided > 0 {
		return statusUndecided
	}
	return err
}

func pointsKind(h golden.Header) string {
	if h.DefaultPoints != "" {
		return " of the default set"
	}
	return ""
}

func countOf(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// gapNotes remember the rows that lack something.
type gapNotes struct {
	first      map[golden.Status]string
	noFraction int64
}

func (g *gapNotes) see(h golden.Header, row golden.Row) {
	switch {
	case row.Status == golden.OK && h.Exact && row.Exact == "":
		g.noFraction++
	case row.Status != golden.OK && g.first[row.Status] == "":
		if g.first == nil {
			g.first = map[golden.Status]string{}
		}
		g.first[row.Status] = strings.TrimSuffix(h.Describe(row.Inputs)+": "+row.Reason, ": ")
	}
}

func (g *gapNotes) report(a *app, counts golden.Counts) {
	if counts.OutsideDomain > 0 {
		a.warnf("%s marked as outside the domain, first at %s", countOf(counts.OutsideDomain, "row"), g.first[golden.OutsideDomain])
	}
	if counts.Undecided > 0 {
		a.warnf("%s marked as undecided, first at %s", countOf(counts.Undecided, "row"), g.first[golden.Undecided])
	}
	if g.noFraction > 0 {
		a.warnf("%s without a fraction: the value is not known to be rational, or is beyond --max-bits", countOf(g.noFraction, "row"))
	}
}
