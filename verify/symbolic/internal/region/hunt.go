package region

import (
	"math"
	"slices"
	"sync"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/verify/symbolic/internal/form"
	"github.com/exactcheck/exactcheck/verify/symbolic/internal/rat"
)

// A hunter looks, by bisection, for a value of x at which the guards in x alone
// hold. That reaches remote and narrow intervals whose ends are irrational.
type hunter struct {
	*form.Ring
	x      *form.Atom
	guards []form.Guard // the equations last
	// crossed says that an equation changed sign where the other guards hold.
	crossed bool
}

// A miss is the first guard that does not hold at a point, with its sign there.
type miss struct {
	guard int
	sign  form.Signs // Any if it is not known
}

// hit is the miss of a point at which every guard holds.
var hit = miss{guard: -1}

func newHunter(g *Region, x *form.Atom) *hunter {
	h := &hunter{Ring: g.Ring, x: x}
	for _, equation := range []bool{false, true} {
		for _, guard := range g.guards {
			if guard.Atom.Uses()&form.UsesSymbol == x.Uses()&form.UsesSymbol && equation == (guard.Signs == form.Zero) {
				h.guards = append(h.guards, guard)
			}
		}
	}
	return h
}

// ladder is ±10^±2^k, as far as such numbers are cheap.
var ladder = sync.OnceValue(func() (rungs []rat.Q) {
	for k := 1; k <= 1<<14; k *= 2 {
		power := rat.Int(10).Pow(k)
		rungs = append(rungs, power, power.Inv(), power.Neg(), power.Inv().Neg())
	}
	return rungs
})

// find returns a value at which the guards hold, or none.
func (h *hunter) find(tried []rat.Q) []rat.Q {
	const startBits = 192
	misses := map[rat.Q]miss{}
	for _, v := range slices.Concat(tried, plain, ladder()) {
		if h.x.Integer && !v.IsInt() {
			continue
		}
		if misses[v] = h.at(v, startBits); misses[v] == hit {
			return []rat.Q{v}
		}
	}
	var values []rat.Q
	for v := range misses {
		values = append(values, v)
	}
	slices.SortFunc(values, rat.Q.Cmp)
	steps := 100
	for _, guard := range h.guards {
		steps = max(steps, 100+2*guard.Atom.Expr().Bits())
	}
next:
	for i, hi := range values[1:] {
		lo := values[i]
		below, above := misses[lo], misses[hi]
		for step := 0; below != above && step < steps; step++ {
			mid := between(lo, hi, h.x.Integer)
			if mid.Cmp(lo) <= 0 || mid.Cmp(hi) >= 0 {
				continue next
			}
			switch m := h.at(mid, uint(startBits+2*step)); m {
			case hit:
				return []rat.Q{mid}
			case below:
				lo = mid
			default:
				hi, above = mid, m
			}
		}
		h.crossed = h.crossed || below.guard == above.guard && below.sign|above.sign == form.NonZero
	}
	return nil
}

func (h *hunter) at(v rat.Q, prec uint) miss {
	at := map[*form.Atom]exact.Value{h.x: exact.FromRat(v.Rat())}
	for i, guard := range h.guards {
		e, signs := guard.Atom.Expr(), form.Any
		h.Spend(len(e)*(16+int(prec)/64) + v.Bits()/64)
		if value, err := e.Value(h.Context(), exact.Arith{Prec: prec, ExactBits: 1 << 12}, at); err == nil {
			if sign, known := value.Sign(); known {
				signs = form.SignOf(sign)
			}
		}
		if !signs.Within(guard.Signs) {
			return miss{i, signs}
		}
	}
	return hit
}

// between returns a short decimal near the middle of lo and hi, or near the
// middle of their exponents if those are far apart.
func between(lo, hi rat.Q, integer bool) rat.Q {
	if hi.Sign() < 0 {
		return between(hi.Neg(), lo.Neg(), integer).Neg()
	}
	if lo.Sign() > 0 && decade(hi)-decade(lo) > 4 {
		return rat.Int(10).Pow((decade(lo) + decade(hi)) / 2)
	}
	k := decade(hi.Sub(lo)) - 1
	if integer {
		k = max(k, 0)
	}
	unit := rat.Int(10).Pow(k)
	return lo.Add(hi).Div(unit.Add(unit)).Floor().Mul(unit)
}

// decade returns the logarithm of x > 0 to base 10, rounded down by less than 2.
func decade(x rat.Q) int {
	r := x.Rat()
	return int(math.Floor(float64(r.Num().BitLen()-r.Denom().BitLen()-1) * (math.Ln2 / math.Ln10)))
}
