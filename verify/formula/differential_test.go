package formula_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/exacttest"
	"github.com/exactcheck/exactcheck/verify/formula"
)

// A sample is the text of a formula in x and k, with its value by plain big.Rat
// arithmetic. The value is nil where the formula has none.
type sample struct {
	text  string
	value func(x *big.Rat, k int64) *big.Rat
}

func (s sample) String() string { return s.text }

// combine returns the sample that applies op to the values of parts.
func combine(format string, op func(v ...*big.Rat) *big.Rat, parts ...sample) sample {
	texts := make([]any, len(parts))
	for i, part := range parts {
		texts[i] = "(" + part.text + ")"
	}
	return sample{fmt.Sprintf(format, texts...), func(x *big.Rat, k int64) *big.Rat {
		values := make([]*big.Rat, len(parts))
		for i, part := range parts {
			if values[i] = part.value(x, k); values[i] == nil {
				return nil
			}
		}
		return op(values...)
	}}
}

func quo(v ...*big.Rat) *big.Rat {
	if v[1].Sign() == 0 {
		return nil
	}
	return new(big.Rat).Quo(v[0], v[1])
}

func cube(v ...*big.Rat) *big.Rat { return new(big.Rat).Mul(v[0], new(big.Rat).Mul(v[0], v[0])) }

func drawSample(t *rapid.T, depth int) sample {
	kind := rapid.IntRange(0, 2).Draw(t, "leaf")
	if depth > 0 {
		kind = rapid.IntRange(2, 15).Draw(t, "kind")
	}
	next := func() sample { return drawSample(t, depth-1) }
	switch kind {
	case 0:
		return sample{"x", func(x *big.Rat, _ int64) *big.Rat { return x }}
	case 1:
		return sample{"k", func(_ *big.Rat, k int64) *big.Rat { return big.NewRat(k, 1) }}
	case 2:
		n := rapid.Int64Range(0, 40).Draw(t, "tenths")
		return sample{fmt.Sprint(n, "e-1"), func(*big.Rat, int64) *big.Rat { return big.NewRat(n, 10) }}
	case 3:
		return combine("%s + %s", func(v ...*big.Rat) *big.Rat { return new(big.Rat).Add(v[0], v[1]) }, next(), next())
	case 4:
		return combine("%s - %s", func(v ...*big.Rat) *big.Rat { return new(big.Rat).Sub(v[0], v[1]) }, next(), next())
	case 5:
		return combine("%s * %s", func(v ...*big.Rat) *big.Rat { return new(big.Rat).Mul(v[0], v[1]) }, next(), next())
	case 6:
		return combine("%s / %s", quo, next(), next())
	case 7:
		return combine("-%s^3", func(v ...*big.Rat) *big.Rat { return new(big.Rat).Neg(cube(v...)) }, next())
	case 8:
		return combine("%s^-3", func(v ...*big.Rat) *big.Rat { return quo(big.NewRat(1, 1), cube(v...)) }, next())
	case 9:
		return combine("sqrt(%s^2)", func(v ...*big.Rat) *big.Rat { return new(big.Rat).Abs(v[0]) }, next())
	case 10:
		return combine("floor%s", func(v ...*big.Rat) *big.Rat {
			return new(big.Rat).SetInt(new(big.Int).Div(v[0].Num(), v[0].Denom()))
		}, next())
	case 11:
		return combine("binom(%s, 2)", func(v ...*big.Rat) *big.Rat {
			return quo(new(big.Rat).Mul(v[0], new(big.Rat).Sub(v[0], big.NewRat(1, 1))), big.NewRat(2, 1))
		}, next())
	case 12:
		return combine("pos(%s, 3)", func(v ...*big.Rat) *big.Rat {
			return new(big.Rat).Mul(cube(v...), big.NewRat(int64(max(v[0].Sign(), 0)), 1))
		}, next())
	case 13, 14:
		larger := func(v ...*big.Rat) *big.Rat { return v[max(v[1].Cmp(v[0]), 0)] }
		return combine([]string{"max(%s, %s)", "if(not %[1]s < %[2]s, %[1]s, %[2]s)"}[kind-13], larger, next(), next())
	}
	body := next()
	return sample{"sum(k = k - 1..k + 1, " + body.text + ")", func(x *big.Rat, k int64) *big.Rat {
		total := new(big.Rat)
		for j := k - 1; j <= k+1; j++ {
			term := body.value(x, j)
			if term == nil {
				return nil
			}
			total.Add(total, term)
		}
		return total
	}}
}

