package main

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/exactcheck/exactcheck/combinatorics/lifetest"
	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/table"
)

// lifeOptions are the flags of the life command. A pointer is nil if its flag is not given.
type lifeOptions struct {
	flags  *pflag.FlagSet
	table  table.Options
	layout table.Layout

	at         *exact.Value
	confidence exact.Value
	twoSided   bool
	digits     int
	plot       string

	plan      *lifetest.Plan
	units     []int64
	stop      *exact.Value
	totalTime *exact.Value
	failures  int64

	system      *lifetest.System
	series      bool
	truncated   bool
	truncatedAt *exact.Value
	geometric   bool
	firstCycle  int64
	pretest     pretestOptions
}

func addLifeFlags(cmd *cobra.Command) *lifeOptions {
	f := cmd.Flags()
	f.SortFlags = false
	o := &lifeOptions{flags: f}
	o.confidence, _ = parseLevel("0.95")
	f.Func("at", "estimate reliability at this `TIME`, in the file's unit", timeSetter(&o.at))
	f.Func("confidence", "confidence `LEVEL` of the bounds, as 0.9 or 90% (default 0.95)", func(s string) (err error) {
		o.confidence, err = parseLevel(s)
		return err
	})
	f.BoolVar(&o.twoSided, "two-sided", false, "give two-sided intervals in place of lower bounds")
	f.IntVar(&o.digits, "digits", 0, "`N` significant digits (default 6, or 30 with --json)")
	f.StringVar(&o.plot, "plot", "", "draw the estimates over the empirical survival curve, in `FILE.svg`")

	f.Func("plan", "the `PLAN` of the test: complete, failure-terminated, time-terminated, replacement or multiply-censored (default: from the data)", o.setPlan)
	f.Int64SliceVar(&o.units, "units", nil, "`N` units were on test, and those not in the file survived; with --series, one number or one for each column")
	f.Func("stop", "with --units: the survivors ran until this `TIME` (default: the last failure)", positiveSetter(&o.stop))
	f.Func("total-time", "in place of FILE: the total `TIME` on test", timeSetter(&o.totalTime))
	f.Int64Var(&o.failures, "failures", 0, "in place of FILE: the number `N` of failures")

	f.Func("k-of-n", "also estimate a system that needs `K/N` such units, as 2/3", o.setSystem)
	f.BoolVar(&o.series, "series", false, "each column is a component of a series system")
	f.BoolVar(&o.truncated, "truncated", false, "lifetimes cannot exceed some unknown limit")
	f.Func("truncated-at", "lifetimes cannot exceed this `TIME`", positiveSetter(&o.truncatedAt))
	f.BoolVar(&o.geometric, "geometric", false, "lifetimes are whole numbers of cycles")
	f.Int64Var(&o.firstCycle, "count-from", 0, "with --geometric: `0` if a time is the cycles survived, 1 if it is the cycle of failure")
	o.pretest.addFlags(f)

	f.StringSliceVar(&o.layout.Time, "time", nil, "the `COLUMN` of times, by name or number; a list with --series or --pool")
	f.StringVar(&o.layout.Status, "status", "", "the `COLUMN` that tells failed units from censored ones, or none")
	f.StringSliceVar(&o.layout.Failed, "failed", nil, "the status `CODE` of a failure, or a list; any other is censored")
	f.StringVar(&o.layout.Count, "count", "", "the `COLUMN` of numbers of units, or none")
	f.BoolVar(&o.layout.Pool, "pool", false, "every column holds times of the same sample")
	addTableFlags(cmd, &o.table)
	return o
}

// timeSetter returns the function that reads a time into a flag's variable.
func timeSetter(to **exact.Value) func(string) error {
	return func(s string) error {
		r, err := exact.Limits{Bits: 1 << 12}.Parse(s)
		if err != nil || r.Sign() < 0 {
			return errors.New("expected a number that is not negative, with a decimal point and no unit")
		}
		*to = new(exact.FromRat(r))
		return nil
	}
}

// positiveSetter is like timeSetter, and refuses 0.
func positiveSetter(to **exact.Value) func(string) error {
	return func(s string) error {
		if timeSetter(to)(s) != nil || (*to).IsZero() {
			return errors.New("expected a number above 0, with a decimal point and no unit")
		}
		return nil
	}
}

var lifeArith = exact.Arith{Prec: 64, ExactBits: exact.MaxExp}

