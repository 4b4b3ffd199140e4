package special

import (
	"context"
	"math/big"

	"github.com/exactcheck/exactcheck/exact"
)

// A linear is the factor start + slope·k, with an exact start and a slope of -1, 0 or 1.
type linear struct {
	start exact.Ball
	slope int64
}

func (l linear) at(k int64, prec uint) exact.Ball { return l.start.Add(integer(l.slope*k), prec) }

// integers returns the factor as (start + slope·k)·2^e.
func (l linear) integers() (start, slope *big.Int, e int64) {
	m, e := l.start.MantExp()
	least := min(e+int64(m.TrailingZeroBits()), 0)
	return shift(m, m, e-least), new(big.Int).Lsh(big.NewInt(l.slope), uint(-least)), least
}

// sumLinear is [sumSeries] for t(k) = t(k-1)·p(k)/q(k), with q positive. The
// ratios must be positive and falling, or else falling from at most 1.
func sumLinear(ctx context.Context, name string, n float64, p, q linear, w uint) (sum, last exact.Ball, err error) {
	size := mantissaBits(p.start) + mantissaBits(q.start)
	scale := max(p.start.Magnitude(), -p.start.Magnitude(), q.start.Magnitude(), -q.start.Magnitude())
	if n > 1<<50 || scale > int64(w) || w > 4096 && size < w/2 || !q.at(int64(n), rough).Neg().Less(p.at(int64(n), rough)) {
		return sumSeries(ctx, name, n, size, w, func(k int64) (_, _ exact.Ball) { return p.at(k, w+64), q.at(k, w+64) })
	}
	if err := afford(ctx, name, 2*n, w); err != nil {
		return exact.Indeterminate(), exact.Indeterminate(), err
	}
	return sumInPlace(ctx, int64(n), p, q, w)
}

// sumInPlace works in fixed point, and allocates nothing for a term. No ratio may be below -1.
//
// Step j adds less than 2 units of error, which reach t(k) multiplied by t(k)/t(j).
// The terms rise from 1, if at all, and then fall in size, so that factor is at most
// max(1, |t(k)|). The errors of a sum S thus total less than 2n(n + |S|) units, and
// twice that allows for taking S as computed.
func sumInPlace(ctx context.Context, n int64, p, q linear, prec uint) (sum, last exact.Ball, err error) {
	w := prec + 3*bitLen(n) + 8
	num, numStep, up := p.integers()
	den, denStep, down := q.integers()
	term := new(big.Int).Lsh(big.NewInt(1), w)
	total := new(big.Int).Set(term)
	var product, rest big.Int
	for k := int64(1); k < n; k++ {
		if (k%256 == 0 || w > 4096) && ctx.Err() != nil {
			return exact.Indeterminate(), exact.Indeterminate(), ctx.Err()
		}
		product.Mul(term, num.Add(num, numStep))
		term.QuoRem(shift(&product, &product, up-down), den.Add(den, denStep), &rest)
		total.Add(total, term)
	}
	sum = fromFixed(total, 0, w)
	bound := sum.Abs().Add(integer(n), rough).MulInt64(4*n, rough).Ldexp(-int64(w))
	return sum.Widen(bound), fromFixed(term, 0, w).Widen(bound).Round(rough), nil
}
