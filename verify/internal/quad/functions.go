package quad

import (
	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/verify/internal/ast"
	"github.com/exactcheck/exactcheck/verify/internal/builtin"
	"github.com/exactcheck/exactcheck/verify/internal/quad/internal/shape"
)

// ruleSource tells the walker about built-in functions, in terms of simpler ones.
//
//	f_is     equals f
//	f_slope  is the derivative of f in its last argument
//	f_far    equals f for some s in [0, 1], and is used where x is unbounded
//	f_near   likewise, where x tends to 0
//
// The bounds are erfc x ≤ exp(-x²); Stirling's series; Γ(a, x) ≤ x^(a-1) e^-x ·
// x/(x - a) for x > a; γ(a, x) ≤ x^a/a; -1/8 ≤ log Γ(1+x) ≤ 0 for x ≤ 1; and, from
// K_n(x) = ∫ exp(-x cosh t) cosh nt dt, K_n(x) ≤ √(π/2x) exp(n²/2x - x) and, for
// n ≥ 1, K_n(x) ≤ (n-1)! (2/x)^n / 2.
const ruleSource = `
def sqrt_is(x) = x^(1/2)
def cbrt_is(x) = if(x < 0, -abs(x)^(1/3), abs(x)^(1/3))
def hypot_is(x, y) = sqrt(x^2 + y^2)
def ceil_is(x) = -floor(-x)
def expm1_is(x) = exp(x) - 1
def exp2_is(x) = 2^x
def log1p_is(x) = log(1 + x)
def log2_is(x) = log(x) / log(2)
def log10_is(x) = log(x) / log(10)
def tan_is(x) = sin(x) / cos(x)
def asin_is(x) = 2 * atan(x / (1 + sqrt((1 - x) * (1 + x))))
def acos_is(x) = if(x > -1/2, 2 * atan(sqrt((1 - x) / (1 + x))), pi - 2 * atan(sqrt((1 + x) / (1 - x))))
def atan2_is(y, x) = if(x > 0, atan(y/x), if(y > 0, pi/2 - atan(x/y), if(y < 0, -pi/2 - atan(x/y), pi + 0/x)))
def sinh_is(x) = (exp(x) - exp(-x)) / 2
def cosh_is(x) = (exp(x) + exp(-x)) / 2
def tanh_is(x) = if(x < 0, 2 / (1 + exp(-2*x)) - 1, 1 - 2 / (1 + exp(2*x)))
def asinh_is(x) = if(x < 0, -log(hypot(1, x) + abs(x)), log(hypot(1, x) + abs(x)))
def acosh_is(x) = log(x + sqrt(x - 1) * sqrt(x + 1))
def atanh_is(x) = (log(1 + x) - log(1 - x)) / 2
def fact_is(n) = exp(lgamma(n + 1)) where integer(n), n >= 0
def gamma_is(x) = if(x > 0, exp(lgamma(x)), pi / sin(pi*x) / exp(lgamma(1 - x)))
def chisq_cdf_is(df, x) = gammap(df/2, max(x, 0)/2)
def chisq_sf_is(df, x) = gammaq(df/2, max(x, 0)/2)

def atan_slope(x) = 1 / (1 + x^2)
def erf_slope(x) = 2 / sqrt(pi) * exp(-x^2)
def erfc_slope(x) = -erf_slope(x)
def gammap_slope(a, x) = x^(a - 1) * exp(-x) / gamma(a)
def gammaq_slope(a, x) = -gammap_slope(a, x)

def erf_far(x, s) = if(x > 0, 1 - s * exp(-x^2), s * exp(-x^2) - 1)
def erfc_far(x, s) = 1 - erf_far(x, s)
def lgamma_far(x, s) = (x - 1/2) * log(x) - x + log(2*pi)/2 + s/(12*x)
def gammaq_far(a, x, s) = 2*s * gammap_slope(a, x) where x > 2*a
def gammap_far(a, x, s) = 1 - gammaq_far(a, x, s)
def besselk_far(n, x, s) = s * sqrt(pi/(2*x)) * exp(n^2/(2*x) - x)

def lgamma_near(x, s) = -log(x) - s/8 where x <= 1
def gammap_near(a, x, s) = s * x^a / gamma(a + 1)
def gammaq_near(a, x, s) = 1 - gammap_near(a, x, s)
def besselk_near(n, x, s) = if(n == 0, besselk_far(0, x, s), s * (abs(n) - 1)! * (2/x)^abs(n) / 2)

def binom_gamma(n, k) = exp(lgamma(n + 1) - lgamma(k + 1) - lgamma(n - k + 1)) where integer(k), k >= 0, n > k - 1
def binom_power(n, k, s) = (2*s - 1) * (abs(n) + k)^k / k!
def binom_row(n, k, s) = s * 2^n where integer(n), n >= 0, integer(k)
`

