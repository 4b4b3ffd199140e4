package audit_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/verify/audit"
	"github.com/exactcheck/exactcheck/verify/formula"
)

func runFPCore(ctx context.Context, text, ranges string, opts audit.Options) (*audit.Report, error) {
	benchmarks, err := audit.ParseFPCore(ctx, "test.fpcore", text, opts.Format)
	if err != nil {
		return nil, err
	}
	return benchmarks[len(benchmarks)-1].Run(ctx, strings.Fields(ranges), opts)
}

func TestFPCoreMeaning(t *testing.T) {
	for body, want := range map[string]float64{
		"(- x)": -3,
		"(+ -.5 +1e1 3/4 0x1.8p1 (digits 3 -1 2))":                                                 14.75,
		"(let ([x 1] [y x]) (+ x y))":                                                              4,
		"(let* ([x 1] [y x] [x (* 5 y)]) (+ x y))":                                                 6,
		"(let ([unused (sqrt -1)]) x)":                                                             3,
		"(let ([PI 2] [x* 4]) (* PI x*))":                                                          8,
		"(if (< 1 2 x 4) 1 0)":                                                                     1,
		"(if (!= x 1 3) 1 0)":                                                                      0,
		"(if (or (not TRUE) (let ([big (> x 2)]) (and big (== x x 3)))) 1 0)":                      1,
		"(while (< i x) ([i 0 (+ i 1)] [s 0 (+ s i)]) s)":                                          3,
		"(while* (< i x) ([i 0 (+ i 1)] [s 0 (+ s i)]) s)":                                         6,
		"(while (< i 9) ([a 0 b] [b 1 (+ a b)] [i 0 (+ i 1)]) a)":                                  34,
		"(while (< i 2) ([x 7 (+ x y)] [y x y] [i 0 (+ i 1)]) x)":                                  13,
		"(while* (< i 2) ([x 7 (+ x y)] [y x y] [i 0 (+ i 1)]) x)":                                 21,
		"(while (< i x) ([i 0 (+ i 1)] [s 0 (while (< j i) ([j 0 (+ j 1)] [s s (+ s 10)]) s)]) s)": 30,
		"(fma 0x1.0000001p0 0x1.0000001p0 -1)":                                                     0x1p-27 + 0x1p-56,
		"(+ (fmod -7 x) (remainder 8 x) (remainder 5 2))":                                          -1,
		"(+ (round -2.5) (nearbyint 2.5) (nearbyint 3.5) (trunc -1.7))":                            2,
		"(+ (fdim x 1) (fdim 1 x) (copysign x -2) (fmax x 4) (fmin x 4) (fabs -1))":                7,
		"(pow (tgamma 4) 2)":                                                                       36,
		"(cast (! :precision binary64 (twice x)))":                                                 6,
		"E": math.E, "LOG2E": math.Log2E, "LOG10E": math.Log10E, "LN2": math.Ln2, "LN10": math.Ln10, "PI": math.Pi,
		"PI_2": math.Pi / 2, "PI_4": math.Pi / 4, "M_1_PI": 1 / math.Pi, "M_2_PI": 2 / math.Pi,
		"M_2_SQRTPI": 2 / math.SqrtPi, "SQRT2": math.Sqrt2, "SQRT1_2": 1 / math.Sqrt2,
	} {
		r, err := runFPCore(t.Context(), "(FPCore twice (y) (* 2 y)) ; a comment (\n(FPCore (x) "+body+")", "x=3", audit.Options{})
		if assert.NoError(t, err, body) {
			assert.Equal(t, want, r.Worst.Computed, body)
			assert.Equal(t, want, r.Worst.Reference.Approx(), body)
		}
	}
}

func TestNestedChainsOfComparisons(t *testing.T) {
	body := "x"
	for range 60 { // each level maps 3 to 3, and anything else to 0
		body = "(if (< 2 " + body + " 4) x 0)"
	}
	for x, want := range map[string]float64{"x=3": 3, "x=5": 0} {
		r, err := runFPCore(t.Context(), "(FPCore (x) "+body+")", x, audit.Options{})
		require.NoError(t, err)
		assert.Equal(t, want, r.Worst.Computed)
	}
}

