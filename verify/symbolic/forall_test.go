package symbolic_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/exacttest"
	"github.com/exactcheck/exactcheck/verify/catalog"
	"github.com/exactcheck/exactcheck/verify/formula"
	"github.com/exactcheck/exactcheck/verify/symbolic"
)

func forAllClaims(t testing.TB, name string) (claims []string) {
	data, err := os.ReadFile("testdata/" + name)
	require.NoError(t, err)
	for line := range strings.Lines(string(data)) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
			claims = append(claims, line)
		}
	}
	return claims
}

func unbounded(t require.TestingT, text string) *formula.Claim {
	c, err := catalog.Library().ParseClaim(context.Background(), text)
	require.NoError(t, err, text)
	return c
}

func TestProveForAllProvesTrueClaims(t *testing.T) {
	for _, text := range forAllClaims(t, "forall_true.txt") {
		claim := unbounded(t, text)
		certificate, err := symbolic.ProveForAll(t.Context(), claim)
		if !assert.NoError(t, err, text) {
			continue
		}
		data, err := certificate.MarshalJSON()
		require.NoError(t, err)
		read, err := symbolic.ParseCertificate(t.Context(), data)
		require.NoError(t, err, text)
		again, err := read.MarshalJSON()
		require.NoError(t, err)
		assert.Equal(t, string(data), string(again), text)
		assert.Equal(t, certificate.Claim(), read.Claim())
	}
}

func TestProveForAllProvesNoFalseClaim(t *testing.T) {
	for _, text := range forAllClaims(t, "forall_false.txt") {
		_, err := symbolic.ProveForAll(t.Context(), unbounded(t, text))
		var undecided *exact.UndecidedError
		assert.ErrorAs(t, err, &undecided, text)
	}
}

// Each impostor is a true identity with something added that is 0 for at least its first hundred values.
func TestImpostorsAreNotProvedAndAreSuspected(t *testing.T) {
	identities := [][2]string{
		{"sum(k = 1..n, k)", "n*(n + 1)/2"},
		{"sum(k = 0..n, binom(n, k))", "2^n"},
		{"sum(k = 0..n, binom(n, k)^2)", "binom(2*n, n)"},
		{"sum(k = 1..n, (-1)^(k - 1)*binom(n, k)/k)", "sum(k = 1..n, 1/k)"},
		{"sum(k = 0..n, (-1)^k*binom(n, k)*k^n)", "(-1)^n*n!"},
	}
	defects := []string{
		"binom(n, N)", "binom(n - 1, N)/2^n", "prod(j = 1..N, n - j)", "if(n > N, 1, 0)", "if(n == N, 1, 0)",
		"floor(n/N)", "pos(n - N, 2)", "max(n, N) - N", "abs(n - N) + n - N", "0^abs(n - N)", "sum(j = N..n, 1/j)",
		"sum(j = 0..n, binom(j, N))", "sum(j = 0..n, (-1)^j*binom(n, j)*binom(j, N))",
		"sum(j = 0..n, binom(n, j)*binom(j, N))", "1 - prod(j = 1..n, if(j == N, 0, 1))", "binom(N - 1, n)*0 + binom(n, n - N)",
	}
	for i, defect := range defects {
		for j, identity := range identities {
			if (i+j)%len(identities) != 0 {
				continue
			}
			extra := strings.ReplaceAll(defect, "N", fmt.Sprint(101+i+j))
			text := fmt.Sprintf("%s == %s + (%s) for n in 1..inf", identity[0], identity[1], extra)
			claim := unbounded(t, text)
			_, err := symbolic.ProveForAll(t.Context(), claim)
			suspicion, ok := errors.AsType[*symbolic.SuspectError](err)
			if !assert.True(t, ok, "%s: %v", text, err) {
				continue
			}
			difference, err := formula.NewLibrary().Parse(t.Context(), extra)
			require.NoError(t, err)
			isZeroAt := func(n exact.Value) bool {
				value, err := difference.At(n).Rat(t.Context())
				return err != nil || value.Sign() == 0
			}
			require.True(t, isZeroAt(exact.FromInt64(1)) && isZeroAt(exact.FromInt64(100)), text)
			fails := false
			for _, at := range suspicion.At {
				fails = fails || !isZeroAt(exact.FromRat(at["n"]))
			}
			assert.True(t, fails, "%s holds at all of %v", text, suspicion.At)
		}
	}
}

func TestPolynomialsThatAgreeForAHundredValuesDiffer(t *testing.T) {
	exacttest.Check(t, func(t *rapid.T) {
		start, length := rapid.IntRange(-3, 9).Draw(t, "start"), rapid.IntRange(100, 1_000_000).Draw(t, "length")
		relation := rapid.SampledFrom([]string{"==", ">", ">="}).Draw(t, "relation")
		text := fmt.Sprintf("sum(k = %d..n, 2*k - 1) == n^2 - (%d - 1)^2 + if(n %s %d, 1, 0) for n in %d..inf",
			start, start, relation, start+length, start)
		_, err := symbolic.ProveForAll(context.Background(), unbounded(t, text))
		suspicion, ok := errors.AsType[*symbolic.SuspectError](err)
		require.True(t, ok, "%s: %v", text, err)
		require.InDelta(t, start+length, suspicion.At[0]["n"].Num().Int64(), 1)
	})
}

func TestProveForAllStopsAndRefusesNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	claim := unbounded(t, "sum(k = 0..n, binom(n, k)) == 2^n for n in 0..inf")
	cancel()
	_, err := symbolic.ProveForAll(ctx, claim)
	require.ErrorIs(t, err, context.Canceled)
	for _, empty := range []*formula.Claim{nil, {}} {
		_, err = symbolic.ProveForAll(t.Context(), empty)
		require.ErrorContains(t, err, "no claim")
	}
}

// BenchmarkProveForAll times the search and the check of each claim in the catalogue that runs to inf.
func BenchmarkProveForAll(b *testing.B) {
	for _, claim := range catalog.Library().Claims() {
		if !strings.Contains(claim.String(), "..inf") || claim.ExpectRefuted() {
			continue
		}
		b.Run(claim.Name(), func(b *testing.B) {
			for b.Loop() {
				if _, err := symbolic.ProveForAll(b.Context(), claim); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func ExampleProveForAll() {
	ctx := context.Background()
	claim, _ := formula.NewLibrary().ParseClaim(ctx, "sum(k = 0..n, binom(n, k)^2) == binom(2*n, n) for n in 0..inf")
	certificate, _ := symbolic.ProveForAll(ctx, claim)
	data, _ := certificate.MarshalJSON()

	read, _ := symbolic.ParseCertificate(ctx, data)
	fmt.Println(read.Claim())
	fmt.Println(read.Check(ctx, claim))
	// Output:
	// sum(k = 0..n, binom(n, k)^2) == binom(2*n, n) for n in 0..inf
	// <nil>
}
