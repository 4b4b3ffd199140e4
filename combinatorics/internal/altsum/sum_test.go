package altsum

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/exactcheck/exactcheck/combinatorics/internal/work"
	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/exacttest"
)

var exactly = exact.Arith{Prec: 64, ExactBits: 1 << 27, WantExact: true}

// plain is the sum as its documentation has it.
func plain(s Sum) *big.Rat {
	x, w := s.S.Rat(), s.W.Rat()
	sum, d := new(big.Int), new(big.Int).Mul(x.Denom(), w.Denom())
	for k := range s.N + 1 {
		base := new(big.Rat).Sub(x, new(big.Rat).Mul(big.NewRat(k, 1), w))
		if base.Mul(base, new(big.Rat).SetInt(d)).Sign() <= 0 {
			break
		}
		c := new(big.Int).Binomial(s.N+s.From, s.From+k)
		if s.From > 0 {
			c.Mul(c, new(big.Int).Binomial(s.From+k-1, s.From-1))
		}
		sum.Add(sum, c.Mul(c, power(base.Num(), s.M)).Mul(c, big.NewInt(1-2*(k&1))))
	}
	z := new(big.Rat).SetFrac(sum, new(big.Int).Mul(power(d, s.M), new(big.Int).MulRange(1, s.Over)))
	if s.Complement {
		z.Sub(big.NewRat(1, 1), z)
	}
	return z
}

func drawSum(t *rapid.T) Sum {
	s := Sum{N: int64(rapid.SampledFrom([]int{0, 1, 2, 5, 17, 70, 130, 200}).Draw(t, "N")), Complement: rapid.Bool().Draw(t, "complement")}
	if rapid.Bool().Draw(t, "at least") {
		s.From = rapid.Int64Range(1, 60).Draw(t, "From")
	}
	s.M = max(s.N+s.From+rapid.SampledFrom([]int64{-150, -3, -2, -1, 0, 1, 90}).Draw(t, "excess"), 0)
	s.Over = rapid.SampledFrom([]int64{0, s.M}).Draw(t, "Over")
	w := rapid.SampledFrom([]*big.Rat{big.NewRat(1, 1), big.NewRat(2, 7), big.NewRat(1e18+9, 1e18)}).Draw(t, "W")
	den := rapid.SampledFrom([]int64{1, 2, 10, 30, 1<<45 + 1}).Draw(t, "den")
	steps := big.NewRat((s.N+2)*den*rapid.Int64Range(-1, 50).Draw(t, "place")/47+rapid.Int64Range(0, 1).Draw(t, "nudge"), den)
	s.S, s.W = exact.FromRat(steps.Mul(steps, w)), exact.FromRat(w)
	return s
}

func run(t require.TestingT, r work.Route) exact.Value {
	v, err := r.Run()
	require.NoError(t, err)
	return v
}

func TestRoutesAgree(t *testing.T) {
	exacttest.Check(t, func(t *rapid.T) {
		s := drawSum(t)
		want, g := plain(s), s.grid()
		require.Equal(t, want.String(), run(t, g.integers(t.Context(), exactly)).Rat().String())
		if r := g.residues(t.Context(), exactly); s.M > 0 && g.terms > 0 {
			require.Equal(t, want.String(), run(t, r).Rat().String())
		}
		// Whatever the guess, the enclosure is sound. With the right one it is also tight.
		prec := rapid.UintRange(16, 200).Draw(t, "prec")
		g.Log2 = rapid.SampledFrom([]float64{0, -500, 500, math.Inf(1)}).Draw(t, "guess")
		require.True(t, run(t, g.rounded(t.Context(), prec, math.Inf(1))).Ball(1<<16).ContainsRat(want))
		if !s.Complement && want.Sign() != 0 {
			g.Log2 = work.Log2(exact.BallFromRat(want, 64))
			require.GreaterOrEqual(t, run(t, g.rounded(t.Context(), prec, math.Inf(1))).Accuracy(), int64(prec))
		}
	})
}

