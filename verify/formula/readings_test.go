package formula_test

import (
	"context"
	"math"
	"math/big"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/exacttest"
)

func TestFloatReading(t *testing.T) {
	inf, minusZero := math.Inf(1), math.Copysign(0, -1)
	for text, want := range map[string]float64{
		"0.1 + 0.2": 0.30000000000000004, "1e16 + 1 - 1e16": 0, "1e16 - 1e16 + 1": 1, "sum(k = 1..10, 0.1)": 0.9999999999999999,
		"0.1*10 - 1": 0, // 5.55e-17 if fused
		"1/0":        inf, "171!": inf, "(10^30)!": inf, "log(0)": -inf, "exp(1e300)": inf, "(-3)^(2^52 + 1)": -inf, "(-3)^1e300": inf,
		"exp(-1e300)": 0, "(-0.1)^401": minusZero, "exp(-745)": 5e-324, "(-0)^3": minusZero, "0^-1": inf,
		"exp(1)": math.E, "10^23": 1e23, "25!": 15511210043330985984000000, "binom(100, 50)": 100891344545564193334812497256,
		"def f(x) = x where x > 0; f(-1)": -1, "if(0/0 != 0/0, 1, 2)": 1, "if(0/0 <= 1, 1, 2)": 2,
	} {
		got, err := parse(t, text).Float(exact.Binary64)(context.Background())
		if assert.NoError(t, err, text) {
			assert.Equal(t, math.Float64bits(want), math.Float64bits(got), "%s = %v", text, got)
		}
	}
	for _, text := range []string{"sqrt(-1)", "log(-1)", "(-8)^0.5", "1/0 - 1/0", "2.5!"} {
		got, err := parse(t, text).Float(exact.Binary64)(context.Background())
		assert.True(t, err == nil && math.IsNaN(got), text)
	}
	got, err := parse(t, "x + 1 - x").Float(exact.Binary32)(context.Background(), 1<<24+0.25)
	require.NoError(t, err)
	assert.Zero(t, got)
}

// These include the arguments at which the underlying library loses bits, races or panics.
func TestBigFloatReadingIsGoodToItsLastBits(t *testing.T) {
	var group sync.WaitGroup
	for _, text := range []string{
		"exp(-744)", "exp(100000.5)", "exp(2^-300)", "log(1 + 1.25*2^-150)", "log(1 - 2^-190)", "log(3*2^-100000)", "log(7)",
		"(-3)^5", "(-1.5)^-7", "2.5^0.75", "(-1 - 2^-90)^(2^90 + 1)", "1 + 2^(-10^9)", "sqrt(2)", "sum(k = 1..4, 1/k!)", "pos(3, 0.5)",
	} {
		f := parse(t, text)
		for _, prec := range []uint{200, 1500} {
			group.Go(func() {
				got, err := f.BigFloat(context.Background(), prec)
				want, errWant := f.At().Enclose(context.Background(), prec+20)
				if assert.NoError(t, err, text) && assert.NoError(t, errWant, text) {
					truth := want.Ball(prec + 20)
					assert.True(t, truth.Widen(truth.Ldexp(2-int64(prec))).Contains(exact.BallFromBigFloat(got)), "%s at %d bits", text, prec)
				}
			})
		}
	}
	group.Wait()
	for _, text := range []string{"1/0", "log(0)", "(-2)^0.5", "exp(10^20)", "0^-1", "2^(10^10)"} {
		_, err := parse(t, text).BigFloat(context.Background(), 100)
		assert.Error(t, err, text)
	}
	_, err := parse(t, "x").BigFloat(context.Background(), 100, big.NewFloat(math.Inf(1)))
	assert.Error(t, err)
}

// A place in a formula steps from its last binomial, whatever call or arithmetic made that.
func TestSteppedValuesDoNotDependOnEarlierCalls(t *testing.T) {
	f := parse(t, "binom(n, k)/n!")
	exacttest.Check(t, func(t *rapid.T) {
		n, k := rapid.Int64Range(0, 300).Draw(t, "n"), rapid.Int64Range(0, 150).Draw(t, "k")
		for range 10 {
			n, k = max(n+rapid.Int64Range(-9, 9).Draw(t, "dn"), 0), max(k+rapid.Int64Range(-9, 9).Draw(t, "dk"), 0)
			a := rapid.SampledFrom([]exact.Arith{{Prec: 40}, {Prec: 90, ExactBits: 200}, {Prec: 40, ExactBits: 9000, WantExact: true}}).Draw(t, "a")
			got, err := f.At(exact.FromInt64(n), exact.FromInt64(k))(context.Background(), a)
			require.NoError(t, err)
			want := new(big.Rat).SetFrac(new(big.Int).Binomial(n, k), new(big.Int).MulRange(1, n))
			require.True(t, got.Ball(200).ContainsRat(want))
			require.True(t, got.IsRational() || !a.WantExact)
		}
	})
}

func TestOneFormulaServesManyGoroutines(t *testing.T) {
	f := parse(t, "def tri(n) = if(n == 0, 0, n + tri(n - 1)); tri(n) + sum(k = 0..n, binom(n, k))")
	float := f.Float(exact.Binary64)
	var group sync.WaitGroup
	for n := range int64(40) {
		group.Go(func() {
			want := float64(n*(n+1)/2 + 1<<n)
			got, err := f.At(exact.FromInt64(n)).Float64(context.Background())
			assert.True(t, err == nil && got == want)
			got, err = float(context.Background(), float64(n))
			assert.True(t, err == nil && got == want)
		})
	}
	group.Wait()
}
