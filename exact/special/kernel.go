package special

import (
	"math"
	"math/big"
	"math/bits"
	"sync/atomic"

	"github.com/exactcheck/exactcheck/exact"
)

// The exponential, real or imaginary, has three methods. Up to tableWidth, two
// table look-ups leave an argument below 2^-16. Up to burstWidth, the argument
// is halved and the result squared. Beyond it, the argument is cut into pieces
// of doubling length, each summed by binary splitting (Brent 1976).
const (
	tableWidth = 640
	burstWidth = 12000
	stepBits   = 8  // the bits of the argument that one table removes
	inner      = 10 // a kernel's own guard bits: 2^inner units of error shrink to one
)

// A pair is cos x and sin x, or exp x and nil.
type pair struct{ re, im *big.Int }

// A table holds exp or cis of j/2^8 for |j| ≤ 2^8 and of j/2^16 for 0 ≤ j < 2^8,
// at width tableWidth+inner. Entries are computed when first needed.
type table struct {
	imaginary bool
	coarse    [2<<stepBits + 1]atomic.Pointer[pair]
	fine      [1 << stepBits]atomic.Pointer[pair]
}

var expTable, cisTable = &table{}, &table{imaginary: true}

// entry returns the function of j/2^scale at width w, to within 3 units in each part.
func (t *table) entry(ws *workspace, slot *atomic.Pointer[pair], j int64, scale, w uint) pair {
	const full = tableWidth + inner
	p := slot.Load()
	if p == nil {
		own := new(workspace) // never released, so its integers may be kept
		z := t.byHalving(own, new(big.Int).Lsh(big.NewInt(j), full-scale), full)
		p = &z
		slot.Store(p)
	}
	z := pair{re: ws.int().Rsh(p.re, full-w)}
	if t.imaginary {
		z.im = ws.int().Rsh(p.im, full-w)
	}
	return z
}

// at returns exp x or cis x for |x| ≤ 1.
func (t *table) at(ws *workspace, x *big.Int, w uint) pair {
	switch {
	case w > burstWidth:
		return t.byBursts(ws.Stoppable, x, w)
	case w > tableWidth || w < 2*stepBits:
		return t.byHalving(ws, x, w)
	}
	// Three factors, each within 11 units and with a product of at most e in
	// modulus, leave far less than 2^inner units of error.
	wide := w + inner
	head := ws.int().Rsh(x, w-2*stepBits)
	i, j := head.Int64()>>stepBits, head.Int64()&(1<<stepBits-1)
	z := t.entry(ws, &t.coarse[i+1<<stepBits], i, stepBits, wide)
	ws.mulPair(z, t.entry(ws, &t.fine[j], j, 2*stepBits, wide), wide)
	if rest := head.Sub(x, head.Lsh(head, w-2*stepBits)); rest.Sign() != 0 {
		ws.mulPair(z, t.series(ws, rest.Lsh(rest, inner), wide), wide)
	}
	return z.drop(inner)
}

// series needs |x| < 1/4. Its error is below 11 units in modulus.
func (t *table) series(ws *workspace, x *big.Int, w uint) pair {
	if !t.imaginary {
		return pair{re: ws.horner(x, expRatio, w)}
	}
	u := ws.mul(ws.int(), x, x, w)
	return pair{ws.horner(u.Neg(u), cosRatio, w), ws.oddSeries(x, -1, sinRatio, w)}
}

// byHalving: the series has a relative error below 13 units. A squaring doubles
// that and adds at most 3, since the modulus is between 1/e and e. So the error
// after s of them is below 3·2^s·17 units, which s + inner bits absorb.
func (t *table) byHalving(ws *workspace, x *big.Int, w uint) pair {
	s := uint(math.Sqrt(float64(w))/2) + 3
	wide := w + s + inner
	z := t.series(ws, ws.int().Lsh(x, inner), wide)
	for range s {
		ws.mulPair(z, z, wide)
	}
	return z.drop(s + inner)
}

// mulPair multiplies z by y, adding less than one unit of error to each part.
func (ws *workspace) mulPair(z, y pair, w uint) {
	if z.im == nil {
		ws.mul(z.re, z.re, y.re, w)
		return
	}
	mark := ws.used
	re, im := ws.int().Mul(z.re, y.re), ws.int().Mul(z.re, y.im)
	re.Sub(re, ws.tmp.Mul(z.im, y.im))
	im.Add(im, ws.tmp.Mul(z.im, y.re))
	z.re.Rsh(re, w)
	z.im.Rsh(im, w)
	ws.used = mark
}

func (z pair) drop(n uint) pair {
	z.re.Rsh(z.re, n)
	if z.im != nil {
		z.im.Rsh(z.im, n)
	}
	return z
}

