package special

import (
	"context"

	"github.com/exactcheck/exactcheck/exact"
)

// A Stoppable computes the elementary functions under a context, which matters
// from about 10^5 bits. Once the context has ended, its methods may give up and
// return [exact.Indeterminate]. The zero value never stops.
type Stoppable struct{ ctx context.Context }

// WithContext returns the elementary functions that stop when ctx ends.
func WithContext(ctx context.Context) Stoppable { return Stoppable{ctx} }

var unstopped Stoppable

func (s Stoppable) stopped() bool { return s.ctx != nil && s.ctx.Err() != nil }

// spend announces work of about n multiplications at prec bits.
func (s Stoppable) spend(n float64, prec uint) {
	if s.ctx != nil {
		exact.Spend(s.ctx, n, prec)
	}
}
