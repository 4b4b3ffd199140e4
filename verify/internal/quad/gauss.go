package quad

import (
	"context"
	"math"
	"sync"

	"github.com/exactcheck/exactcheck/exact"
)

// degrees are the numbers of points in the Gauss-Legendre rules that are used.
var degrees = []int64{2, 4, 6, 8, 12, 16, 20, 24, 32, 40, 48, 64, 80, 96, 128, 192}

// A node is a positive root of a Legendre polynomial, and its weight.
type node struct{ x, weight exact.Ball }

type ruleKey struct {
	degree int64
	prec   uint
}

var knownRules sync.Map // ruleKey to []node

// gaussRule returns the n/2 positive nodes of the rule of even degree n, to at least prec bits.
func gaussRule(ctx context.Context, n int64, prec uint) ([]node, error) {
	key := ruleKey{n, (prec + 63) / 64 * 64}
	if nodes, ok := knownRules.Load(key); ok {
		return nodes.([]node), nil
	}
	// The recurrence widens a ball by 1.3 bits a step. That is paid once to certify
	// a root, and again to find its weight.
	fine := int64(key.prec) + 3*n/2 + 16
	w := uint(fine + 3*n/2 + 32)
	one := exact.BallFromInt64(1)
	nodes := make([]node, n/2)
	for i := range nodes {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		x := exact.BallFromFloat64(math.Cos(math.Pi * (float64(i) + 0.75) / (float64(n) + 0.5))).Round(20).Mid()
		for range 30 {
			p, q := legendre(n, x, w)
			move := p.Mul(x.Mul(x, w).Sub(one, w), w).Div(x.Mul(p, w).Sub(q, w).MulInt64(n, w), w)
			if x = x.Sub(move, w).Mid(); move.Magnitude() < -fine/2-16 {
				break
			}
		}
		// The polynomial has n/2 positive roots, so disjoint sign changes hold one each.
		x = x.Widen(one.Ldexp(-fine))
		below, _ := legendre(n, x.Lower(), w)
		above, _ := legendre(n, x.Upper(), w)
		if !below.Mul(above, 32).Less(exact.Ball{}) || !(exact.Ball{}).Less(x) || i > 0 && !x.Less(nodes[i-1].x) {
			return nil, exact.Undecided("the nodes of the quadrature rule could not be certified")
		}
		_, q := legendre(n, x, w)
		weight := one.Sub(x.Mul(x, w), w).Ldexp(1).Div(q.MulInt64(n, w).PowInt(2, w), key.prec)
		nodes[i] = node{x.Round(key.prec), weight}
	}
	knownRules.Store(key, nodes)
	return nodes, nil
}

// legendre returns the Legendre polynomials of degrees n and n-1 at x.
func legendre(n int64, x exact.Ball, w uint) (p, q exact.Ball) {
	p, q = x, exact.BallFromInt64(1)
	for k := int64(1); k < n; k++ {
		p, q = x.Mul(p, w).MulInt64(2*k+1, w).Sub(q.MulInt64(k, w), w).DivInt64(k+1, w), p
	}
	return p, q
}

// gaussError bounds the error of the n-point rule on [-1, 1], for a function that
// is at most size in the ellipse with foci ±1 whose semi-axes add up to rho:
//
//	(64/15)·size / ((rho² - 1)·rho^(2n-2))    (Trefethen 2013, Theorem 19.3)
func gaussError(n int64, size, rho exact.Ball) exact.Ball {
	const w = 32
	gain := rho.Mul(rho, w).Sub(exact.BallFromInt64(1), w).Mul(rho.PowInt(2*n-2, w), w)
	return size.Ldexp(6).Div(gain.MulInt64(15, w), w)
}
