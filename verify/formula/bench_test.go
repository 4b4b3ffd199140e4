package formula_test

import (
	"context"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactcheck/exactcheck/exact"
)

func BenchmarkTypedAlternatingSum(b *testing.B) {
	f := parse(b, "sum(k = 0..n, (-1)^k*binom(n, k)*pos(x - k, n))/n!")
	x, err := exact.Parse("450.1")
	require.NoError(b, err)
	value := f.At(exact.FromInt64(1000), exact.FromRat(x))
	for b.Loop() {
		_, err = value.Decimal(context.Background(), 30)
	}
	require.NoError(b, err)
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
