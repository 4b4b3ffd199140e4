package combinatorics

import (
	"math"
	"math/bits"
	"sync"

	"github.com/exactcheck/exactcheck/combinatorics/internal/saddle"
	"github.com/exactcheck/exactcheck/combinatorics/internal/wide"
	"github.com/exactcheck/exactcheck/exact"
)

// maxShort is the largest n for which wide floats can outlast the cancellation.
const maxShort = 250

// inverseFactorials holds 1/n!, each with the error of n operations.
var inverseFactorials = sync.OnceValue(func() *[maxShort + 1]wide.Float {
	table := [maxShort + 1]wide.Float{wide.FromWord(1)}
	for n := 1; n <= maxShort; n++ {
		table[n] = table[n-1].DivWord(uint64(n))
	}
	return &table
})

// shortIrwinHall is the route for a small n and an x that is a float64 inside
// the support, as in a table of test values. It sums in floats of 256 bits.
func shortIrwinHall(a exact.Arith, part saddle.Part, n int64, value exact.Value) (exact.Value, bool) {
	// Up to the middle of the support, the sum cancels by less than 0.6 bits for each n.
	if a.WantExact || n < 2 || n > maxShort || int64(a.Prec)+n*3/5+16 > wide.Accuracy {
		return zero, false
	}
	ball := value.Ball(53)
	x, size := ball.Approx(), float64(n)
	if !ball.IsExact() || !(x > 0x1p-1000 && x < size) || 2*x == size {
		return zero, false
	}
	if digits := 53 - bits.TrailingZeros64(math.Float64bits(x)|1<<52); int64(digits)*n <= 128 {
		return zero, false // the rational is short, and worth having
	}
	if 2*x > size {
		x, part = size-x, part.Mirror() // exact, by Sterbenz's lemma
	}
	m := n
	if part == saddle.Density {
		m--
	}
	var sums [2]wide.Float // of the even terms and of the odd ones
	weight := inverseFactorials()[m]
	for k := int64(0); float64(k) < x; k++ {
		// x - k is a multiple of the spacing at x, and no larger than x, so it is exact.
		fraction, e := math.Frexp(x - float64(k))
		power := wide.Pow(uint64(fraction*(1<<53)), uint64(m)).Ldexp(int64(e-53) * m)
		sums[k&1] = sums[k&1].Add(weight.Mul(power))
		weight = weight.MulWord(uint64(n - k)).DivWord(uint64(k + 1))
	}
	// A term has met at most m + 2k + 2m + 1 operations, and then k more in the sum:
	// fewer than 5n < 2^11 in all. Both sums fall short, so their errors do not add,
	// and each true sum is below twice the larger computed one.
	top := sums[0].Top()
	if x > 1 {
		top = max(top, sums[1].Top())
	}
	v := sums[0].Ball().Sub(sums[1].Ball(), 256).Widen(unit.Ldexp(top + 12 - wide.Accuracy))
	if part == saddle.Upper {
		v = unit.Sub(v, 256)
	}
	return exact.FromBall(v), true
}

var unit = exact.BallFromInt64(1)
