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
	{Name: "exp", Params: []string{"x"}, Doc: "e^x.", Eval: onBall(special.Exp), IEEE: ieee1(math.Exp)},
	{Name: "expm1", Params: []string{"x"}, Doc: "e^x - 1.", Eval: onBall(special.Expm1), IEEE: ieee1(math.Expm1)},
	{Name: "log", Params: []string{"x"}, Doc: "The natural logarithm.", Eval: above("log", 0, onBall(special.Log)), IEEE: ieee1(math.Log)},
	{Name: "log1p", Params: []string{"x"}, Doc: "log(1 + x).", Eval: above("log1p", -1, onBall(special.Log1p)), IEEE: ieee1(math.Log1p)},
	{Name: "gammap", Params: []string{"a", "x"}, Doc: "The regularized lower incomplete gamma function.", Eval: gammaP},
}

func ieee1(f func(float64) float64) func([]float64) float64 {
	return func(args []float64) float64 { return f(args[0]) }
}