// byBursts works in ball arithmetic, and repeats with more guard bits unless the
// radii come out below one unit.
func (t *table) byBursts(stop Stoppable, x *big.Int, w uint) pair {
	const halvings = 8
	// A piece costs about as much as 12 multiplications, or 36 for both parts of cis x.
	cost := 12 * float64(bits.Len(max(uint(x.BitLen())-x.TrailingZeroBits(), 16)/16)+1)
	if t.imaginary {
		cost *= 3
	}
	stop.spend(cost, w)
	for prec := w + 64; ; prec += 64 {
		re, im := one, zero
		mul := func(c, s exact.Ball) {
			re, im = re.Mul(c, prec).Sub(im.Mul(s, prec), prec), re.Mul(s, prec).Add(im.Mul(c, prec), prec)
		}
		rest := new(big.Int).Abs(x)
		for length := uint(16); rest.Sign() != 0 && re.IsFinite(); length *= 2 {
			cut := w - min(length, w)
			head := new(big.Int).Rsh(rest, cut)
			piece := exact.BallFromInt(head).MulInt64(int64(x.Sign()), prec).Ldexp(int64(cut) - int64(w) - halvings)
			rest.Sub(rest, head.Lsh(head, cut))
			if square := piece.Mul(piece, prec).Neg(); t.imaginary {
				mul(stop.powerSeries(square, cosRatio, prec), stop.powerSeries(square, sinRatio, prec).Mul(piece, prec))
			} else {
				mul(stop.powerSeries(piece, expRatio, prec), zero)
			}
		}
		for range halvings {
			if stop.stopped() {
				return pair{}
			}
			mul(re, im)
		}
		if max(re.Rad().Magnitude(), im.Rad().Magnitude()) <= -int64(w) {
			return pair{toFixed(re, w), toFixed(im, w)}
		}
	}
}

// powerSeries returns 1 + c₁x + c₂x² + … for |x| < 1/2. The terms left out total
// less than twice the first.
func (s Stoppable) powerSeries(x exact.Ball, r ratio, prec uint) exact.Ball {
	n := r.terms(uint(min(-x.Magnitude(), int64(prec))), prec)
	sum, _ := s.hypergeometric(int64(n), prec, func(k int64) (p, q exact.Ball) {
		num, den := r(uint64(k))
		return x.MulInt64(int64(num), prec), integer(int64(den))
	})
	return sum.Widen(powerOfTwo(1 - int64(prec)))
}

// seed returns a y within 2^-16 of the inverse function at x, and much nearer
// when w is large, so that a short series makes up the difference. Its accuracy
// affects only the speed, provided that it is within 1/8.
func (ws *workspace) seed(x *big.Int, w uint, approx func(float64) float64, kernel func(*big.Int, uint) *big.Int) *big.Int {
	if w > tableWidth {
		short := w / 8
		y := kernel(ws.int().Rsh(x, w-short), short)
		if y == nil {
			return nil
		}
		return y.Lsh(y, w-short)
	}
	f := float64(shift(ws.int(), x, 28-int64(w)).Int64()) / (1 << 28)
	y := ws.int().SetInt64(int64(math.Round(approx(f) * (1 << (2 * stepBits)))))
	return shift(y, y, int64(w)-2*stepBits)
}

// log returns log x for 1/2 ≤ x ≤ 2, as y + 2 atanh((x - e^y)/(x + e^y)). The
// quotient is within 4 units, so the error is below 2·(5 + 5) before the shift.
func (ws *workspace) log(x *big.Int, w uint) *big.Int {
	wide := w + inner
	x = ws.int().Lsh(x, inner)
	y := ws.seed(x, wide, math.Log, ws.log)
	if y == nil {
		return nil
	}
	e := expTable.at(ws, y, wide).re
	if e == nil {
		return nil
	}
	t := ws.int().Sub(x, e)
	t = ws.oddSeries(ws.div(t, t, e.Add(e, x), wide), 1, atanRatio, wide)
	return y.Rsh(y.Add(y, t.Lsh(t, 1)), inner)
}

// atan returns atan x for |x| ≤ 9/8, as y + atan((x cos y - sin y)/(cos y + x sin y)).
// Both parts of the quotient are within 6 units and the divisor is above 0.99,
// so the error is below 9 + 5 before the shift.
func (ws *workspace) atan(x *big.Int, w uint) *big.Int {
	wide := w + inner
	x = ws.int().Lsh(x, inner)
	y := ws.seed(x, wide, math.Atan, ws.atan)
	if y == nil {
		return nil
	}
	z := cisTable.at(ws, y, wide)
	if z.re == nil {
		return nil
	}
	num, den := ws.mul(ws.int(), x, z.re, wide), ws.mul(ws.int(), x, z.im, wide)
	t := ws.div(num, num.Sub(num, z.im), den.Add(den, z.re), wide)
	return y.Rsh(y.Add(y, ws.oddSeries(t, -1, atanRatio, wide)), inner)
}
