package combinatorics_test

import (
	"context"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/exactcheck/exactcheck/combinatorics"
	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/exacttest"
)

// A trial is one choice of everything but the data. The estimate is of something
// at time t, from n lifetimes of rate lambda; k is a rank, and limit a truncation point.
type trial struct {
	n, k             int64
	lambda, limit, t *big.Rat
}

// An estimator takes the total that the trial's family conditions on.
type estimator func(c trial, total exact.Value) exact.Real

// A family decides exactly whether an estimator is unbiased in a trial.
type family func(t require.TestingT, c trial, h estimator) bool

// exponential integrates against the gamma density of the total.
func exponential(target func(trial) expSum) family {
	return func(t require.TestingT, c trial, h estimator) bool {
		var knots []*big.Rat
		for j := range c.n + 1 {
			knots = append(knots, mul(whole(j), c.t))
		}
		mean, err := laplace(func(u *big.Rat) *big.Rat {
			density := quo(mul(power(c.lambda, c.n), power(u, c.n-1)), factorial(c.n-1))
			return mul(ratOf(t, h(c, exact.FromRat(u))), density)
		}, c.n-1, c.lambda, knots, true)
		return err == nil && mean.equal(target(c))
	}
}

func reliability(c trial) expSum { return decay(whole(1), c.t) }

// working returns the probability that j given components outlive t and the other n - j do not.
func working(c trial, n, j int64) expSum {
	return reliability(c).pow(j).times(between(whole(0), c.t).pow(n - j))
}

func systemReliability(c trial) expSum {
	sum := expSum{}
	for j := c.k; j <= c.n; j++ {
		sum = sum.plus(constant(choose(c.n, j)).times(working(c, c.n, j)))
	}
	return sum
}

func orderDensity(c trial) expSum {
	ways := mul(whole(c.n), choose(c.n-1, c.k-1))
	return decay(mul(ways, c.lambda), c.t).times(working(c, c.n-1, c.n-c.k))
}

// boundedMean returns the mean of h over the total of m lifetimes below the
// limit, times the m-th power of their normalizing constant, 1 - e^(-λ·limit).
func boundedMean(t require.TestingT, c trial, m int64, h estimator) (expSum, error) {
	end := mul(whole(m), c.limit)
	knots := []*big.Rat{end}
	for j := range m {
		start := mul(whole(j), c.limit)
		if knots = append(knots, start); add(start, c.t).Cmp(end) < 0 {
			knots = append(knots, add(start, c.t))
		}
	}
	return laplace(func(u *big.Rat) *big.Rat {
		density := quo(mul(power(c.lambda, m), plainBoxSum(m, m-1, u, c.limit)), factorial(m-1))
		return mul(ratOf(t, h(c, exact.FromRat(u))), density)
	}, m-1, c.lambda, knots, false)
}

// knownLimit has the target R(t)·(1 - z)^n = (e^(-λt) - z)(1 - z)^(n-1) for t < A, where z = e^(-λA).
func knownLimit(t require.TestingT, c trial, h estimator) bool {
	target := expSum{}
	if c.t.Cmp(c.limit) < 0 {
		target = between(c.t, c.limit).times(between(whole(0), c.limit).pow(c.n - 1))
	}
	mean, err := boundedMean(t, c, c.n, h)
	return err == nil && mean.equal(target)
}

// unknownLimit takes the trial's limit as the largest lifetime, M. The mean times
// (1 - z)^n is the integral over M < A of nλe^(-λM) times boundedMean of the others.
// It equals the target of knownLimit for every A just if their derivatives in A agree.
func unknownLimit(t require.TestingT, c trial, h estimator) bool {
	target, below := expSum{}, between(whole(0), c.limit)
	if c.t.Cmp(c.limit) < 0 {
		target = below.plus(constant(whole(c.n - 1)).times(between(c.t, c.limit))).times(below.pow(c.n - 2))
	}
	mean, err := boundedMean(t, c, c.n-1, h)
	return err == nil && mean.times(constant(whole(c.n))).equal(target)
}

// geometric counts samples. All those with one total are equally likely, so an
// estimate is unbiased for every q just if it is the share in which the system works.
func geometric(t require.TestingT, c trial, h estimator) bool {
	var count func(left, total, alive int64) int64
	count = func(left, total, alive int64) (samples int64) {
		if left == 0 && total == 0 && alive >= c.k {
			return 1
		}
		for life := int64(0); left > 0 && life <= total; life++ {
			samples += count(left-1, total-life, alive+min(max(life-c.steps(), 0), 1))
		}
		return samples
	}
	for total := range int64(11) {
		want := quo(whole(count(c.n, total, 0)), choose(total+c.n-1, c.n-1))
		if ratOf(t, h(c, exact.FromInt64(total))).Cmp(want) != 0 {
			return false
		}
	}
	return true
}

// steps is t as a whole time.
func (c trial) steps() int64 { return new(big.Int).Quo(c.t.Num(), c.t.Denom()).Int64() }

func expMVUE(c trial, sum exact.Value) exact.Real {
	return combinatorics.ExpMVUE(c.n, sum, exact.FromRat(c.t))
}