func TestFPCorePrecisionPreconditionAndExample(t *testing.T) {
	r, err := runFPCore(t.Context(), `(FPCore (a b c) :precision binary32 :example ([a 1.25] [b 2] [c (/ 1 4)])
		:pre (and (< 1 a b) (>= 2 b) (<= b (* 2 a)) (let ([a 9]) (< 5 a)) (< (fabs c) 0.3))
		(let ([d (* b b)]) (+ c (- d (* a a)))))`, "", audit.Options{Budget: 200})
	require.NoError(t, err)
	assert.Equal(t, exact.Binary32, r.Format)
	assert.Len(t, r.Samples, 200)
	assert.Equal(t, []float64{1.25, 2, 0.25}, r.Samples[0].Inputs)
	for _, s := range r.Samples {
		a, b, c := s.Inputs[0], s.Inputs[1], s.Inputs[2]
		assert.True(t, 1 < a && a < b && b <= 2 && math.Abs(c) < 0.3 && a == float64(float32(a)), s.Inputs)
	}

	r, err = runFPCore(t.Context(), "(FPCore (x)\n :pre (> x 0)\n (let ([e (exp x)]) (/ (- e 1) x)))", "x=-1,1e-9", audit.Options{})
	require.NoError(t, err)
	assert.Equal(t, "(- e 1) at test.fpcore:3:24", r.Blame.Source+" at "+r.Blame.Location)
	assert.ErrorContains(t, r.Outside.Reason, "needs (> x 0), but x = -1")
}

func TestFPCoreAgainstARewrite(t *testing.T) {
	const form = "(FPCore (x) :pre (< 1 x 1e9) (let ([y (+ x 1)]) (- (/ 1 x) (/ 1 y))))"
	r, err := runFPCore(t.Context(), form, "", audit.Options{Budget: 40, Against: parse(t, "1/(abs(x)*(x + 1))")})
	require.NoError(t, err)
	assert.Equal(t, "proved for all real x, within the precondition", string(r.Against.Sameness)+" for "+r.Against.Scope)
	assert.Zero(t, r.Against.Failures)
	assert.NotZero(t, r.Failures)

	r, err = runFPCore(t.Context(), "(FPCore (n y) (* n (+ y y)))", "n=1..3 y=0:1:3", audit.Options{Against: parse(t, "2*n*y")})
	require.NoError(t, err)
	assert.Equal(t, "n=1..3 and all real y from 0 to 1", r.Against.Scope)
	_, err = runFPCore(t.Context(), "(FPCore (y) y)", "y=1:", audit.Options{})
	if placed, ok := errors.AsType[*formula.Error](err); assert.True(t, ok) {
		assert.Contains(t, placed.Excerpt(), "y=1:")
	}
}

func TestFPCoreSkipsNameTheConstruct(t *testing.T) {
	for form, construct := range map[string]string{
		"(x) (array x x)":                     "arrays (array)",
		"((v 3)) 1":                           "arrays (an argument with dimensions)",
		"(x) (! :precision binary32 (+ x 1))": "mixed precision (! :precision binary32)",
		"((! :precision integer n)) n":        "mixed precision (! :precision integer)",
		"(x) :precision binary80 x":           "the precision binary80",
		"(x) :round toZero x":                 "the rounding mode toZero",
		"(x) (for ([i 3]) ([s 0 (+ s i)]) s)": "the operation for",
		"(x) (if (isnan x) 0 1)":              "the operation isnan",
		"(x) (while TRUE ([x x x]) x)":        "a loop that never ends (while TRUE)",
	} {
		_, err := runFPCore(t.Context(), "(FPCore "+form+")", "", audit.Options{})
		if unsupported, ok := errors.AsType[*audit.UnsupportedError](err); assert.True(t, ok, "%s: %v", form, err) {
			assert.Equal(t, construct, unsupported.Construct)
		}
	}
}