// The cost of a function at a point, in multiplications.
const elementaryCost, specialCost = 15, 600

func (w *walker) function(f *builtin.Func, args []value) (value, error) {
	if values, ok := constants(args...); ok {
		return w.result(f.Eval(w.ctx, w.Arith.Arith, values))
	}
	if w.depth == 0 {
		w.cost += elementaryCost
	}
	w.meter.spend(8*elementaryCost, w.Prec)
	switch x := args[0]; f.Name {
	case "exp":
		return w.entire(w.Exp, x), nil
	case "sin":
		return w.entire(w.Sin, x), nil
	case "cos":
		return w.entire(w.Cos, x), nil
	case "log":
		return w.unary(w.Log, x)
	case "abs":
		v := w.max(x, w.neg(x))
		v.real = v.real.Clamp(shape.HalfLine)
		return v, nil
	case "max":
		for _, y := range args[1:] {
			x = w.max(x, y)
		}
		return x, nil
	case "min":
		for _, y := range args[1:] {
			x = w.neg(w.max(w.neg(x), w.neg(y)))
		}
		return x, nil
	case "pos":
		return w.pos(x, args[1])
	case "floor":
		return w.floor(x), nil
	case "binom":
		return w.binom(x, args[1])
	}
	if rule := rules()[f.Name+"_is"]; rule != nil {
		return w.call(rule, args)
	}
	return w.special(f, args)
}

func (w *walker) max(x, y value) value {
	difference := w.sub(x, y)
	switch lo, hi := w.signs(difference); {
	case lo >= 0:
		return x
	case hi <= 0:
		return y
	}
	w.kink(difference)
	v := w.either(x, y)
	v.real = v.real.Clamp(x.real.Box.Re.Max(y.real.Box.Re))
	return v
}

func (w *walker) pos(x, m value) (value, error) {
	lo, hi := w.signs(x)
	least, _ := w.signs(m)
	switch {
	case hi <= 0:
		return w.whole(0), nil
	case lo > 0 || lo == 0 && least > 0:
		return w.pow(x, m)
	}
	w.kink(x)
	v, err := w.pow(w.max(x, w.whole(0)), m)
	return w.either(v, w.whole(0)), err
}

func (w *walker) floor(x value) value {
	if x.integer {
		return x
	}
	if n := exact.FromBall(x.real.Box.Re.Ball(w.Prec).Mid()).Floor(); n.IsRational() {
		rest := w.sub(x, w.known(n))
		if w.compare(rest, ast.Ge) == yes && w.compare(w.sub(rest, w.whole(1)), ast.Lt) == yes {
			return w.known(n)
		}
	}
	w.kink(x)
	lo, hi := exact.FromBall(x.real.Box.Re.Lo).Floor(), exact.FromBall(x.real.Box.Re.Hi).Floor()
	v := w.sub(x, within(shape.Unit)).withInteger(true)
	v.real = v.real.Clamp(shape.Interval{Lo: lo.Ball(w.Prec).Lower(), Hi: hi.Ball(w.Prec).Upper()})
	return v
}

// maxFactors is the largest k for which binom(n, k) is taken as a polynomial in n.
const maxFactors = 64