// parseLevel reads a probability, written as 0.9 or as 90%.
func parseLevel(s string) (exact.Value, error) {
	number, percent := strings.CutSuffix(s, "%")
	if r, err := (exact.Limits{Bits: 1 << 12}).Parse(number); err == nil && r.Sign() > 0 {
		level := exact.FromRat(r)
		if percent {
			level = lifeArith.Div(level, exact.FromInt64(100))
		}
		if c, _ := level.Cmp(exact.FromInt64(1)); c < 0 {
			return level, nil
		}
	}
	return exact.Value{}, errors.New("expected a level between 0 and 1, written as 0.9 or 90%")
}

func (o *lifeOptions) setPlan(s string) error {
	aliases := map[string]string{"type1": "time-terminated", "type2": "failure-terminated"}
	s = strings.ToLower(s)
	for p := lifetest.Complete; p <= lifetest.MultiplyCensored; p++ {
		if p.String() == cmp.Or(aliases[s], s) {
			o.plan = &p
			return nil
		}
	}
	return errors.New("expected complete, failure-terminated (type2), time-terminated (type1), replacement or multiply-censored")
}

var kOfN = regexp.MustCompile(`^(\d{1,9}) *(?:/|,|:|oo|-?of-?|-out-of-) *(\d{1,9})$`)

func (o *lifeOptions) setSystem(s string) error {
	parts := kOfN.FindStringSubmatch(s)
	if parts == nil {
		return errors.New("expected two whole numbers, as in 2/3")
	}
	k, _ := strconv.ParseInt(parts[1], 10, 64)
	n, _ := strconv.ParseInt(parts[2], 10, 64)
	o.system = &lifetest.System{K: k, N: n}
	return o.system.Validate()
}

// Each key of lifeNeeds needs all of its flags, and of lifeExcludes none. FILE counts as a flag.
var (
	lifeNeeds = map[string][]string{
		"stop": {"units"}, "total-time": {"failures"}, "failures": {"total-time"}, "count-from": {"geometric"},
		"k-of-n": {"at"}, "truncated": {"at"}, "truncated-at": {"at"}, "guess": {"at"},
		"alpha": {"guess"}, "rule": {"guess"}, "shrinkage": {"guess"}, "true-mtbf": {"guess"},
	}
	lifeExcludes = map[string][]string{
		"series":       {"truncated", "truncated-at", "geometric", "k-of-n", "two-sided", "stop"},
		"truncated":    {"geometric", "k-of-n", "two-sided", "confidence", "plan"},
		"truncated-at": {"geometric", "k-of-n", "two-sided", "confidence", "plan"},
		"geometric":    {"two-sided", "confidence", "plan"},
		"guess":        {"series", "truncated", "truncated-at", "geometric"},
		"total-time": {
			"FILE", "series", "truncated", "truncated-at", "geometric", "units", "time", "status", "failed", "count",
			"pool", "separator", "decimal", "skip", "header", "sheet",
		},
	}
)

// check refuses a flag that would have no effect, before any work is done.
func (o *lifeOptions) check(hasFile bool) (err error) {
	given := func(name string) bool {
		f := o.flags.Lookup(name)
		return f == nil && hasFile || f != nil && f.Changed && f.Value.String() != "false"
	}
	spell := func(name string) string { return strings.Replace("--"+name, "--FILE", "a FILE", 1) }
	o.flags.Visit(func(f *pflag.Flag) {
		if !given(f.Name) {
			return
		}
		if i := slices.IndexFunc(lifeNeeds[f.Name], func(n string) bool { return !given(n) }); i >= 0 && err == nil {
			err = fmt.Errorf("--%s needs %s", f.Name, spell(lifeNeeds[f.Name][i]))
		}
		if i := slices.IndexFunc(lifeExcludes[f.Name], given); i >= 0 && err == nil {
			err = fmt.Errorf("--%s does not go with %s", f.Name, spell(lifeExcludes[f.Name][i]))
		}
	})
	switch {
	case err != nil:
		return err
	case !hasFile && o.totalTime == nil:
		return errors.New("give a FILE of failure times, or - for standard input, or --total-time and --failures")
	case given("digits") && o.digits < 1:
		return errors.New("--digits must be at least 1")
	case given("plot") && !strings.EqualFold(filepath.Ext(o.plot), ".svg"):
		return fmt.Errorf("--plot writes SVG, so its name must end in .svg, which %q does not", o.plot)
	}
	return nil
}