var malformedFPCore = map[string]string{
	"; nothing":                          "holds no FPCore",
	"(FPCore (x) (+ x 1)":                "1:1: this bracket is never closed",
	"(FPCore (x) (+ x 1])":               "1:19: this bracket closes nothing",
	`(FPCore (x) :name "a\" x)`:          "never closed",
	"(define x 1)":                       "expected (FPCore",
	"(FPCore)":                           "expected (FPCore",
	"(FPCore (x) :name)":                 "unknown name",
	"(FPCore (x x) x)":                   "a new argument",
	"(FPCore (x) (+ x y))":               `1:18: unknown name "y"`,
	"(FPCore (x) (sin x x))":             "sin does not take 2 operands",
	"(FPCore (x) (let (y) y))":           "binding of let",
	"(FPCore (x) (+ (let ([y 1]) y) y))": "unknown name",
	"(FPCore (x) 1.2.3)":                 "1.2.3",
	"(FPCore (x) :pre (< 2 x 1) x)":      "no point",
	"(FPCore (x) (if (< x) 0 1))":        "< does not take 1 operands",
	"(FPCore fabs () 3) (FPCore (x) :pre (< (fabs) 2) x)": "no point",
	"(FPCore (x) (while (< 0 1) () x))":                   "--max-recursion",
	strings.Repeat("(", 5000):                             "--max-nesting",
}

func TestMalformedFPCore(t *testing.T) {
	for text, message := range malformedFPCore {
		_, err := runFPCore(exact.WithLimits(t.Context(), exact.Limits{Recursion: 500}), text, "", audit.Options{Budget: 8})
		assert.ErrorContains(t, err, message, text)
	}
}

func FuzzFPCore(f *testing.F) {
	for text := range malformedFPCore {
		f.Add(text)
	}
	f.Add(`(FPCore f (x y) :name "a" :pre (let ([z 1]) (< z (fabs x) 2)) :example ([x 1] [y 2]) (while* (< i 3) ([i 0 (+ i 1)] [y y (fma y x 1)]) (! :a b y)))`)
	f.Add(`(FPCore g (a) :precision binary32 (digits 3 -1 2)) (FPCore ((! :a b x)) :pre (!= 0 (if (== x 1 x) 1 2) x) (let* ([y (g x)] [y (pow y 1/2)]) (cast (- y))))`)
	f.Fuzz(func(t *testing.T, text string) {
		ctx := exact.WithLimits(t.Context(), exact.Limits{Recursion: 200, Terms: 2000, Bits: 1 << 12, Precision: 512})
		if r, err := runFPCore(ctx, text, "", audit.Options{Budget: 4}); err == nil {
			assert.Positive(t, r.Points)
		}
	})
}

// TestFPBench holds the counts of docs/fpcore.md, except for the loops that pass a limit.
func TestFPBench(t *testing.T) {
	const suite = "../../../shared/outside/fpcore/*.fpcore"
	files, _ := filepath.Glob(suite)
	if len(files) == 0 {
		t.Skip("the FPBench suite is not at", suite)
	}
	ctx := exact.WithLimits(t.Context(), exact.Limits{Recursion: 20_000, Precision: 1 << 12})
	counts := map[string]int{}
	for _, file := range files {
		text, err := os.ReadFile(file)
		require.NoError(t, err)
		forms := strings.Split(string(text), "(FPCore")[1:]
		benchmarks, err := audit.ParseFPCore(ctx, file, string(text), exact.Binary64)
		require.NoError(t, err)
		require.Len(t, benchmarks, len(forms))
		for i, b := range benchmarks {
			kind, opts := "loop-free: ", audit.Options{Budget: 16, RemedyPoints: 1}
			if strings.Contains(forms[i], "(while") {
				kind, opts.Budget = "loop: ", 2
			}
			_, err := b.Run(ctx, nil, opts)
			if unsupported, ok := errors.AsType[*audit.UnsupportedError](err); ok {
				construct, _, _ := strings.Cut(unsupported.Construct, " (")
				counts[kind+construct]++
			} else if err == nil {
				counts[kind+"audited"]++
			} else if assert.ErrorContains(t, err, "while loop", b.Name()) {
				counts[kind+"unsettled"]++
			}
		}
	}
	assert.Equal(t, map[string]int{
		"loop-free: audited": 114, "loop-free: mixed precision": 1,
		"loop: audited": 10, "loop: unsettled": 3, "loop: arrays": 5, "loop: mixed precision": 2, "loop: a loop that never ends": 1,
	}, counts)
}