func (w *walker) binom(n, k value) (v value, err error) {
	if lo, _ := w.signs(n); n.integer && lo >= 0 {
		rest := w.sub(n, k)
		if _, fixed := rest.int64(); fixed {
			k = rest
		}
	}
	count, fixed := k.int64()
	switch {
	case fixed && count < 0:
		return w.whole(0), nil
	case fixed && count <= maxFactors:
		v = w.whole(1)
		for i := range count {
			v = w.mul(v, w.mul(w.sub(n, w.whole(i)), w.known(w.Div(exact.FromInt64(1), exact.FromInt64(i+1)))))
		}
		return v.withInteger(n.integer), nil
	case n.real.Box.Bounded() && k.real.Box.Bounded():
		if v, err = w.call(rules()["binom_gamma"], []value{n, k}); err == nil {
			return v.withInteger(n.integer), nil
		}
	}
	w.kink(w.add(n, k))
	rule := "binom_row"
	if fixed {
		rule = "binom_power"
	}
	v, err = w.call(rules()[rule], []value{n, k, within(shape.Unit)})
	return v.withInteger(n.integer), err
}

// limits holds, for each special function that is monotone in its last argument,
// bounds on its values.
var limits = map[string][2]int64{"atan": {-2, 2}, "erf": {-1, 1}, "erfc": {0, 2}, "gammap": {0, 1}, "gammaq": {0, 1}}

// special encloses any built-in function, from its values on balls. It is
// analytic if only its last argument varies, and there is a rule for that.
func (w *walker) special(f *builtin.Func, args []value) (value, error) {
	last := len(args) - 1
	x := args[last]
	v := value{live: anyLive(args)}
	params, fixed := constants(args[:last]...)
	if anyLive(args[:last]) || v.live && !continues(f) {
		w.foreign = f.Name
	}
	values, err := w.values(f, args)
	if err != nil {
		return v, err
	}
	v.real = shape.Within(shape.Box{Re: values})
	rule := rules()[f.Name+"_far"]
	if x.real.Box.Bounded() {
		if rule = nil; x.real.Vanishes() {
			rule = rules()[f.Name+"_near"]
		}
	}
	if rule != nil && x.real.Varies() {
		if s, ok := w.aside(false, rule, append(args[:last+1:last+1], within(shape.Unit))); ok {
			v.real = s.real.Clamp(values)
		}
	} else if fixed {
		v.real, _ = w.Expand(x.real, v.real.Box, w.at(f, params), w.slope(f, args[:last]))
	}
	switch {
	case !v.live:
	case !fixed || !continues(f):
		w.kink(v)
	case w.analytic:
		v.complex, w.analytic = w.continuation(f, args[:last], params, x)
	}
	return v, nil
}

func continues(f *builtin.Func) bool {
	return rules()[f.Name+"_slope"] != nil || f.Name == "lgamma" || f.Name == "besselk"
}

// aside calls a rule without disturbing what the walker knows of the integrand.
func (w *walker) aside(analytic bool, rule *ast.Def, args []value) (value, bool) {
	other := *w
	other.analytic = analytic
	v, err := other.call(rule, args)
	return v, err == nil && other.analytic == analytic
}

// at returns f as a function of its last argument, indeterminate where it fails.
func (w *walker) at(f *builtin.Func, params []exact.Value) func(exact.Value) exact.Value {
	return func(x exact.Value) exact.Value {
		w.meter.spend(specialCost, w.Prec)
		if x.IsFinite() {
			if y, err := f.Eval(w.ctx, w.Arith.Arith, append(params[:len(params):len(params)], x)); err == nil {
				return y
			}
		}
		return exact.FromBall(exact.Indeterminate())
	}
}

