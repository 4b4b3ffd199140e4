package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/exactcheck/exactcheck/combinatorics/lifetest"
	"github.com/exactcheck/exactcheck/exact"
)

type lifeReport struct {
	Model      string               `json:"model"`
	Plan       string               `json:"plan"`
	PlanReason string               `json:"plan_reason"`
	At         string               `json:"at,omitempty"`
	Confidence string               `json:"confidence,omitempty"`
	Sides      int                  `json:"sides,omitempty"`
	Pretest    string               `json:"pretest,omitempty"` // whether the guess was accepted or rejected
	Values     map[string]lifeValue `json:"values"`
	Omitted    map[string]string    `json:"omitted,omitempty"` // why a value does not exist
	Components []lifeComponent      `json:"components,omitempty"`
	Reading    []string             `json:"reading,omitempty"`
	Warnings   []string             `json:"warnings,omitempty"`

	summary string
	rows    []string // of the table, with tabs between cells
	footer  []string
}

type lifeValue struct {
	Decimal  string `json:"decimal"`
	Exact    string `json:"exact,omitempty"`
	Coverage string `json:"coverage,omitempty"` // of a bound
}

type lifeComponent struct {
	Name      string `json:"name"`
	Units     int64  `json:"n"`
	Failures  int64  `json:"failures"`
	TotalTime string `json:"total_time"`
}

func (r *lifeReport) text(w io.Writer) {
	fmt.Fprintf(w, "Data   %s\n", r.summary)
	for _, c := range r.Components {
		fmt.Fprintf(w, "       %s: %s, total time %s\n", withoutControls(c.Name), countOf(c.Failures, "failure"), c.TotalTime)
	}
	for _, line := range r.Reading {
		fmt.Fprintf(w, "       %s\n", line)
	}
	fmt.Fprintf(w, "Model  %s\nPlan   %s: %s\n", r.Model, r.Plan, r.PlanReason)
	tw := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, row := range r.rows {
		fmt.Fprintln(tw, row)
	}
	_ = tw.Flush() // w keeps its error for emit
	if len(r.footer) > 0 {
		fmt.Fprintf(w, "\n%s\n", strings.Join(r.footer, "\n"))
	}
}

// withoutControls keeps text from a file from acting on a terminal.
func withoutControls(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s)
}

// section starts a group of rows.
func (r *lifeRun) section(format string, args ...any) {
	r.report.rows = append(r.report.rows, "", fmt.Sprintf(format, args...))
}

// total records a figure of the data, which the text gives in its summary.
func (r *lifeRun) total(name string, x exact.Value) {
	r.report.Values[name] = lifeValue{Decimal: x.Text(max(r.digits, 30)), Exact: x.String()}
}

// totals records and describes the counts and the total time. units is 0 if it is not known.
func (r *lifeRun) totals(units, failures int64, time exact.Value) {
	r.total("failures", exact.FromInt64(failures))
	r.total("total_time", time)
	r.report.summary = fmt.Sprintf("%s, total time %s", countOf(failures, "failure"), time.Text(15))
	if units > 0 {
		r.total("n", exact.FromInt64(units))
		r.report.summary = countOf(units, "unit") + ", " + r.report.summary
	}
}

// fractionBits is the size, about 80,000 digits, beyond which a fraction is not printed.
const fractionBits = 1 << 18

// estimate adds a row for x, and returns the value that settled it.
func (r *lifeRun) estimate(name, label string, x exact.Real) (exact.Value, bool) {
	v, ok := r.add(name, label, x, "")
	if value := r.report.Values[name]; ok && r.json && value.Exact == "" {
		short := exact.WithLimits(r.ctx, exact.Limits{Bits: min(fractionBits, r.limits.Bits)})
		if q, err := x.Rat(short); err == nil {
			value.Exact = q.RatString()
			r.report.Values[name] = value
		}
	}
	return v, ok
}

// irrational is like estimate, and seeks no fraction.
func (r *lifeRun) irrational(name, label string, x exact.Real) { r.add(name, label, x, "") }

// bound is like irrational, for a confidence bound.
func (r *lifeRun) bound(name, label string, x exact.Real, coverage lifetest.Coverage) {
	r.add(name, label, x, coverage.String())
}

