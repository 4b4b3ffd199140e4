package special

import (
	"math/big"
	"sync/atomic"

	"github.com/exactcheck/exactcheck/exact"
)

// hypergeometric returns t₀ + … + t(n-1) and t(n-1), where t₀ = 1 and
// t(k) = t(k-1)·p/q with p and q from step(k). It uses binary splitting, which is
// fast where p and q are short. Both results are indeterminate if it is stopped.
func (s Stoppable) hypergeometric(n int64, prec uint, step func(k int64) (p, q exact.Ball)) (sum, last exact.Ball) {
	if n <= 1 {
		return one, one
	}
	// split returns the products p and q over [a, b), and t/q is the sum of the partial products.
	var split func(a, b int64) (p, q, t exact.Ball)
	split = func(a, b int64) (p, q, t exact.Ball) {
		if b-a == 1 {
			p, q = step(a)
			return p, q, p
		}
		p, q, t = split(a, (a+b)/2)
		if !p.IsFinite() {
			return p, p, p
		}
		p2, q2, t2 := split((a+b)/2, b)
		if b-a > 4 && s.stopped() {
			p2 = exact.Indeterminate()
		}
		if !p2.IsFinite() {
			return p2, p2, p2
		}
		return p.Mul(p2, prec), q.Mul(q2, prec), t.Mul(q2, prec).Add(p.Mul(t2, prec), prec)
	}
	p, q, t := split(1, n)
	return t.Div(q, prec).Add(one, prec), p.Div(q, rough)
}

// A constant remembers the most precise value of itself computed so far.
type constant struct {
	compute func(s Stoppable, prec uint) exact.Ball
	best    atomic.Pointer[fixedValue]
}

// A fixedValue is within 2 units of a constant at width w.
type fixedValue struct {
	n *big.Int
	w uint
}

// fixed sets z to the constant at width w, to within 2 units. It returns nil if it is stopped.
func (c *constant) fixed(s Stoppable, z *big.Int, w uint) *big.Int {
	v := c.best.Load()
	if v == nil || v.w <= w {
		if v = c.extend(s, w); v == nil {
			return nil
		}
	}
	return z.Rsh(v.n, v.w-w)
}

// extend takes no lock, since waiting for one could not be stopped.
func (c *constant) extend(s Stoppable, w uint) *fixedValue {
	w += w/16 + 512
	for prec := w + 64; !s.stopped(); prec += 64 {
		if b := c.compute(s, prec); b.Rad().Magnitude() <= -int64(w) {
			v := &fixedValue{toFixed(b, w), w}
			if old := c.best.Load(); old == nil || old.w < w {
				c.best.CompareAndSwap(old, v)
			}
			return v
		}
	}
	return nil
}

func (c *constant) ball(s Stoppable, prec uint) exact.Ball {
	return fromFixed(c.fixed(s, new(big.Int), prec+guard), 2, prec+guard).Round(prec)
}

var pi, ln2 = &constant{compute: computePi}, &constant{compute: computeLn2}

// Pi is like the function [Pi].
func (s Stoppable) Pi(prec uint) exact.Ball { return pi.ball(s, prec) }

// computePi sums the Chudnovskys' series. Its terms alternate and fall, by 47
// bits each in the long run, so the error is below the last one taken.
func computePi(s Stoppable, prec uint) exact.Ball {
	const a, b, c = 13591409, 545140134, 640320 * 640320 * 640320 / 24
	sum, last := s.hypergeometric(int64(prec/47+3), prec, func(k int64) (p, q exact.Ball) {
		p = integer((5-6*k)*(2*k-1)).MulInt64(6*k-1, prec).MulInt64(a+b*k, prec)
		q = integer(k*k).MulInt64(k, prec).MulInt64(c, prec).MulInt64(a+b*(k-1), prec)
		return p, q
	})
	if !sum.IsFinite() {
		return sum
	}
	return integer(10005).Sqrt(prec).MulInt64(426880, prec).Div(sum.Widen(last).MulInt64(a, prec), prec)
}

// computeLn2 sums (3/4) Σ (-1)^k k!² / (2^k (2k+1)!), whose terms alternate and
// fall by 3 bits each.
func computeLn2(s Stoppable, prec uint) exact.Ball {
	sum, last := s.hypergeometric(int64(prec/3+2), prec, func(k int64) (p, q exact.Ball) {
		return integer(-k), integer(2*k + 1).Ldexp(2)
	})
	return sum.Widen(last).MulInt64(3, prec).Ldexp(-2)
}

// reduce returns k and r = x - k·c/2^halve at width w, with |r| ≤ c/2^(halve+1) plus a
// few units, for the midpoint of x. The error is below 2 units: k is below
// 2^(extra-2), so that of k·c is below one unit before the last shift. Both are nil if it is stopped.
func (c *constant) reduce(ws *workspace, x exact.Ball, halve, w uint) (k, r *big.Int) {
	extra := uint(max(x.Magnitude(), 0)) + 4
	period := c.fixed(ws.Stoppable, ws.int(), w+extra-halve)
	if period == nil {
		return nil, nil
	}
	n, offset := toFixed(x, w+extra), ws.int().Rsh(period, 1)
	k, r = ws.int().QuoRem(n.Add(n, offset), period, ws.int())
	if r.Sign() < 0 {
		k.Sub(k, n.SetInt64(1))
		r.Add(r, period)
	}
	return k, r.Rsh(r.Sub(r, offset), extra)
}