func kofnMVUE(c trial, sum exact.Value) exact.Real {
	return combinatorics.KofNMVUE(c.n, c.k, sum, exact.FromRat(c.t))
}

func orderPDF(c trial, sum exact.Value) exact.Real {
	return combinatorics.OrderPDFMVUE(c.n, c.k, sum, exact.FromRat(c.t))
}

func geomMVUE(c trial, sum exact.Value) exact.Real {
	return combinatorics.KofNGeomMVUE(c.n, c.k, sum.Int().Int64(), c.steps())
}

func hollaMVUE(c trial, sum exact.Value) exact.Real {
	return combinatorics.HollaMVUE(c.n, exact.FromRat(c.limit), sum, exact.FromRat(c.t))
}

func truncMVUE(c trial, sum exact.Value) exact.Real {
	return combinatorics.TruncMVUE(c.n, exact.FromRat(c.limit), sum, exact.FromRat(c.t))
}

// affine returns offset + factor·h.
func affine(offset, factor string, h estimator) estimator {
	return func(c trial, sum exact.Value) exact.Real {
		return func(ctx context.Context, a exact.Arith) (exact.Value, error) {
			v, err := h(c, sum)(ctx, a)
			return a.Add(val(offset), a.Mul(val(factor), v)), err
		}
	}
}

// altered returns h with a mistake in its trial.
func altered(h estimator, mistake func(*trial)) estimator {
	return func(c trial, sum exact.Value) exact.Real {
		mistake(&c)
		return h(c, sum)
	}
}

func TestUnbiased(t *testing.T) {
	for name, c := range map[string]struct {
		unbiased family
		h        estimator
		leastN   int64
	}{
		"exp_mvue":       {exponential(reliability), expMVUE, 1},
		"kofn_mvue":      {exponential(systemReliability), kofnMVUE, 1},
		"order_pdf_mvue": {exponential(orderDensity), orderPDF, 2},
		"kofn_geom_mvue": {geometric, geomMVUE, 1},
		"holla_mvue":     {knownLimit, hollaMVUE, 1},
		"trunc_mvue":     {unknownLimit, truncMVUE, 2},
	} {
		t.Run(name, func(t *testing.T) {
			exacttest.Check(t, func(t *rapid.T) {
				n := rapid.Int64Range(c.leastN, 6).Draw(t, "n")
				drawn := trial{n, rapid.Int64Range(1, n).Draw(t, "k"), scale(t, "lambda"), scale(t, "limit"), scale(t, "t")}
				require.True(t, c.unbiased(t, drawn, c.h))
			})
		})
	}
}

// Theorem 2 omits the largest lifetime's own mass, which shows only where that is below t.
func TestOmerTheorem2IsRejected(t *testing.T) {
	theorem2 := affine("1", "-1", func(c trial, sum exact.Value) exact.Real {
		return combinatorics.OmerCDF(c.n, exact.FromRat(c.limit), sum, exact.FromRat(c.t))
	})
	exacttest.Check(t, func(t *rapid.T) {
		c := trial{n: rapid.Int64Range(2, 5).Draw(t, "n"), lambda: scale(t, "lambda"), limit: scale(t, "M"), t: scale(t, "t")}
		require.Equal(t, c.t.Cmp(c.limit) < 0, unknownLimit(t, c, theorem2))
	})
}

func TestBrokenFormulasAreRejected(t *testing.T) {
	c := trial{n: 4, k: 2, lambda: big.NewRat(2, 3), limit: whole(2), t: big.NewRat(3, 2)}
	moreUnits, nextRank := func(c *trial) { c.n++ }, func(c *trial) { c.k++ }
	later := func(c *trial) { c.t = add(c.t, big.NewRat(1, 1e15)) }
	for name, broken := range map[string]struct {
		unbiased family
		h        estimator
	}{
		"exponent n for n - 1":     {exponential(reliability), altered(expMVUE, moreUnits)},
		"a time off by 1e-15":      {exponential(reliability), altered(expMVUE, later)},
		"a factor of 1 + 1e-40":    {exponential(reliability), affine("0", "1.0000000000000000000000000000000000000001", expMVUE)},
		"the paper's k":            {exponential(systemReliability), altered(kofnMVUE, nextRank)},
		"one component's estimate": {exponential(systemReliability), expMVUE},
		"an offset of 1e-40":       {exponential(systemReliability), affine("1e-40", "1", kofnMVUE)},
		"the next order statistic": {exponential(orderDensity), altered(orderPDF, nextRank)},
		"geometric, the next rank": {geometric, altered(geomMVUE, nextRank)},
		"geometric lifetimes from 1": {geometric, func(c trial, sum exact.Value) exact.Real {
			return combinatorics.KofNGeomMVUE(c.n, c.k, max(sum.Int().Int64()-c.n, 0), c.steps())
		}},
		"truncation ignored":  {knownLimit, expMVUE},
		"Holla's, one larger": {knownLimit, altered(hollaMVUE, moreUnits)},
		"the largest dropped": {unknownLimit, altered(hollaMVUE, func(c *trial) { c.n-- })},
		"truncated, late":     {unknownLimit, altered(truncMVUE, later)},
	} {
		assert.False(t, broken.unbiased(t, c, broken.h), name)
	}
}
