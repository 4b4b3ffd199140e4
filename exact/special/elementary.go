package special

import "github.com/exactcheck/exactcheck/exact"

// Pi returns π.
func Pi(prec uint) exact.Ball { return unstopped.Pi(prec) }

// Exp returns e^x.
func Exp(x exact.Ball, prec uint) exact.Ball { return unstopped.Exp(x, prec) }

// Expm1 returns e^x - 1.
func Expm1(x exact.Ball, prec uint) exact.Ball { return unstopped.Expm1(x, prec) }

// Exp2 returns 2^x.
func Exp2(x exact.Ball, prec uint) exact.Ball { return unstopped.Exp2(x, prec) }

// Log returns the natural logarithm of x > 0.
func Log(x exact.Ball, prec uint) exact.Ball { return unstopped.Log(x, prec) }

// Log1p returns log(1 + x) for x > -1.
func Log1p(x exact.Ball, prec uint) exact.Ball { return unstopped.Log1p(x, prec) }

// Log2 returns the logarithm of x > 0 to base 2.
func Log2(x exact.Ball, prec uint) exact.Ball { return unstopped.Log2(x, prec) }

// Log10 returns the logarithm of x > 0 to base 10.
func Log10(x exact.Ball, prec uint) exact.Ball { return unstopped.Log10(x, prec) }

// Pow returns x^y for x > 0. It also takes any x if y is exactly an integer
// below 2^62, and x ≥ 0 if y > 0.
func Pow(x, y exact.Ball, prec uint) exact.Ball { return unstopped.Pow(x, y, prec) }

// Cbrt returns the real cube root of x.
func Cbrt(x exact.Ball, prec uint) exact.Ball { return unstopped.Cbrt(x, prec) }

// Sin returns the sine of x.
func Sin(x exact.Ball, prec uint) exact.Ball { return unstopped.Sin(x, prec) }

// Cos returns the cosine of x.
func Cos(x exact.Ball, prec uint) exact.Ball { return unstopped.Cos(x, prec) }

// Tan returns the tangent of x.
func Tan(x exact.Ball, prec uint) exact.Ball { return unstopped.Tan(x, prec) }

// SinCos returns the sine and cosine of x, for the price of one.
func SinCos(x exact.Ball, prec uint) (sin, cos exact.Ball) { return unstopped.SinCos(x, prec) }

// Atan returns the arctangent of x.
func Atan(x exact.Ball, prec uint) exact.Ball { return unstopped.Atan(x, prec) }

// Atan2 returns the angle of the point (x, y), in (-π, π]. It is indeterminate
// if the point may be the origin.
func Atan2(y, x exact.Ball, prec uint) exact.Ball { return unstopped.Atan2(y, x, prec) }

// Asin returns the arcsine of x, for |x| ≤ 1.
func Asin(x exact.Ball, prec uint) exact.Ball { return unstopped.Asin(x, prec) }

// Acos returns the arccosine of x, for |x| ≤ 1.
func Acos(x exact.Ball, prec uint) exact.Ball { return unstopped.Acos(x, prec) }

// Sinh returns the hyperbolic sine of x.
func Sinh(x exact.Ball, prec uint) exact.Ball { return unstopped.Sinh(x, prec) }

// Cosh returns the hyperbolic cosine of x.
func Cosh(x exact.Ball, prec uint) exact.Ball { return unstopped.Cosh(x, prec) }

// Tanh returns the hyperbolic tangent of x.
func Tanh(x exact.Ball, prec uint) exact.Ball { return unstopped.Tanh(x, prec) }

// Asinh returns the inverse hyperbolic sine of x.
func Asinh(x exact.Ball, prec uint) exact.Ball { return unstopped.Asinh(x, prec) }

// Acosh returns the inverse hyperbolic cosine of x ≥ 1.
func Acosh(x exact.Ball, prec uint) exact.Ball { return unstopped.Acosh(x, prec) }

// Atanh returns the inverse hyperbolic tangent of x, for |x| < 1.
func Atanh(x exact.Ball, prec uint) exact.Ball { return unstopped.Atanh(x, prec) }
