// Package builtin defines the functions of the formula language. To add one,
// add an entry to the table in table.go: every reading is derived from it.
package builtin

import (
	"context"
	"fmt"
	"slices"

	"github.com/exactcheck/exactcheck/exact"
)

// An Eval computes a function of finite values. It returns the exact rational
// where it can, and otherwise a ball. Arguments that are certainly outside the
// domain give an *exact.DomainError; if that is uncertain the result is
// indeterminate, or the error is exact.ErrImprecise. It must not keep args.
type Eval func(ctx context.Context, a exact.Arith, args []exact.Value) (exact.Value, error)

// A Func is a built-in function.
type Func struct {
	Name     string
	Params   []string
	Variadic bool // it also takes more arguments than Params
	Doc      string
	Eval     Eval
	// Stepper, if not nil, returns an Eval for one goroutine that remembers its
	// last result, and is faster on a run of nearby arguments.
	Stepper func() Eval
	// IEEE gives the float result where correct rounding says nothing: at an
	// infinite or NaN argument, outside the domain, far beyond overflow, and for
	// the sign of an exact zero. If it is nil, those are NaN and +0.
	IEEE func(args []float64) float64
	// IEEEExact says that IEEE is correctly rounded, in float32 too, at every argument.
	IEEEExact bool
}

// NewEval returns the fastest way to evaluate f at one place in a formula.
func (f *Func) NewEval() Eval {
	if f.Stepper != nil {
		return f.Stepper()
	}
	return f.Eval
}

var byName = func() map[string]*Func {
	m := map[string]*Func{}
	for _, f := range table {
		m[f.Name] = f
	}
	return m
}()

// Lookup returns the function with the given name, or nil.
func Lookup(name string) *Func { return byName[name] }

// All returns the functions in the order of the table.
func All() []*Func { return slices.Clone(table) }

// Names returns the names of all the functions.
func Names() []string {
	names := make([]string, len(table))
	for i, f := range table {
		names[i] = f.Name
	}
	return names
}

// Show returns v briefly, for a message.
func Show(v exact.Value) string {
	if v.IsRational() && v.Size() <= 128 {
		// A short decimal is shown as such, and any other short fraction as p/q.
		if text := v.Text(40); len(text) < 25 {
			return text
		}
		if text := v.String(); len(text) < 25 {
			return text
		}
	}
	return v.Text(17)
}

// outside returns the error for an argument that breaks a condition.
func outside(function, condition, param string, v exact.Value) error {
	return &exact.DomainError{Func: function, Condition: condition, Got: param + " = " + Show(v)}
}

// IsInteger reports whether v is an integer. It returns exact.ErrImprecise if v
// is a ball that contains one.
func IsInteger(v exact.Value) (bool, error) {
	if _, ok := v.Int64(); ok {
		return true, nil
	}
	if v.IsRational() {
		return v.Int() != nil, nil
	}
	if b := v.Ball(0); b.IsExact() {
		m, e := b.MantExp()
		return e+int64(m.TrailingZeroBits()) >= 0, nil
	}
	if floor := v.Floor(); floor.IsRational() {
		if sign, _ := v.Cmp(floor); sign > 0 {
			return false, nil
		}
	}
	return false, fmt.Errorf("whether a value is an integer is %w", exact.ErrImprecise)
}

// needInteger returns nil if v is an integer.
func needInteger(function, param string, v exact.Value) error {
	ok, err := IsInteger(v)
	if err == nil && !ok {
		return outside(function, "an integer "+param, param, v)
	}
	return err
}

// unknown is the result where more precision is needed.
func unknown() (exact.Value, error) { return exact.FromBall(exact.Indeterminate()), nil }

var one = exact.FromInt64(1)
