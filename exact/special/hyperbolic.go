package special

import "github.com/exactcheck/exactcheck/exact"

// odd computes an odd increasing function from f, which takes narrow positive balls.
func odd(x exact.Ball, prec uint, f func(x exact.Ball, w uint) exact.Ball) exact.Ball {
	switch {
	case !x.IsFinite() || isZero(x):
		return x
	case !narrow(x) || x.Accuracy() < narrowBits:
		lo, hi := ends(x, prec)
		y := hull(odd(lo, prec, f), odd(hi, prec, f), prec)
		if y.Overflowed() && x.ContainsZero() {
			return exact.Indeterminate()
		}
		return y
	case negative(x):
		return f(x.Neg(), width(prec)).Neg().Round(prec)
	}
	return f(x, width(prec)).Round(prec)
}

// Sinh is like the function [Sinh].
func (s Stoppable) Sinh(x exact.Ball, prec uint) exact.Ball {
	return odd(x, prec, func(x exact.Ball, w uint) exact.Ball {
		u := s.Expm1(x, w)
		return u.Add(u.Div(u.Add(one, w), w), w).Ldexp(-1)
	})
}

// Cosh is like the function [Cosh].
func (s Stoppable) Cosh(x exact.Ball, prec uint) exact.Ball {
	if x.IsFinite() && !narrow(x) {
		y := monotone(s.Cosh, x, prec)
		if x.ContainsZero() {
			y = hull(y, one, prec)
		}
		return y
	}
	e := s.Exp(x.Abs(), prec+guard)
	return e.Add(one.Div(e, prec+guard), prec).Ldexp(-1)
}

// Tanh is like the function [Tanh].
func (s Stoppable) Tanh(x exact.Ball, prec uint) exact.Ball {
	return odd(x, prec, func(x exact.Ball, w uint) exact.Ball {
		if x.Magnitude() > 60 {
			return one.Widen(powerOfTwo(-exact.MaxExp))
		}
		u := s.Expm1(x.Ldexp(1).Neg(), w)
		return u.Neg().Div(u.Add(two, w), w)
	})
}

// Asinh is like the function [Asinh].
func (s Stoppable) Asinh(x exact.Ball, prec uint) exact.Ball {
	return odd(x, prec, func(x exact.Ball, w uint) exact.Ball {
		// x + √(1 + x²) - 1 = x + x²/(1 + √(1 + x²)).
		return s.Log1p(x.Add(x.Mul(x.Div(Hypot(x, one, w).Add(one, w), w), w), w), w)
	})
}

// Acosh is like the function [Acosh].
func (s Stoppable) Acosh(x exact.Ball, prec uint) exact.Ball {
	w := width(prec)
	d := x.Sub(one, w)
	switch {
	case !x.IsFinite():
		return x
	case x.Lower().Less(one):
		return exact.Indeterminate()
	case d.Accuracy() < narrowBits:
		return monotone(s.Acosh, x, prec)
	}
	return s.Log1p(d.Add(d.Sqrt(w).Mul(x.Add(one, w).Sqrt(w), w), w), prec)
}

// Atanh is like the function [Atanh].
func (s Stoppable) Atanh(x exact.Ball, prec uint) exact.Ball {
	return odd(x, prec, func(x exact.Ball, w uint) exact.Ball {
		if !x.Less(one) {
			return exact.Indeterminate()
		}
		return s.Log1p(x.Ldexp(1).Div(one.Sub(x, w), w), w).Ldexp(-1)
	})
}
