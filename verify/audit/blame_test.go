package audit_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcheck/exactcheck/verify/audit"
)

func TestBlame(t *testing.T) {
	for _, c := range []struct {
		text, ranges string
		cause        audit.Cause
		source       string
	}{
		{"(1 - cos(x))/x^2", "x=1e-9", audit.Cancellation, "1 - cos(x)"},
		{"(1 - cos(x))/x^2", "x=1e-200", audit.Cancellation, "1 - cos(x)"},
		{"1/(1 - cos(x))", "x=1e-9", audit.Cancellation, "1 - cos(x)"},
		{"sqrt(x + 1) - sqrt(x)", "x=1e15", audit.Cancellation, "sqrt(x + 1) - sqrt(x)"},
		{"(-b + sqrt(b^2 - 4*a*c))/(2*a)", "a=1 b=1e8 c=1", audit.Cancellation, "-b + sqrt(b^2 - 4*a*c)"},
		// The larger local error is in a term that does not matter.
		{"1e-30*(1 - cos(x)) + (exp(y) - 1)/y", "x=1e-9 y=1e-7", audit.Cancellation, "exp(y) - 1"},
		{"exp(-1000*x) + (exp(y) - 1)/y", "x=1 y=1e-7", audit.Cancellation, "exp(y) - 1"},
		{"irwinhall_pdf(50, x)", "x=38", audit.Cancellation, "sum(k = 0..n, (-1)^k * binom(n, k) * pos(x - k, n - 1))"},
		{"sum(k = 0..120, (-x)^k/k!)", "x=20", audit.Cancellation, "sum(k = 0..120, (-x)^k/k!)"},
		{"sum(k = 1..9, sqrt(x + k) - sqrt(x))", "x=1e14", audit.Cancellation, "sqrt(x + k) - sqrt(x)"},
		{"prod(k = 1..9, exp(k*x) - 1)", "x=1e-12", audit.Cancellation, "exp(k*x) - 1"},
		{"def f(n, x) = if(n == 0, exp(x) - 1, 2*f(n - 1, x)); f(5, x)", "x=1e-12", audit.Cancellation, "exp(x) - 1"},
		{"sqrt(x^2 + 1)", "x=1e200", audit.Overflow, "x^2"},
		{"50^n/n!", "n=175", audit.Overflow, "n!"},
		{"log(exp(x))", "x=800", audit.Overflow, "exp(x)"},
		{"sum(k = 1..4, x)/8", "x=1e308", audit.Overflow, "sum(k = 1..4, x)"},
		{"prod(k = 1..200, k)/x^2", "x=1e100", audit.Overflow, "prod(k = 1..200, k)"},
		{"1e400*x", "x=1e-300", audit.Overflow, "1e400"},
		{"irwinhall_pdf(200, x)", "x=100.5", audit.Overflow, "pos(x - k, n - 1)"},
		{"sqrt(x^2)", "x=1e-200", audit.Underflow, "x^2"},
		{"log(exp(-x))", "x=800", audit.Underflow, "exp(-x)"},
		{"exp(-x)*1e300", "x=735", audit.Underflow, "exp(-x)"},
		// The first underflow costs 17 bits, and the second 50.
		{"exp(-x)*1e-10*1e300", "x=720", audit.Underflow, "exp(-x)*1e-10"},
		{"sum(k = 1..5, exp(-x - k))*1e300", "x=760", audit.Underflow, "exp(-x - k)"},
		{"log(1 + x)", "x=1e-12", audit.Amplification, "log(1 + x)"},
		{"(1 + 1/n)^n", "n=1e12", audit.Amplification, "(1 + 1/n)^n"},
		{"if(x + 1 > 1, 1, 2)", "x=1e-20", audit.Branch, "x + 1 > 1"},
		{"sum(k = 1..floor(10*x), k)", "x=0.3", audit.Branch, "floor(10*x)"},
		{"sum(k = 1..10000, x)", "x=0.1", audit.Rounding, "sum(k = 1..10000, x)"},
	} {
		r := run(t, c.text, c.ranges, audit.Options{MaxULPs: big.NewRat(100, 1)})
		if assert.Equal(t, int64(1), r.Failures, c.text) && assert.NotNil(t, r.Blame, c.text) {
			assert.Equal(t, string(c.cause)+": "+c.source, string(r.Blame.Cause)+": "+r.Blame.Source, c.text)
		}
	}
	assert.Nil(t, run(t, "(1 - cos(x))/x^2", "x=1e-200", audit.Options{}).Blame.LocalULPs)
	assert.Nil(t, run(t, "2*x + 1", "x=3", audit.Options{}).Blame)
}

