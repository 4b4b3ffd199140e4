package form

import (
	"context"
	"errors"
	"fmt"
	"maps"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/verify/internal/builtin"
)

// quick is the arithmetic of a first look at a constant.
var quick = exact.Arith{Prec: 128, ExactBits: 1 << 14}

// ErrNoValue reports an atom that no built-in function computes.
var ErrNoValue = errors.New("the closed form has no numerical method")

// Value encloses e, which has no guards, given the values of its symbols.
func (e Expr) Value(ctx context.Context, a exact.Arith, at map[*Atom]exact.Value) (exact.Value, error) {
	v := valuer{ctx, a, map[*Atom]exact.Value{}}
	maps.Copy(v.known, at)
	return v.expr(e)
}

// ConstSign returns the signs that e can have, by enclosing it. e has no guards and no symbols.
func (r *Ring) ConstSign(e Expr) Signs {
	const maxBits = 1 << 16 // long numbers can cancel far
	for _, prec := range []uint{128, uint(min(2048+4*e.Bits(), maxBits))} {
		r.Spend(len(e) * int(prec) / 8)
		if v, err := e.Value(r.ctx, exact.Arith{Prec: prec, ExactBits: 1 << 14}, nil); err == nil {
			if sign, known := v.Sign(); known {
				return SignOf(sign)
			}
		}
	}
	return Any
}

type valuer struct {
	ctx   context.Context
	arith exact.Arith
	known map[*Atom]exact.Value
}

func (v *valuer) expr(e Expr) (sum exact.Value, err error) {
	for _, t := range e {
		product := exact.FromRat(t.Coef.Rat())
		var exponent exact.Value
		for _, f := range t.Factors {
			x, err := v.atom(f.Atom)
			if err != nil {
				return x, err
			}
			power := exact.FromRat(f.Exp.Rat())
			if f.Atom.Kind == Exp {
				exponent = v.arith.Add(exponent, v.arith.Mul(x, power))
				continue
			}
			if x, err = v.call(builtin.Power, x, power); err != nil {
				return x, err
			}
			product = v.arith.Mul(product, x)
		}
		growth, err := v.call(builtin.Lookup("exp"), exponent)
		if err != nil {
			return growth, err
		}
		sum = v.arith.Add(sum, v.arith.Mul(product, growth))
	}
	return sum, v.ctx.Err()
}

// atom returns the value of a, or its logarithm if it is an exponential.
func (v *valuer) atom(a *Atom) (x exact.Value, err error) {
	if x, ok := v.known[a]; ok {
		return x, nil
	}
	args := make([]exact.Value, len(a.Args))
	for i, arg := range a.Args {
		if args[i], err = v.expr(arg); err != nil {
			return x, err
		}
	}
	switch {
	case a.Kind == Symbol, a.Kind == UpperGamma && args[0].IsZero():
		return x, ErrNoValue
	case a.Kind == Sum || a.Kind == Exp:
		x = args[0]
	case a.Kind == Parity:
		x, err = v.call(builtin.Power, exact.FromInt64(-1), args[0])
	case a.Kind == UpperGamma:
		var complete exact.Value
		if complete, err = v.call(builtin.Lookup("gamma"), args[0]); err == nil {
			x, err = v.call(builtin.Lookup("gammaq"), args...)
			x = v.arith.Mul(x, complete)
		}
	default:
		x, err = v.call(builtin.Lookup(a.function()), args...)
	}
	v.known[a] = x
	return x, err
}

// function returns the name of the built-in function that a applies.
func (a *Atom) function() string {
	return [...]string{Log: "log", Floor: "floor", Gamma: "gamma", Func: a.Name}[a.Kind]
}

func (v *valuer) call(f *builtin.Func, args ...exact.Value) (exact.Value, error) {
	for _, arg := range args {
		if !arg.IsFinite() {
			return arg, fmt.Errorf("this value is %w", exact.ErrImprecise)
		}
	}
	return f.Eval(v.ctx, v.arith, args)
}
