package exact

import (
	"cmp"
	"context"
	"fmt"
)

// Limits bounds the work done on behalf of one call. They travel in a context;
// see [WithLimits]. Passing one gives a *LimitError, except that running out of
// Precision gives an *UndecidedError.
type Limits struct {
	Source    int64 // bytes of one formula or .check file
	Nesting   int64 // depth of brackets and operators in a formula
	Recursion int64 // depth of calls between definitions
	Bits      int64 // size of one exact number
	Precision uint  // working precision, in bits
	Terms     int64 // terms, factors and calls in one evaluation
	Points    int64 // points in a grid
	Data      int64 // bytes of one data file
	Memory    int64 // bytes of the numbers that one recursion holds
}

// DefaultLimits returns the limits that apply unless others are set.
func DefaultLimits() Limits {
	return Limits{
		Source: 1 << 20, Nesting: 1000, Recursion: 100_000, Bits: 1 << 27,
		Precision: 1 << 20, Terms: 1e9, Points: 1e8, Data: 1 << 30, Memory: 1 << 28,
	}
}

type limitsKey struct{}

// WithLimits returns a context that carries l. Fields of l that are zero keep
// the value that they have in ctx.
func WithLimits(ctx context.Context, l Limits) context.Context {
	old := LimitsFrom(ctx)
	return context.WithValue(ctx, limitsKey{}, Limits{
		Source: cmp.Or(l.Source, old.Source), Nesting: cmp.Or(l.Nesting, old.Nesting),
		Recursion: cmp.Or(l.Recursion, old.Recursion), Bits: cmp.Or(l.Bits, old.Bits),
		Precision: cmp.Or(l.Precision, old.Precision), Terms: cmp.Or(l.Terms, old.Terms),
		Points: cmp.Or(l.Points, old.Points), Data: cmp.Or(l.Data, old.Data), Memory: cmp.Or(l.Memory, old.Memory),
	})
}

// LimitsFrom returns the limits that ctx carries, or the defaults.
func LimitsFrom(ctx context.Context) Limits {
	if l, ok := ctx.Value(limitsKey{}).(Limits); ok {
		return l
	}
	return DefaultLimits()
}

// A Limit names one field of [Limits].
type Limit int

// The limits, in the order of the fields of [Limits].
const (
	LimitSource Limit = iota
	LimitNesting
	LimitRecursion
	LimitBits
	LimitPrecision
	LimitTerms
	LimitPoints
	LimitData
	LimitMemory
)

var limitInfo = [...]struct{ unit, flag string }{
	LimitSource:    {"bytes of source", "--max-source"},
	LimitNesting:   {"levels of nesting", "--max-nesting"},
	LimitRecursion: {"nested calls", "--max-recursion"},
	LimitBits:      {"bits in one number", "--max-bits"},
	LimitPrecision: {"bits of working precision", "--max-precision"},
	LimitTerms:     {"terms", "--max-terms"},
	LimitPoints:    {"grid points", "--max-points"},
	LimitData:      {"bytes of data", "--max-data"},
	LimitMemory:    {"bytes of memory", "--max-memory"},
}

// Exceeded returns the error which says that what, a noun phrase, passes a limit.
func (l Limits) Exceeded(limit Limit, what string) error {
	values := [...]int64{l.Source, l.Nesting, l.Recursion, l.Bits, int64(l.Precision), l.Terms, l.Points, l.Data, l.Memory}
	if limit < 0 || int(limit) >= len(values) {
		return fmt.Errorf("%s exceeds unknown limit %d", what, limit)
	}
	return &LimitError{Limit: limit, Max: values[limit], What: what}
}

// Overflow returns the error for a ball that has [Ball.Overflowed].
func (l Limits) Overflow() error {
	return l.Exceeded(LimitBits, "a value above 2^(2^60), too large even to enclose,")
}