func TestExportKeepsTheProgram(t *testing.T) {
	for _, c := range [][3]string{
		{"irwinhall_pdf", "n=25", "x=-1:26:40"},
		{"irwinhall_pdf_spline", "n=5", "x=0:5:9"},
		{"kofn_mvue", "n=12 k=5", "T=9,10.1 x=0:2:6"},
		{"trunc_cond_cdf", "m=6 M=1", "T=2.3,4 t=0:1:5"},
		{"truncexp_quantile", "", "lambda=1e-9,2 A=3 p=0:1:4"},
		{"occupancy", "n=7", "draws=7..12"},
		{"(0.1 + 0.2)*x - 0.1*3 + 1/3 - -x + 30!/x", "", "x=1:2:5"},
		{"def f(t1, y) = t1*y + sum(y = 1..2, y*t1) + y; f(t1 + 1, f(LN2/3, t1))", "", "t1=0.1,7 LN2=0.3"},
		{"min(x, 1, x^2) + abs(x - pi) + prod(k = 1..n, x + k/10) + sum(k = 1..0, k)", "n=3", "x=-2:2:7"},
		{"if(not x > 0 and 1 < 2 or integer(x), x!*0 + 1, gamma(x))", "", "x=0:3:7"},
	} {
		for _, format := range []exact.Format{exact.Binary64, exact.Binary32} {
			text, err := audit.ExportFPCore(t.Context(), parse(t, c[0]), strings.Fields(c[1]), format)
			require.NoError(t, err, c[0])
			opts := audit.Options{Format: format, RemedyPoints: 1}
			want := run(t, c[0], c[1]+" "+c[2], opts)
			got, err := runFPCore(t.Context(), text, strings.Replace(c[2], "LN2", "LN2_1", 1), opts)
			require.NoError(t, err, text)
			require.Len(t, got.Samples, len(want.Samples), text)
			for i, s := range want.Samples {
				assert.InDelta(t, s.BitsLost, got.Samples[i].BitsLost, 1e-8, "%v in %s", s.Inputs, text)
			}
			assert.Equal(t, fmt.Sprint(want.Worst.Computed), fmt.Sprint(got.Worst.Computed), text)
		}
	}
}

func TestExportRenamesWhatFPCoreCannotSpell(t *testing.T) {
	text, err := audit.ExportFPCore(t.Context(), parse(t, "λ*PI"), nil, exact.Binary64)
	require.NoError(t, err)
	assert.Contains(t, text, "(* x_1 PI_3)")

	_, err = audit.ExportFPCore(t.Context(), parse(t, "x"), nil, 7)
	assert.ErrorContains(t, err, "unknown float format")
}

func TestExportRefusals(t *testing.T) {
	for _, c := range [][3]string{
		{"irwinhall_pdf", "", "fixed integers"},
		{"irwinhall_pdf", "n=0", "irwinhall_pdf needs n >= 1"},
		{"irwinhall_pdf", "n=5 y=1", "no variable named y"},
		{"irwinhall_pdf_spline", "n=60", "--max-source"},
		{"sum(k = 1..1e15, x/k)", "", "--max-source"},
		{"def f(x) = if(x < 1, 1, x*f(x - 1)); f(y)", "", "--max-nesting"},
		{"binom(x, 2)", "", "FPCore has no binom"},
		{"integrate(t = 0..x, t)", "", "no integrals"},
	} {
		_, err := audit.ExportFPCore(exact.WithLimits(t.Context(), exact.Limits{Source: 1 << 16, Nesting: 200}), parse(t, c[0]), strings.Fields(c[1]), exact.Binary64)
		assert.ErrorContains(t, err, c[2], c[0])
	}
}
