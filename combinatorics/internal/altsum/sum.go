// Package altsum is the kernel that the named sums share: an alternating sum of
// binomial coefficients times truncated powers, exactly or as an enclosure.
package altsum

import (
	"context"
	"math/big"

	"github.com/exactcheck/exactcheck/combinatorics/internal/work"
	"github.com/exactcheck/exactcheck/exact"
)

// A Sum is
//
//	Σ (-1)^k c(k) (S - kW)₊^M / Over!,  k = 0..N,
//
// where c(k) is C(N,k) if From is 0, and otherwise C(j-1,From-1) C(N+From,j) with
// j = From + k: the weights that count at least From of N + From events.
// The integers are between 0 and 2^54, and W is positive.
type Sum struct {
	N, M, From, Over int64
	S, W             exact.Value
	// Log2 is a guess at log₂ of the sum, from which the cancellation is
	// foreseen. If it is too high, an enclosure is wider than was asked for.
	Log2 float64
	// Complement asks for 1 minus the sum.
	Complement bool
}

const (
	// trivialCost is the cost below which no other route is worth planning.
	trivialCost = 40e3
	// quickCost is the cost below which a rounded sum beats any inversion.
	quickCost = 300e3
)

// Value returns the sum by its cheapest route. Rivals plan other routes to the same value.
func (s Sum) Value(ctx context.Context, a exact.Arith, rivals ...func() work.Route) (exact.Value, error) {
	g := s.grid()
	routes := []work.Route{g.integers(ctx, a)}
	best := routes[0].Price()
	consider := func(plan func() work.Route) {
		if best > trivialCost {
			r := plan()
			routes, best = append(routes, r), min(best, r.Price())
		}
	}
	consider(func() work.Route { return g.residues(ctx, a) })
	mayRound := !a.WantExact || !g.rational
	if mayRound && best > trivialCost {
		if r := g.rounded(ctx, a.Prec, min(best, quickCost)); r.Run != nil {
			return work.Cheapest(ctx, r)
		}
	}
	for _, rival := range rivals {
		consider(rival)
	}
	if mayRound && best > quickCost {
		consider(func() work.Route { return g.rounded(ctx, a.Prec, best) })
	}
	return work.Cheapest(ctx, routes...)
}

// A grid is a sum with its bases over one denominator: S - kW = (a - kb)/d.
type grid struct {
	Sum
	rational bool
	a, b, d  *big.Int // nil unless rational
	terms    int64    // no later term has a positive base
}

func (s Sum) grid() *grid {
	g := &grid{Sum: s, rational: s.S.IsRational() && s.W.IsRational(), terms: s.N + 1}
	if !g.rational {
		// The estimate is raised past its own rounding error.
		if steps := s.S.Ball(64).Div(s.W.Ball(64), 64).Upper().Approx(); steps < float64(s.N) {
			g.terms = min(g.terms, int64(max(steps, 0)*(1+1e-15))+1)
		}
		return g
	}
	x, w := s.S.Rat(), s.W.Rat()
	g.a, g.b, g.d = x.Num(), w.Num(), x.Denom()
	if g.d.Cmp(w.Denom()) != 0 {
		common := new(big.Int).GCD(nil, nil, g.d, w.Denom())
		forX := new(big.Int).Quo(w.Denom(), common)
		g.a.Mul(g.a, forX)
		g.b.Mul(g.b, common.Quo(g.d, common))
		g.d = forX.Mul(forX, g.d)
	}
	last := new(big.Int).Sub(g.a, big.NewInt(1))
	if g.a.Sign() <= 0 {
		g.terms = 0
	} else if last.Quo(last, g.b); last.IsInt64() {
		g.terms = min(s.N, last.Int64()) + 1
	}
	return g
}

// ratio returns the factors of c(k+1)/c(k) = p1·p2/(q1·q2).
func (s Sum) ratio(k int64) (p1, p2, q1, q2 int64) {
	if s.From == 0 {
		return s.N - k, 1, k + 1, 1
	}
	return s.N - k, s.From + k, k + 1, s.From + k + 1
}
