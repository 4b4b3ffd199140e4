package combinatorics_test

import (
	"context"
	"math/big"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/exactcheck/exactcheck/exact"
)

// val reads a literal.
func val(s string) exact.Value {
	r, err := exact.Parse(s)
	if err != nil {
		panic(err)
	}
	return exact.FromRat(r)
}

func ratOf(t require.TestingT, r exact.Real) *big.Rat {
	z, err := r.Rat(context.Background())
	require.NoError(t, err)
	return z
}

func digitsOf(t require.TestingT, r exact.Real, digits int) string {
	d, err := r.Decimal(context.Background(), digits)
	require.NoError(t, err)
	return d.Scientific()
}

func whole(n int64) *big.Rat     { return big.NewRat(n, 1) }
func add(x, y *big.Rat) *big.Rat { return new(big.Rat).Add(x, y) }
func sub(x, y *big.Rat) *big.Rat { return new(big.Rat).Sub(x, y) }
func mul(x, y *big.Rat) *big.Rat { return new(big.Rat).Mul(x, y) }
func quo(x, y *big.Rat) *big.Rat { return new(big.Rat).Quo(x, y) }

func power(x *big.Rat, n int64) *big.Rat {
	k := big.NewInt(n)
	return new(big.Rat).SetFrac(new(big.Int).Exp(x.Num(), k, nil), new(big.Int).Exp(x.Denom(), k, nil))
}

func factorial(n int64) *big.Rat { return new(big.Rat).SetInt(new(big.Int).MulRange(1, n)) }
func choose(n, k int64) *big.Rat { return new(big.Rat).SetInt(new(big.Int).Binomial(n, k)) }

// plainBoxSum is the loop that anyone would write with big.Rat.
func plainBoxSum(n, m int64, s, w *big.Rat) *big.Rat {
	sum := new(big.Rat)
	for k := int64(0); k <= n && s.Cmp(mul(whole(k), w)) > 0; k++ {
		term := mul(choose(n, k), power(sub(s, mul(whole(k), w)), m))
		sum.Add(sum, mul(whole(1-2*(k&1)), term))
	}
	return sum
}

// share draws a rational strictly between 0 and 1.
func share(t *rapid.T, name string) *big.Rat {
	den := rapid.Int64Range(2, 40).Draw(t, name+" den")
	return big.NewRat(rapid.Int64Range(1, den-1).Draw(t, name+" num"), den)
}

// scale draws a positive rational.
func scale(t *rapid.T, name string) *big.Rat { return mul(share(t, name), whole(5)) }
