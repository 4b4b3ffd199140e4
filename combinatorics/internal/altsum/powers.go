package altsum

import "github.com/exactcheck/exactcheck/combinatorics/internal/modular"

// A powerPlan says how to raise every base to the power M, modulo any prime.
// Where the bases are small integers, only their prime factors are raised, and
// the power of a composite is one product of two earlier powers.
type powerPlan struct {
	*grid
	primes []uint64    // the first slots; nil if the bases are raised directly
	pairs  [][2]uint32 // each later slot is the product of two earlier ones
	slots  []int32     // of each number that is needed, counted from 1
}

// worthFactoring reports whether the bases are dense enough among the integers
// to share factors, and few enough to sieve.
func (g *grid) worthFactoring() bool {
	return g.terms >= 64 && g.chainLength() >= 6 && g.a.IsInt64() && g.a.Int64() <= min(1<<23, 200*g.terms)
}

func (g *grid) planPowers() *powerPlan {
	plan := &powerPlan{grid: g}
	if !g.worthFactoring() {
		return plan
	}
	a, b := g.a.Int64(), g.b.Int64()
	least := leastFactors(a)
	slot := make([]int32, a+1) // counted from 1; negative for a number that has none yet
	var need func(n int64)
	need = func(n int64) {
		switch p := int64(least[n]); {
		case slot[n] != 0:
		case p == 0: // a prime, or 1
			plan.primes = append(plan.primes, uint64(n))
			slot[n] = int32(len(plan.primes))
		default:
			slot[n] = -1
			need(p)
			need(n / p)
		}
	}
	for k := range g.terms {
		need(a - k*b)
	}
	for n, s := range slot {
		if s < 0 {
			p := int(least[n])
			plan.pairs = append(plan.pairs, [2]uint32{uint32(slot[p] - 1), uint32(slot[n/p] - 1)})
			slot[n] = int32(len(plan.primes) + len(plan.pairs))
		}
	}
	if saved := (int(g.terms) - len(plan.primes)) * g.chainLength(); saved < 2*len(plan.pairs) {
		return &powerPlan{grid: g}
	}
	plan.slots = slot
	return plan
}

// slot returns where the power for term k ends up.
func (p *powerPlan) slot(k int64) int {
	if p.primes == nil {
		return int(k)
	}
	return int(p.slots[p.a.Int64()-k*p.b.Int64()]) - 1
}

// newWorker returns a function that computes the table of powers. Each call
// overwrites the result of the last.
func (p *powerPlan) newWorker() func(*modular.Field) []uint64 {
	if p.primes == nil {
		bases, table := make([]uint64, p.terms), make([]uint64, p.terms)
		return func(f *modular.Field) []uint64 {
			base, step := f.Int(p.a), f.Neg(f.Int(p.b))
			for k := range bases {
				bases[k], base = base, f.Add(base, step)
			}
			f.Powers(table, bases, uint64(p.M))
			return table
		}
	}
	bases, table := make([]uint64, len(p.primes)), make([]uint64, len(p.primes)+len(p.pairs))
	return func(f *modular.Field) []uint64 {
		f.Words(bases, p.primes)
		f.Powers(table, bases, uint64(p.M))
		f.Products(table, p.pairs)
		return table
	}
}