func (r *lifeRun) add(name, label string, x exact.Real, coverage string) (exact.Value, bool) {
	if r.err != nil {
		return exact.Value{}, false
	}
	x, last := keepLast(remembered(x))
	digits, err := r.settle(x)
	if errors.Is(err, lifetest.ErrNoEstimate) {
		r.omit(name, label, strings.TrimPrefix(err.Error(), lifetest.ErrNoEstimate.Error()+": "))
		return exact.Value{}, false
	} else if err != nil {
		r.err = fmt.Errorf("%s: %w", name, err)
		r.omit(name, label, "not settled")
		return exact.Value{}, false
	}
	settled := *last
	value := lifeValue{Decimal: settled.Text(digits), Coverage: coverage}
	if settled.IsRational() && settled.Size() <= fractionBits {
		value.Exact = settled.String()
	}
	r.report.Values[name] = value
	row := "  " + label + "\t" + value.Decimal
	if coverage != "" {
		row += "  (" + coverage + " confidence)"
	}
	r.report.rows = append(r.report.rows, row)
	return settled, true
}

// settle computes x, and returns the digits to print. By default the text shows
// at least three digits after a run of nines, so that 0.9999997 does not look like 1.
func (r *lifeRun) settle(x exact.Real) (digits int, err error) {
	const usual, most = 6, 30
	digits = cmp.Or(r.digits, usual)
	if r.json {
		digits = cmp.Or(r.digits, most)
	}
	for ; ; digits = min(digits+3, most) {
		d, err := x.Decimal(r.ctx, digits)
		nearOne := d.Exp == 0 && d.Trim().Digits == "1" || d.Exp == -1 && len(strings.TrimLeft(d.Digits, "9")) < 3
		if err != nil || !nearOne || r.digits > 0 || digits >= most {
			return digits, err
		}
	}
}

// remembered returns x, computed once at each precision. Several values rest on
// one quantile, which is the slow part for a large sample.
func remembered(x exact.Real) exact.Real {
	known := map[exact.Arith]exact.Value{}
	return func(ctx context.Context, a exact.Arith) (v exact.Value, err error) {
		v, ok := known[a]
		if !ok {
			if v, err = x(ctx, a); err == nil {
				known[a] = v
			}
		}
		return v, err
	}
}

func (r *lifeRun) omit(name, label, reason string) {
	if r.report.Omitted == nil {
		r.report.Omitted = map[string]string{}
	}
	r.report.Omitted[name] = reason
	r.report.rows = append(r.report.rows, "  "+label+"\tnone: "+reason)
}

// level records the confidence, and returns that of each bound and its name, as in "95%".
func (r *lifeRun) level() (each exact.Value, name string) {
	one, two := exact.FromInt64(1), exact.FromInt64(2)
	r.report.Confidence, r.report.Sides, each = r.confidence.Text(30), 1, r.confidence
	if r.twoSided {
		r.report.Sides, each = 2, lifeArith.Div(lifeArith.Add(one, r.confidence), two)
	} else if c, _ := lifeArith.Mul(each, two).Cmp(one); c < 0 {
		r.warn("the confidence is below 50%%; for a risk of 5%%, give --confidence 0.95")
	}
	return each, lifeArith.Mul(r.confidence, exact.FromInt64(100)).Text(30) + "%"
}

// mission starts the section on reliability, or says how to get one.
func (r *lifeRun) mission() (exact.Value, bool) {
	if r.at == nil {
		r.report.footer = append(r.report.footer, "For reliability at a mission time, give --at.")
		return exact.Value{}, false
	}
	r.report.At = r.at.Text(30)
	r.section("Reliability at %s", r.report.At)
	return *r.at, true
}

// systemSection starts the section on the system of --k-of-n.
func (r *lifeRun) systemSection() {
	r.section("Reliability at %s of a %d-out-of-%d system", r.report.At, r.system.K, r.system.N)
}

// systemMVUE adds the system's unbiased estimate, which need not be a probability.
func (r *lifeRun) systemMVUE(x exact.Real) {
	v, ok := r.estimate("system_reliability_mvue", mvueLabel, x)
	below, _ := v.Sign()
	if above, _ := v.Cmp(exact.FromInt64(1)); ok && (below < 0 || above > 0) {
		r.warn("the system's unbiased estimate is outside 0 to 1, as it can be when the system has more units than the test had failures")
	}
}