func TestBlameReachesThroughDefinitionsAndSums(t *testing.T) {
	b := run(t, "def g(t) = 3*(exp(t) - 1); sum(i = 1..2, sum(k = 1..4, if(i*k == 6, g(x), 0)))", "x=2^-60", audit.Options{}).Blame
	assert.Equal(t, "1:15", b.Location)
	assert.Equal(t, "g", b.Definition)
	assert.Equal(t, []string{"i = 2", "k = 3"}, b.Indexes)
	assert.Equal(t, "    def g(t) = 3*(exp(t) - 1)\n                  ^^^^^^^^^^", b.Excerpt())
	// The rounded operands are 1 and 1, and the true result is just above 2^-60.
	assert.InEpsilon(t, 0x1p52, number(t, b.LocalULPs), 1e-8)
}

func TestCulpritsAcrossTheGrid(t *testing.T) {
	r := run(t, "sqrt(x^2)", "x=1e-200,1e-190,1e-180,1,1e200", audit.Options{})
	require.Len(t, r.Culprits, 2)
	assert.Equal(t, audit.Overflow, r.Blame.Cause)
	assert.Equal(t, audit.Underflow, r.Culprits[0].Cause)
	assert.Equal(t, []int64{3, 1}, []int64{r.Culprits[0].Points, r.Culprits[1].Points})
}

func TestConditionNumbers(t *testing.T) {
	for _, c := range []struct {
		text, x string
		want    float64
	}{
		{"x^7", "3", 7},
		{"exp(x)", "-200", 200},
		{"log(x)", "1+2^-20", 1 / math.Log1p(0x1p-20)},
		{"sin(x)", "3", math.Abs(3 / math.Tan(3))},
		{"sin(x)", "2^300", 0x1p300 / math.Abs(math.Tan(0x1p300))},
		{"gamma(x)", "1", 0.5772156649015329},
		{"max(x, x^3)", "1", 3},
		{"sqrt(1 - x) + x", "0.75", 0},
		{"x - 1", "1", math.Inf(1)},
		{"sqrt(x - 1) + 1", "1", math.Inf(1)},
		{"floor(x)", "2", math.Inf(1)},
		{"floor(x)", "2.5", 0},
	} {
		condition := run(t, c.text, "x="+c.x, audit.Options{}).Condition
		assert.InDelta(t, c.want, number(t, condition.Total), max(1e-9, min(c.want, math.MaxFloat64)*1e-8), c.text)
	}
	assert.Nil(t, run(t, "sin(1e600*x)", "x=1", audit.Options{}).Condition.Total, "huge, but not infinite")
	inputs := run(t, "irwinhall_pdf", "n=5 x=0.5", audit.Options{}).Condition.Inputs
	require.Len(t, inputs, 1, "n cannot vary")
	assert.InEpsilon(t, 4, number(t, &inputs[0].Number), 1e-9)

	// The terms of e^-x add up to e^x in size.
	assert.InEpsilon(t, math.Exp(40), number(t, run(t, "sum(k = 0..150, (-x)^k/k!)", "x=20", audit.Options{}).Condition.Sum), 1e-8)
}

func TestUnstableOrIllConditioned(t *testing.T) {
	for _, c := range []struct {
		text, ranges  string
		unstable, ill bool
	}{
		{"(exp(x) - 1)/x", "x=1e-12", true, false},
		{"irwinhall_pdf", "n=50 x=38", true, false},
		{"x^2 - 2", "x=sqrt(2)", false, true},
		{"sin(3*x)", "x=1e15+0.125", false, true},
		{"sin(pi*x)", "x=1", false, true},
		{"floor(10*x)", "x=0.3", false, true},
		{"log(x)", "x=1+2^-40", false, false},
		{"sin(2*pi*x + 1)", "x=2^60", false, true},
		// These do not change with x at all.
		{"cosh(x)^2 - sinh(x)^2", "x=360", true, false},
		{"sin(x)^2 + cos(x)^2 - 1", "x=0.07007007007007007", true, false},
		// The condition number is 2, though the value is beyond the format.
		{"x^3/x - x^2/2", "x=1e200", true, false},
		// It is infinite, but the last place of x is worth only 2^-26.
		{"sqrt(x - 1)/16 + ((1 + 1e17) - 1e17)", "x=1", true, false},
		{"1/(x - 1e-400)", "x=0", true, false},
	} {
		condition := run(t, c.text, c.ranges, audit.Options{MaxULPs: big.NewRat(100, 1)}).Condition
		assert.Equal(t, []bool{c.unstable, c.ill}, []bool{condition.Unstable, condition.IllConditioned}, c.text)
	}
}