// Random formulas must agree with plain big.Rat arithmetic: exactly, as balls at
// two precisions, and after printing and parsing again.
func TestReadingsAgreeOnRandomFormulas(t *testing.T) {
	exacttest.Check(t, func(t *rapid.T) {
		ctx := context.Background()
		for range 10 {
			s, x := drawSample(t, 4), exacttest.Rat(-3, 3).Draw(t, "x")
			want, first := s.value(x, 2), parse(t, s.text)
			second := parse(t, first.String())
			require.Equal(t, first.String(), second.String())
			for _, f := range []*formula.Formula{first, second} {
				f, err := f.WithParams("x", "k")
				require.NoError(t, err)
				got, err := f.At(exact.FromRat(x), exact.FromInt64(2)).Rat(ctx)
				if want == nil {
					require.ErrorAs(t, err, new(*exact.DomainError), s)
				} else {
					require.NoError(t, err, s)
					require.Equal(t, want.RatString(), got.RatString(), s)
				}
				for _, prec := range []uint{30, 200} {
					v, err := f.At(exact.FromBall(exact.BallFromRat(x, prec)), exact.FromInt64(2))(ctx, exact.Arith{Prec: prec})
					switch {
					case errors.Is(err, exact.ErrImprecise):
					case want == nil:
						require.ErrorAs(t, err, new(*exact.DomainError), s)
					default:
						require.NoError(t, err, s)
						require.True(t, v.Ball(prec).ContainsRat(want), s)
					}
				}
			}
		}
	})
}

// No text may cause a panic, and whatever parses must print as text with the same value.
func FuzzFormula(f *testing.F) {
	for _, seed := range []string{
		"def f(n) = if(n < 1, 1, n*f(n - 1)) where integer(n); f(5)", "sum(k = 0..5, (-1)^k*binom(5, k)*pos(2.5 - k, 4))/4!",
		"def c = 2; def f(pi) = pi*pi()*c; sum(c = 1. ..3, f(c)) + .5",
		"-2^-x!", "0x1.8p-3 ** .5", "E(X ~ binomial(3, 1/2), X^2)", "# c\nclaim a: x == x for n in 1..inf where not x > 0 or x != 1",
	} {
		f.Add(seed)
	}
	ctx := exact.WithLimits(context.Background(), exact.Limits{Source: 300, Bits: 4000, Precision: 200, Terms: 200, Recursion: 50})
	f.Fuzz(func(t *testing.T, text string) {
		library := formula.NewLibrary()
		_, errLoad := library.Load(ctx, "fuzz.check", text)
		_, errClaim := library.ParseClaim(ctx, text)
		first, err := library.Parse(ctx, text)
		for _, err := range []error{errLoad, errClaim, err} {
			if placed, ok := errors.AsType[*formula.Error](err); ok {
				require.Contains(t, placed.Excerpt(), "^")
			}
		}
		if err != nil || len(first.Params()) > 0 {
			return
		}
		second := parse(t, first.Standalone())
		require.Equal(t, first.Standalone(), second.Standalone())
		want, errWant := first.At().Decimal(ctx, 10)
		got, errGot := second.At().Decimal(ctx, 10)
		require.Equal(t, errWant == nil, errGot == nil)
		require.Equal(t, want, got)
		_, _ = first.Float(exact.Binary32)(ctx)
		_, _ = first.BigFloat(ctx, 30)
	})
}
