package audit

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// each applies f to the items on all cores. Its error is that of the earliest
// item that fails, so that it does not depend on timing.
func each[T, R any](ctx context.Context, items []T, f func(context.Context, T) (R, error)) ([]R, error) {
	results, errs := make([]R, len(items)), make([]error, len(items))
	var next atomic.Int64
	var failed atomic.Bool
	work := func() {
		for !failed.Load() {
			i := next.Add(1) - 1
			if i >= int64(len(items)) {
				return
			}
			if results[i], errs[i] = f(ctx, items[i]); errs[i] != nil {
				failed.Store(true)
			}
		}
	}
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), len(items)) - 1 {
		workers.Go(work)
	}
	work()
	workers.Wait()
	for _, err := range errs {
		if err != nil {
			return nil, err
		}
	}
	return results, ctx.Err()
}
