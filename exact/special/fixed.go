package special

import (
	"math/big"
	"math/bits"
	"sync"

	"github.com/exactcheck/exactcheck/exact"
)

// The kernels work in fixed point: at width w, the integer n stands for n·2^-w,
// and errors are counted in units of 2^-w. Each kernel takes its argument as
// exact, and its result is within kernelError units of the truth.
const kernelError = 2

// A workspace lends integers, so that the kernels need not allocate. A kernel
// returns nil if the work has been stopped.
type workspace struct {
	Stoppable
	ints []*big.Int
	used int
	tmp  big.Int
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

func (s Stoppable) workspace() *workspace {
	ws := workspaces.Get().(*workspace)
	ws.Stoppable = s
	return ws
}

// release ends the life of every integer that ws has lent.
func (ws *workspace) release() {
	ws.used, ws.Stoppable = 0, unstopped
	workspaces.Put(ws)
}

// int lends an integer of any value.
func (ws *workspace) int() *big.Int {
	if ws.used == len(ws.ints) {
		ws.ints = append(ws.ints, new(big.Int))
	}
	ws.used++
	return ws.ints[ws.used-1]
}

// unit returns 1 at width w.
func (ws *workspace) unit(w uint) *big.Int {
	z := ws.int().SetInt64(1)
	return z.Lsh(z, w)
}

// mul sets z to x·y/2^w, adding less than one unit of error.
func (ws *workspace) mul(z, x, y *big.Int, w uint) *big.Int { return z.Rsh(ws.tmp.Mul(x, y), w) }

// div sets z to 2^w·x/y, adding less than one unit of error. z must not be y.
func (ws *workspace) div(z, x, y *big.Int, w uint) *big.Int {
	z.QuoRem(ws.tmp.Lsh(x, w), y, ws.int())
	return z
}

// shift sets z to the floor of x·2^e.
func shift(z, x *big.Int, e int64) *big.Int {
	if e >= 0 {
		return z.Lsh(x, uint(e))
	}
	return z.Rsh(x, uint(min(-e, int64(x.BitLen())+1)))
}

// toFixed returns the midpoint of x at width w, to within one unit.
func toFixed(x exact.Ball, w uint) *big.Int {
	m, e := x.MantExp()
	return shift(m, m, e+int64(w))
}

// fromFixed returns the ball (n ± units)·2^-w, which is indeterminate if n is nil.
func fromFixed(n *big.Int, units int64, w uint) exact.Ball {
	if n == nil {
		return exact.Indeterminate()
	}
	return exact.BallFromInt(n).Widen(integer(units)).Ldexp(-int64(w))
}

// A ratio gives the quotient p/q ≤ 1 of a power series' k-th coefficient by the one before.
type ratio func(k uint64) (p, q uint64)

func expRatio(k uint64) (p, q uint64)  { return 1, k }
func cosRatio(k uint64) (p, q uint64)  { return 1, (2*k - 1) * 2 * k }
func sinRatio(k uint64) (p, q uint64)  { return 1, 2 * k * (2*k + 1) }
func atanRatio(k uint64) (p, q uint64) { return 2*k - 1, 2*k + 1 }

// terms returns an n such that, for |x| < 2^-small, the term in x^n is below 2^-w.
func (r ratio) terms(small, w uint) uint64 {
	n := uint64(0)
	for gained := uint(0); gained < w; {
		n++
		p, q := r(n)
		gained += small + uint(bits.Len64(q/p)) - 1
	}
	return n
}

// horner sums the series 1 + c₁x + c₂x² + … for |x| < 1/4, to within 5 units.
//
// A step turns an error e into at most e/4 + 2, so e stays below 8/3. The terms
// left out total less than 4/3 of the first, which is below one unit. The sum's
// derivative is below 2, so each unit of error in x would add two more.
func (ws *workspace) horner(x *big.Int, r ratio, w uint) *big.Int {
	unit, word, rem := ws.unit(w), ws.int(), ws.int()
	sum, t := ws.int().Set(unit), ws.int()
	for k := r.terms(w-uint(x.BitLen()), w) - 1; k > 0; k-- {
		p, q := r(k)
		ws.mul(sum, sum, x, w)
		if p == 1 {
			t.QuoRem(sum, word.SetUint64(q), rem)
		} else {
			ws.tmp.Mul(sum, word.SetUint64(p))
			t.QuoRem(&ws.tmp, word.SetUint64(q), rem)
		}
		sum.Add(t, unit)
	}
	return sum
}

// oddSeries returns t·(1 + c₁u + c₂u² + …) with u = sign·t², for |t| < 1/2, to
// within 5 units: half of horner's 5 + 2, and one for the product.
func (ws *workspace) oddSeries(t *big.Int, sign int, r ratio, w uint) *big.Int {
	u := ws.mul(ws.int(), t, t, w)
	if sign < 0 {
		u.Neg(u)
	}
	return ws.mul(u, ws.horner(u, r, w), t, w)
}
