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
	var table [maxShort + 1]wide.Float
	table[0].SetWord(1)
	for n := 1; n <= maxShort; n++ {
		table[n] = table[n-1]
		table[n].DivWord(uint64(n))
	}
	return &table
})

// shortIrwinHall is the route for a small n and an x that is a float64 inside
// the support, as in a table of test values. It sums in floats of 256 bits.
func shortIrwinHall(a exact.Arith, part saddle.Part, n int64, value exact.Value) (exact.Value, bool) {
	// Up to the middle of the support, the sum cancels by less than 0.6 bits for each n.
	if a.WantExact || !value.IsRational() || n < 2 || n > maxShort || int64(a.Prec)+n*3/5+16 > wide.Accuracy {
		return zero, false
	}
	ball := value.Ball(53) // a value held as a ball would not be cut to 53 bits, even if exact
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
	v := shortSum(n, m, x)
	if part == saddle.Upper {
		v = unit.Sub(v, 256)
	}
	return exact.FromBall(v), true
}

// shortSum returns Σ (-1)^k n!/(m!·k!·(n-k)!)·(x - k)₊^m, where m is n or n - 1.
func shortSum(n, m int64, x float64) exact.Ball {
	const batch = 8
	var (
		bases  [batch]uint64
		powers [batch]wide.Float
		sums   [2]wide.Float // of the even terms and of the odd ones
	)
	// Every x - k is a multiple of the spacing at x, 2^e.
	fraction, e := math.Frexp(x)
	base, count, inverses := uint64(fraction*(1<<53)), int64(math.Ceil(x)), inverseFactorials()
	e -= 53
	for start := int64(0); start < count; start += batch {
		size := min(batch, count-start)
		for i := range size {
			bases[i] = base - uint64(start+i)<<-e
		}
		wide.Powers(powers[:], bases[:size], uint64(m))
		for i := range size {
			powers[i].Mul(&inverses[start+i])
			powers[i].Mul(&inverses[n-start-i])
			sums[i&1].Add(&powers[i])
		}
	}
	top := int64(math.MinInt64)
	for i := range min(count, 2) {
		if sums[i].Ldexp(int64(e) * m); m < n {
			sums[i].MulWord(uint64(n))
		}
		top = max(top, sums[i].Top())
	}
	// A term has the error of 2m + n + 2 operations, and of at most n/2 more in its
	// sum: fewer than 2^10 in all. Both sums fall short, so their errors do not add,
	// and each true sum is below twice 2^top.
	return sums[0].Ball().Sub(sums[1].Ball(), 256).Widen(unit.Ldexp(top + 11 - wide.Accuracy))
}

var unit = exact.BallFromInt64(1)
