package builtin

import (
	"math"
	"slices"

	"github.com/exactcheck/exactcheck/exact/special"
)

var table = []*Func{
	{Name: "pos", Params: []string{"x", "m"}, Doc: "x^m where x > 0, and otherwise 0.", Eval: pos, IEEE: ieeePos},
	{
		Name: "binom", Params: []string{"n", "k"}, Doc: "n(n-1)…(n-k+1)/k! for any n and integer k; 0 for k < 0.",
		Eval: binom, Stepper: binomStepper, IEEE: ieeeBinom,
	},
	{
		Name: "fact", Params: []string{"n"}, Doc: "n!, for an integer n >= 0.",
		Eval: fact, Stepper: factStepper, IEEE: ieeeFact,
	},
	{Name: "floor", Params: []string{"x"}, Doc: "The largest integer at most x.", Eval: floor, IEEE: ieee1(math.Floor), IEEEExact: true},
	{Name: "ceil", Params: []string{"x"}, Doc: "The least integer at least x.", Eval: ceil, IEEE: ieee1(math.Ceil), IEEEExact: true},
	{Name: "abs", Params: []string{"x"}, Doc: "The absolute value.", Eval: abs, IEEE: ieee1(math.Abs), IEEEExact: true},
	{
		Name: "min", Params: []string{"x", "y"}, Variadic: true, Doc: "The least argument.",
		Eval: extreme(-1), IEEE: slices.Min[[]float64], IEEEExact: true,
	},
	{
		Name: "max", Params: []string{"x", "y"}, Variadic: true, Doc: "The greatest argument.",
		Eval: extreme(1), IEEE: slices.Max[[]float64], IEEEExact: true,
	},
	{Name: "f64", Params: []string{"x"}, Doc: "The nearest float64, exactly.", Eval: toFloat64, IEEE: ieee1(identity), IEEEExact: true},
	{Name: "f32", Params: []string{"x"}, Doc: "The nearest float32, exactly.", Eval: toFloat32, IEEE: ieee1(narrow), IEEEExact: true},
	{Name: "sqrt", Params: []string{"x"}, Doc: "The square root, for x >= 0.", Eval: sqrt, IEEE: ieee1(math.Sqrt), IEEEExact: true},
	unary("cbrt", "The real cube root.", cbrt, math.Cbrt),
	binary("hypot", "x", "y", "sqrt(x^2 + y^2).", hypot, math.Hypot),

	unary("exp", "e^x.", onBall(elementary.Exp), math.Exp),
	unary("expm1", "e^x - 1.", onBall(elementary.Expm1), math.Expm1),
	unary("exp2", "2^x.", exp2, math.Exp2),
	where(unary("log", "The natural logarithm, for x > 0.", onBall(elementary.Log), math.Log), firstPositive),
	where(unary("log1p", "log(1 + x), for x > -1.", onBall(elementary.Log1p), math.Log1p), condition{0, ">", -1}),
	where(unary("log2", "The logarithm to base 2, for x > 0.", onBall(elementary.Log2), math.Log2), firstPositive),
	where(unary("log10", "The logarithm to base 10, for x > 0.", log10, math.Log10), firstPositive),

	{Name: "pi", Doc: "3.14159…", Eval: pi},
	unary("sin", "The sine of x radians.", onBall(elementary.Sin), math.Sin),
	unary("cos", "The cosine of x radians.", onBall(elementary.Cos), math.Cos),
	unary("tan", "The tangent of x radians.", onBall(elementary.Tan), math.Tan),
	where(unary("asin", "The arcsine, for -1 <= x <= 1.", onBall(elementary.Asin), math.Asin), condition{0, ">=", -1}, condition{0, "<=", 1}),
	where(unary("acos", "The arccosine, for -1 <= x <= 1.", onBall(elementary.Acos), math.Acos), condition{0, ">=", -1}, condition{0, "<=", 1}),
	unary("atan", "The arctangent.", onBall(elementary.Atan), math.Atan),
	binary("atan2", "y", "x", "The angle of the point (x, y), above -pi and at most pi.", atan2, math.Atan2),
	unary("sinh", "The hyperbolic sine.", onBall(elementary.Sinh), math.Sinh),
	unary("cosh", "The hyperbolic cosine.", onBall(elementary.Cosh), math.Cosh),
	unary("tanh", "The hyperbolic tangent.", onBall(elementary.Tanh), math.Tanh),
	unary("asinh", "The inverse of sinh.", onBall(elementary.Asinh), math.Asinh),
	where(unary("acosh", "The inverse of cosh, for x >= 1.", onBall(elementary.Acosh), math.Acosh), condition{0, ">=", 1}),
	where(unary("atanh", "The inverse of tanh, for -1 < x < 1.", onBall(elementary.Atanh), math.Atanh), condition{0, ">", -1}, condition{0, "<", 1}),

	unary("gamma", "The gamma function, for x other than 0, -1, -2, ...", offPoles("gamma", gamma), math.Gamma),
	unary("lgamma", "log(abs(gamma(x))).", offPoles("lgamma", onLong(special.LogGamma)), ieeeLogGamma),
	unary("erf", "The error function.", onLong(special.Erf), math.Erf),
	unary("erfc", "1 - erf(x).", onLong(special.Erfc), math.Erfc),
	where(binary("gammap", "a", "x", "The regularized lower incomplete gamma function, for a > 0 and x >= 0.",
		onLong2(special.GammaP), ieeeGammaP), firstPositive, condition{1, ">=", 0}),
	where(binary("gammaq", "a", "x", "1 - gammap(a, x).",
		onLong2(special.GammaQ), ieeeGammaQ), firstPositive, condition{1, ">=", 0}),
	where(binary("gammaq_inv", "a", "q", "The x at which gammaq(a, x) = q, for 0 < q <= 1.",
		gammaQInv, ieeeGammaQInv), firstPositive, condition{1, ">", 0}, condition{1, "<=", 1}),
	where(binary("chisq_cdf", "df", "x", "The chi-square distribution function, for any df > 0; 0 for x <= 0.",
		onLong2(special.ChiSqCDF), ieeeChiSqCDF), firstPositive),
	where(binary("chisq_sf", "df", "x", "1 - chisq_cdf(df, x).",
		onLong2(special.ChiSqSF), ieeeChiSqSF), firstPositive),
	where(binary("chisq_quantile", "df", "p", "The x at which chisq_cdf(df, x) = p, for 0 <= p < 1.",
		chiSqQuantile, ieeeQuantile), firstPositive, condition{1, ">=", 0}, condition{1, "<", 1}),
	where(binary("besselk", "n", "x", "The modified Bessel function of the second kind, for an integer n and x > 0.",
		besselK, ieeeBesselK), condition{1, ">", 0}),
}

var firstPositive = condition{0, ">", 0}

func unary(name, doc string, eval Eval, ieee func(float64) float64) *Func {
	return &Func{Name: name, Params: []string{"x"}, Doc: doc, Eval: eval, IEEE: ieee1(ieee)}
}

func binary(name, x, y, doc string, eval Eval, ieee func(x, y float64) float64) *Func {
	return &Func{Name: name, Params: []string{x, y}, Doc: doc, Eval: eval, IEEE: ieee2(ieee)}
}
