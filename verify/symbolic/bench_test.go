package symbolic_test

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func benchmarkProof(b *testing.B, text string) {
	c := claimOf(b, text)
	points := forPoints(b, c)
	for b.Loop() {
		for _, at := range points {
			require.True(b, settle(b, c, at).Proved, "at %v", at)
		}
	}
}

// BenchmarkKOfN100 proves kofn_mvue unbiased for every k at n = 100, on one core.
func BenchmarkKOfN100(b *testing.B) {
	benchmarkProof(b, `E(T ~ gamma(n, lambda), kofn_mvue(n, k, T, x)) == kofn(n, k, exp(-lambda*x))
		for n in 100..100, k in 1..n where x >= 0`)
}

// BenchmarkTruncMVUE30 proves trunc_mvue unbiased at n = 30.
func BenchmarkTruncMVUE30(b *testing.B) {
	benchmarkProof(b, `E(M ~ truncorder(n, n, lambda, A), E(T ~ truncsum(n - 1, lambda, M), trunc_mvue(n, M, T, t)))
		== truncexp_sf(lambda, A, t) for n in 30..30`)
}

// BenchmarkGivingUp measures how long the limit on work lets a blow-up run.
func BenchmarkGivingUp(b *testing.B) {
	c := claimOf(b, "(a + b + c + d + e + f + 1)^200 == (a + b + c + d + e + f)^200")
	for b.Loop() {
		require.Contains(b, settle(b, c, nil).Reason, "too large")
	}
}
