package combinatorics_test

import (
	"errors"
	"math/big"
	"slices"
)

// An expSum is Σ c·e^(-λr) for one rational λ, as a map from r to c. Distinct
// exponentials of rationals are independent over the rationals (Lindemann), so
// two are equal numbers only if they are equal maps.
type expSum map[string]*big.Rat

func decay(c, r *big.Rat) expSum { return expSum{}.plus(expSum{r.RatString(): c}) }

func constant(c *big.Rat) expSum { return decay(c, whole(0)) }

// between returns e^(-λa) - e^(-λb).
func between(a, b *big.Rat) expSum { return decay(whole(1), a).plus(decay(whole(-1), b)) }

func (x expSum) plus(y expSum) expSum {
	z := expSum{}
	for _, part := range []expSum{x, y} {
		for r, c := range part {
			if old, ok := z[r]; ok {
				c = add(c, old)
			}
			if z[r] = c; c.Sign() == 0 {
				delete(z, r)
			}
		}
	}
	return z
}

func (x expSum) times(y expSum) expSum {
	z := expSum{}
	for r, c := range x {
		for s, d := range y {
			z = z.plus(decay(mul(c, d), add(val(r).Rat(), val(s).Rat())))
		}
	}
	return z
}

func (x expSum) pow(n int64) expSum {
	z := constant(whole(1))
	for range n {
		z = z.times(x)
	}
	return z
}

func (x expSum) equal(y expSum) bool { return len(x.plus(y.times(constant(whole(-1))))) == 0 }

var errNotPolynomial = errors.New("the integrand is not a polynomial between the knots")

// laplace returns the integral of f(u)·e^(-λu) from the least knot to the
// greatest, or with unbounded set to infinity. Between knots, f must be a
// polynomial of at most the given degree; two spare points on each piece check that.
func laplace(f func(*big.Rat) *big.Rat, degree int64, lambda *big.Rat, knots []*big.Rat, unbounded bool) (expSum, error) {
	slices.SortFunc(knots, (*big.Rat).Cmp)
	knots = slices.CompactFunc(knots, func(x, y *big.Rat) bool { return x.Cmp(y) == 0 })
	if unbounded {
		knots = append(knots, add(knots[len(knots)-1], whole(10)))
	}
	total := expSum{}
	for i, a := range knots[:len(knots)-1] {
		b := knots[i+1]
		p := interpolate(f, degree+2, a, b)
		if p[degree+1].Sign() != 0 || p[degree+2].Sign() != 0 {
			return nil, errNotPolynomial
		}
		total = total.plus(tail(p, lambda, a))
		if !unbounded || i < len(knots)-2 {
			total = total.plus(tail(p, lambda, b).times(constant(whole(-1))))
		}
	}
	return total, nil
}

// interpolate returns the coefficients of the polynomial that meets f at points inside (a, b).
func interpolate(f func(*big.Rat) *big.Rat, degree int64, a, b *big.Rat) []*big.Rat {
	var nodes, p []*big.Rat
	for i := range degree + 1 {
		u := add(a, mul(sub(b, a), big.NewRat(i+1, degree+2)))
		nodes, p = append(nodes, u), append(p, f(u))
	}
	// Newton's divided differences, and then his form multiplied out.
	for gap := 1; gap < len(p); gap++ {
		for i := len(p) - 1; i >= gap; i-- {
			p[i] = quo(sub(p[i], p[i-1]), sub(nodes[i], nodes[i-gap]))
		}
	}
	for k := len(p) - 2; k >= 0; k-- {
		for i := k; i < len(p)-1; i++ {
			p[i] = sub(p[i], mul(nodes[k], p[i+1]))
		}
	}
	return p
}

// tail returns the integral of p(u)·e^(-λu) from a to infinity. By parts, that of
// u^i is a^i·e^(-λa)/λ plus i/λ times that of u^(i-1).
func tail(p []*big.Rat, lambda, a *big.Rat) expSum {
	sum, moment := whole(0), whole(0)
	for i, c := range p {
		moment = quo(add(power(a, int64(i)), mul(whole(int64(i)), moment)), lambda)
		sum = add(sum, mul(c, moment))
	}
	return decay(sum, a)
}