func TestBallArgumentsAreEnclosed(t *testing.T) {
	exacttest.Check(t, func(t *rapid.T) {
		x, w := exacttest.Around(exacttest.Rat(-1, 12)).Draw(t, "S"), exacttest.Around(exacttest.Rat(1, 2)).Draw(t, "W")
		s := Sum{N: rapid.Int64Range(0, 12).Draw(t, "N"), M: rapid.Int64Range(0, 12).Draw(t, "M"), S: exact.FromRat(x.Point), W: exact.FromRat(w.Point)}
		want := plain(s)
		if s.S = exact.FromBall(x.Ball); (exact.Ball{}).Less(w.Ball) {
			s.W = exact.FromBall(w.Ball)
		}
		got, err := s.Value(t.Context(), exact.DefaultLimits().Arith(100))
		require.NoError(t, err)
		require.True(t, got.Ball(1000).ContainsRat(want))
	})
}

func TestFactoredPowersAreUsed(t *testing.T) {
	s := Sum{N: 1000, M: 1000, Over: 1000, S: exact.FromRat(big.NewRat(4501, 10)), W: exact.FromInt64(1)}
	require.NotEmpty(t, s.grid().planPowers().pairs)
	require.Equal(t, plain(s).String(), run(t, s.grid().residues(t.Context(), exactly)).Rat().String())
}

func TestBinomialTail(t *testing.T) {
	exacttest.Check(t, func(t *rapid.T) {
		n := rapid.SampledFrom([]int64{1, 2, 9, 60, 400}).Draw(t, "n")
		p := rapid.SampledFrom([]*big.Rat{big.NewRat(1, 2), big.NewRat(3, 10), big.NewRat(1, 1e9), big.NewRat(1e9-1, 1e9)}).Draw(t, "p")
		k, q := 1+(n-1)*rapid.Int64Range(0, 20).Draw(t, "place")/20, new(big.Rat).Sub(big.NewRat(1, 1), p)
		sum := new(big.Int)
		for j := k; j <= n; j++ {
			term := BinomialInt(n, j)
			sum.Add(sum, term.Mul(term, power(p.Num(), j)).Mul(term, power(q.Num(), n-j)))
		}
		want, tail := new(big.Rat).SetFrac(sum, power(p.Denom(), n)), BinomialTail{n, k, exact.FromRat(p), exact.FromRat(q)}
		require.Equal(t, want.String(), run(t, tail.Exactly(t.Context(), exactly)).Rat().String())
		prec := rapid.UintRange(16, 200).Draw(t, "prec")
		got := run(t, tail.Enclose(t.Context(), prec))
		require.True(t, got.Ball(1<<16).ContainsRat(want))
		require.GreaterOrEqual(t, got.Accuracy(), int64(prec)-8)
		// A blurred p whose midpoint is off must still give an enclosure.
		tail.P = exact.FromBall(exact.BallFromRat(p, 40))
		require.True(t, run(t, tail.Enclose(t.Context(), prec)).Ball(1<<16).ContainsRat(want))
	})
}

// BenchmarkRoutes shows each route's time beside the cost that it was chosen by.
func BenchmarkRoutes(b *testing.B) {
	ctx := context.Background()
	for _, n := range []int64{10, 30, 100, 300, 1000, 3000} {
		for _, x := range []exact.Value{exact.FromRat(big.NewRat(n*9/2+1, 10)), exact.FromFloat64(float64(n) * 0.4501)} {
			g := Sum{N: n, M: n, Over: n, S: x, W: exact.FromInt64(1), Log2: -float64(n) / 40}.grid()
			a := exact.DefaultLimits().Arith(93)
			for i, r := range []work.Route{g.integers(ctx, a), g.residues(ctx, a), g.rounded(ctx, a.Prec, math.Inf(1))} {
				b.Run(fmt.Sprintf("n=%d/bits=%d/%s", n, g.a.BitLen(), []string{"integers", "residues", "rounded"}[i]), func(b *testing.B) {
					for b.Loop() {
						run(b, r)
					}
					b.ReportMetric(r.Cost, "estimate")
				})
			}
		}
	}
}