// values encloses f for real arguments, if they are in its domain.
func (w *walker) values(f *builtin.Func, args []value) (shape.Interval, error) {
	if w.depth == 0 && f.Name != "atan" {
		w.cost += specialCost
	}
	last := len(args) - 1
	x := args[last].real.Box.Re
	params := make([]exact.Value, last)
	for i, arg := range args[:last] {
		params[i] = exact.FromBall(arg.real.Box.Re.Ball(w.Prec))
		if c, ok := arg.constant(); ok {
			params[i] = c
		}
	}
	z := shape.Around(exact.Indeterminate())
	enclose := func(b exact.Ball) shape.Interval {
		for _, p := range params {
			if !p.IsFinite() {
				return z
			}
		}
		return shape.Around(w.at(f, params)(exact.FromBall(b)).Ball(w.Prec))
	}
	sign, _ := w.signs(args[last])
	first, _ := w.signs(args[0])
	bounds, monotone := limits[f.Name]
	switch {
	case monotone && (last == 0 || first > 0 && sign >= 0):
		z = shape.Interval{Lo: exact.BallFromInt64(bounds[0]), Hi: exact.BallFromInt64(bounds[1])}
		if f.Name == "erfc" || f.Name == "gammaq" {
			x.Lo, x.Hi = x.Hi, x.Lo
		}
		return z.Meet(shape.Interval{Lo: enclose(x.Lo).Lo, Hi: enclose(x.Hi).Hi}), nil
	case f.Name == "besselk" && sign > 0 && args[0].integer:
		return shape.HalfLine.Meet(shape.Interval{Lo: enclose(x.Hi).Lo, Hi: enclose(x.Lo).Hi}), nil
	case f.Name == "lgamma" && sign > 0:
		// It is convex, and falls until 1 and rises from 2, with values above -1/8.
		a, b := enclose(x.Lo), enclose(x.Hi)
		z = shape.Interval{Lo: exact.BallFromInt64(-1).Ldexp(-3), Hi: a.Max(b).Hi}
		if exact.BallFromInt64(2).Less(x.Lo) {
			z.Lo = a.Lo
		} else if x.Hi.Less(exact.BallFromInt64(1)) {
			z.Lo = b.Lo
		}
		return z, nil
	}
	if z = enclose(x.Ball(w.Prec)); !z.Bounded() {
		return z, errNoBound
	}
	return z, nil
}

// slope returns what encloses the derivative of f on a box, and says whether f is analytic there.
func (w *walker) slope(f *builtin.Func, params []value) func(shape.Box) (shape.Box, bool) {
	return func(z shape.Box) (shape.Box, bool) {
		if f.Name == "lgamma" {
			// By Binet's integral, ψ(z) is within 1/Re z of log z.
			log, ok := w.Log(shape.Within(z))
			return w.Add(log, shape.Within(shape.Disc(exact.BallFromInt64(1).Div(z.Re.Lo, 32), z.IsReal()))).Box, ok
		}
		rule := rules()[f.Name+"_slope"]
		if rule == nil {
			return z, false
		}
		x := value{real: shape.Within(shape.Box{Re: z.Re}), live: !z.IsReal(), complex: shape.Within(z)}
		d, ok := w.aside(true, rule, append(params[:len(params):len(params)], x))
		if d.live {
			return d.complex.Box, ok
		}
		return d.real.Box, ok
	}
}

// continuation encloses f at the complex values of x. They lie in a box that
// meets the real line, at c say, so f(z) is in f(c) + f'·(z - c).
func (w *walker) continuation(f *builtin.Func, args []value, params []exact.Value, x value) (shape.Shape, bool) {
	z := x.complex.Box
	if f.Name == "besselk" {
		// Its integral shows that |K(z)| ≤ K(Re z) for Re z > 0.
		bound := w.at(f, params)(exact.FromBall(z.Re.Lo)).Ball(w.Prec)
		return shape.Within(shape.Disc(bound, false)), bound.IsFinite()
	}
	c := exact.FromBall(z.Re.Ball(w.Prec).Mid())
	d, ok := w.slope(f, args)(z.WithRealAxis())
	y := w.at(f, params)(c)
	if !ok || !y.IsFinite() {
		return x.complex, false
	}
	box := w.Add(w.Constant(y), w.Mul(shape.Within(d), w.Add(shape.Within(z), w.Constant(c.Neg())))).Box
	s, _ := w.Expand(x.complex, box, w.at(f, params), w.slope(f, args))
	return s, true
}
