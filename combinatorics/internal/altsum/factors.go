package altsum

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"math/bits"

	"github.com/exactcheck/exactcheck/combinatorics/internal/work"
	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/special"
)

// Quotient returns num/den, for den > 0, as a asks for it. It takes ownership of
// both. radical returns a number that every prime factor of den divides.
func Quotient(a exact.Arith, num, den *big.Int, radical func() *big.Int) exact.Value {
	const shortGCD = 4096 // bits up to which a plain gcd is as quick
	switch {
	case a.WantExact && den.BitLen() > shortGCD && num.Sign() != 0:
		return exact.FromRat(lowestTerms(num, den, radical()))
	case a.WantExact || int64(num.BitLen())+int64(den.BitLen()) <= a.ExactBits || num.Cmp(den) == 0:
		return exact.FromFraction(num, den)
	}
	return exact.FromBall(exact.FromFraction(num, den).Ball(a.Prec))
}

// lowestTerms reduces num/den without a gcd of two long numbers, which would
// take quadratic time.
func lowestTerms(num, den, radical *big.Int) *big.Rat {
	twos := min(num.TrailingZeroBits(), den.TrailingZeroBits())
	num.Rsh(num, twos)
	den.Rsh(den, twos)
	// Every prime that num and den share divides g. Squaring g removes a high
	// power of a prime in few rounds.
	for g := radical; ; g.Mul(g, g) {
		if g.GCD(nil, nil, g, num).GCD(nil, nil, g, den); g.BitLen() == 1 {
			break
		}
		num.Quo(num, g)
		den.Quo(den, g)
	}
	// Writing through Num and Denom spares big.Rat its own gcd.
	r := big.NewRat(1, 2)
	r.Num().Set(num)
	r.Denom().Set(den)
	return r
}

// leastFactors returns a table of the least prime factor of each composite up to
// n, which is below 2^32. Other entries are 0.
func leastFactors(n int64) []uint16 {
	table := make([]uint16, n+1)
	for p := int64(2); p*p <= n; p++ {
		if table[p] != 0 {
			continue
		}
		for m := p * p; m <= n; m += p {
			if table[m] == 0 {
				table[m] = uint16(p)
			}
		}
	}
	return table
}

// primorial returns the product of the primes up to n.
func primorial(n int64) *big.Int {
	var primes []int64
	for p, factor := range leastFactors(n) {
		if p >= 2 && factor == 0 {
			primes = append(primes, int64(p))
		}
	}
	return product(primes)
}

func product(factors []int64) *big.Int {
	switch len(factors) {
	case 0:
		return big.NewInt(1)
	case 1:
		return big.NewInt(factors[0])
	}
	z := product(factors[:len(factors)/2])
	return z.Mul(z, product(factors[len(factors)/2:]))
}

// BinomialInt returns C(n, k) for 0 ≤ k ≤ n. big.Int.Binomial takes quadratic time.
func BinomialInt(n, k int64) *big.Int {
	k = min(k, n-k)
	z := rangeProduct(n-k+1, n)
	return z.Quo(z, rangeProduct(1, k))
}

// rangeProduct is [big.Int.MulRange] for first ≥ 1. It fills a word before it multiplies long numbers.
func rangeProduct(first, last int64) *big.Int {
	if last-first > 128 {
		middle := first + (last-first)/2
		z := rangeProduct(first, middle)
		return z.Mul(z, rangeProduct(middle+1, last))
	}
	z, word := big.NewInt(1), uint64(1)
	var factor big.Int
	for n := first; n <= last; n++ {
		if hi, _ := bits.Mul64(word, uint64(n)); hi != 0 {
			z.Mul(z, factor.SetUint64(word))
			word = 1
		}
		word *= uint64(n)
	}
	return z.Mul(z, factor.SetUint64(word))
}

// BinomialCost returns the cost of [BinomialInt].
func BinomialCost(n, k int64) float64 {
	factors := float64(min(k, n-k))
	return 15*factors + 3*work.MulCost(factors*math.Log2(float64(n)+1))
}

// Binomial returns C(n, k) for 0 ≤ k ≤ n: exactly if that is wanted or is short
// beside the precision, and otherwise as a ball.
func Binomial(ctx context.Context, a exact.Arith, n, k int64) (exact.Value, error) {
	size := work.Log2Binomial(n, k)
	if !keepExact(a, size) {
		b, err := binomialBall(ctx, n, k, a.Prec)
		return exact.FromBall(b), err
	}
	return work.Cheapest(ctx, work.Integer(ctx, size, BinomialCost(n, k), func() (*big.Int, error) {
		return BinomialInt(n, k), nil
	}))
}

// Factorial returns n!, exactly or not as [Binomial] does.
func Factorial(ctx context.Context, a exact.Arith, n int64) (exact.Value, error) {
	size := work.Log2Factorial(n)
	if !keepExact(a, size) {
		b, err := factorials(ctx, a.Prec, n)
		return exact.FromBall(b), err
	}
	return work.Cheapest(ctx, work.Integer(ctx, size, work.MulCost(size), func() (*big.Int, error) {
		return rangeProduct(1, n), nil
	}))
}

func keepExact(a exact.Arith, bits float64) bool {
	return a.WantExact || bits <= min(16*float64(a.Prec), float64(a.ExactBits))
}

// shortProduct reports whether multiplying out n factors beats the gamma function.
func shortProduct(n int64, prec uint) bool { return n <= 200+2*int64(prec) }

func binomialBall(ctx context.Context, n, k int64, prec uint) (exact.Ball, error) {
	if shortProduct(min(k, n-k), prec) {
		return exact.BallFromInt(BinomialInt(n, k)).Round(prec), nil
	}
	return factorials(ctx, prec, n, k, n-k)
}

// factorials returns n! over the factorials of the divisors, which are at most n.
func factorials(ctx context.Context, prec uint, n int64, divisors ...int64) (exact.Ball, error) {
	if len(divisors) == 0 && shortProduct(n, prec) {
		return exact.BallFromInt(rangeProduct(1, n)).Round(prec), nil
	}
	// The logarithms are below 64n, and their absolute error is what counts.
	wide := prec + uint(bits.Len64(uint64(n))) + 12
	log, err := special.LogGamma(ctx, exact.BallFromInt64(n+1), wide)
	for _, d := range divisors {
		if err != nil {
			break
		}
		var l exact.Ball
		l, err = special.LogGamma(ctx, exact.BallFromInt64(d+1), wide)
		log = log.Sub(l, wide)
	}
	value := special.WithContext(ctx).Exp(log, prec)
	return value, cmp.Or(err, ctx.Err())
}
