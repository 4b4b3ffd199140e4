package lifetest

import (
	"context"
	"math/big"

	"github.com/exactcheck/exactcheck/combinatorics"
	"github.com/exactcheck/exactcheck/exact"
)

// A System works while at least K of its N like and independent units do.
type System struct{ K, N int64 }

// Validate reports an *exact.DomainError unless 1 ≤ K ≤ N.
func (s System) Validate() error {
	if s.K < 1 || s.K > s.N {
		return domain("a k-out-of-n system", "1 <= k <= n", "k = %d and n = %d", s.K, s.N)
	}
	return nil
}

// Reliability returns the chance that the system works, given that of one unit.
// It rises with the unit's, so it turns a bound into a bound and an MLE into an MLE.
func (s System) Reliability(unit exact.Real) exact.Real {
	if err := s.Validate(); err != nil {
		return failing(err)
	}
	return func(ctx context.Context, a exact.Arith) (exact.Value, error) {
		p, err := orMissing(unit)(ctx, a)
		if err != nil || !p.IsFinite() {
			return p, err
		}
		return combinatorics.KofN(s.N, s.K, p)(ctx, a)
	}
}

// unbiased returns an unbiased estimate of the system's reliability, given one
// of each power p^j of a unit's. By inclusion and exclusion the reliability is
//
//	Σ (-1)^(j-K) C(j-1, K-1) C(N, j) p^j,  j = K..N
func (s System) unbiased(power func(j int64) exact.Real) exact.Real {
	return func(ctx context.Context, a exact.Arith) (sum exact.Value, err error) {
		// The weights have about N bits each, and the sum may cancel as many.
		if limits := exact.LimitsFrom(ctx); s.N > limits.Terms/s.N {
			return sum, limits.Exceeded(exact.LimitTerms, "the unbiased estimate for a system of that size")
		}
		weight := new(big.Int).Binomial(s.N, s.K)
		for j := s.K; j <= s.N; j++ {
			if err := ctx.Err(); err != nil {
				return sum, err
			}
			p, err := power(j)(ctx, a)
			if err != nil {
				return sum, err
			}
			sum = a.Add(sum, a.Mul(exact.FromInt(weight), p))
			weight.Mul(weight, big.NewInt(-j)).Mul(weight, big.NewInt(s.N-j))
			weight.Quo(weight, big.NewInt(j+1-s.K)).Quo(weight, big.NewInt(j+1))
		}
		return sum, nil
	}
}
