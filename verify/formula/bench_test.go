package formula_test

import (
	"context"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func BenchmarkTypedAlternatingSum(b *testing.B) {
	for _, spelling := range [][2]string{
		{"pos", "sum(k = 0..n, (-1)^k*binom(n, k)*pos(x - k, n))/n!"},
		{"floor", "sum(k = 0..floor(x), (-1)^k*binom(n, k)*(x - k)^n)/n!"},
		{"factorials", "sum(k = 0..floor(x), (-1)^k*(x - k)^n/(k!*(n - k)!))"},
		{"quotient", "sum(k = 0..floor(x), (-1)^k*n!/(k!*(n - k)!)*(x - k)^n)/n!"},
		{"occupancy", "sum(k = 0..n, (-1)^k*binom(n, k)*(1 - k/n)^(2*n))"},
	} {
		value, err := parse(b, spelling[1]+" + 0*x").Assign(b.Context(), "n=1000", "x=450.1")
		require.NoError(b, err)
		b.Run(spelling[0], func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				_, err = value.Decimal(b.Context(), 30)
			}
			require.NoError(b, err)
		})
	}
}

// Ten times the source should take about ten times as long.
func BenchmarkLongFormula(b *testing.B) {
	for name, terms := range map[string]int{"100kB": 8_000, "1MB": 80_000} {
		text := strings.Repeat("sqrt(2)/7 + ", terms) + "1"
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				_, err := parse(b, text).At().Decimal(context.Background(), 30)
				require.NoError(b, err)
			}
		})
	}
}
