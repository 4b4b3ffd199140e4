package golden

import (
	"context"
	"iter"
	"runtime"
	"sync"
)

// A batch is a run of inputs, and then their outputs up to the first error.
type batch[In, Out any] struct {
	in   []In
	out  []Out
	err  error // follows the last output
	done chan struct{}
}

// inOrder maps about count inputs through work on all cores, and yields the
// outputs in order, up to the first error. It holds a few batches for each core,
// and leaves no goroutine behind.
func inOrder[In, Out any](ctx context.Context, count int64, inputs iter.Seq2[In, error],
	work func(context.Context, In) (Out, error),
) iter.Seq2[Out, error] {
	return func(yield func(Out, error) bool) {
		var running sync.WaitGroup
		defer running.Wait()
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()

		cores := runtime.GOMAXPROCS(0)
		todo, ordered := make(chan *batch[In, Out], 4*cores), make(chan *batch[In, Out], 4*cores)
		running.Go(func() {
			defer close(todo)
			defer close(ordered)
			for b := range batches[In, Out](inputs, min(count/int64(64*cores)+1, 128)) {
				select {
				case ordered <- b:
					todo <- b
				case <-ctx.Done():
					return
				}
			}
		})
		for range cores {
			running.Go(func() {
				for b := range todo {
					b.run(ctx, work)
				}
			})
		}

		var none Out
		for b := range ordered {
			<-b.done
			for _, out := range b.out {
				if !yield(out, nil) {
					return
				}
			}
			if b.err != nil {
				yield(none, b.err)
				return
			}
		}
		if err := ctx.Err(); err != nil {
			yield(none, err)
		}
	}
}

func batches[In, Out any](inputs iter.Seq2[In, error], size int64) iter.Seq[*batch[In, Out]] {
	return func(yield func(*batch[In, Out]) bool) {
		fresh := func() *batch[In, Out] { return &batch[In, Out]{in: make([]In, 0, size), done: make(chan struct{})} }
		b := fresh()
		for in, err := range inputs {
			if b.err = err; err != nil {
				break
			}
			if b.in = append(b.in, in); len(b.in) == cap(b.in) {
				if !yield(b) {
					return
				}
				b = fresh()
			}
		}
		yield(b)
	}
}

func (b *batch[In, Out]) run(ctx context.Context, work func(context.Context, In) (Out, error)) {
	defer close(b.done)
	b.out = make([]Out, 0, len(b.in))
	for _, in := range b.in {
		out, err := work(ctx, in)
		if err != nil {
			b.err = err
			return
		}
		b.out = append(b.out, out)
	}
}
