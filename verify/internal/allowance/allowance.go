// Package allowance bounds the total work of the closed forms that one evaluation
// asks for. Each has a limit of its own, but a quadrature or a sum may ask for millions.
package allowance

import (
	"context"
	"sync/atomic"
)

type key struct{}

// With returns a context that allows the given amount of work, in the prover's units.
func With(ctx context.Context, work int64) context.Context {
	left := new(atomic.Int64)
	left.Store(work)
	return context.WithValue(ctx, key{}, left)
}

// Spend counts work that has been done.
func Spend(ctx context.Context, work int) {
	if left, ok := ctx.Value(key{}).(*atomic.Int64); ok {
		left.Add(-int64(work))
	}
}

// Spent reports whether ctx has an allowance, and none of it is left.
func Spent(ctx context.Context) bool {
	left, ok := ctx.Value(key{}).(*atomic.Int64)
	return ok && left.Load() <= 0
}
