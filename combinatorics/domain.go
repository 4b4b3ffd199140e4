package combinatorics

import (
	"context"
	"errors"
	"fmt"

	"github.com/exactcheck/exactcheck/exact"
)

// A condition is the outcome of checking one argument.
type condition struct {
	err error
	// ball says that the argument is not an exact rational, but has some bits of accuracy.
	ball     bool
	accuracy int64
}

// maxCount keeps counts exact as floats, and sums of a few of them within int64.
const maxCount = 1 << 53

var errHugeCount = errors.New("a count above 2^53")

// define returns the number that body computes, where the conditions hold.
// name is the function's name in the catalogue.
func define(name string, body func(*calc) exact.Value, conditions ...condition) exact.Real {
	rational, accuracy := true, int64(exact.MaxExp)
	for _, c := range conditions {
		if c.err != nil {
			return failure(name, c.err)
		}
		if c.ball {
			rational, accuracy = false, min(accuracy, max(c.accuracy, 0))
		}
	}
	attempt := func(ctx context.Context, a exact.Arith) (exact.Value, error) {
		a.WantExact = a.WantExact && rational
		c := calc{ctx: ctx, a: a}
		v := body(&c)
		switch {
		case c.err != nil:
			return exact.Value{}, c.err
		case c.a.WantExact && !v.IsRational():
			return exact.Value{}, exact.LimitsFrom(ctx).Exceeded(exact.LimitBits, "the exact value of "+name)
		case !v.IsRational() && !c.signed:
			return belowRange(v, a.Prec)
		}
		return v, nil
	}
	if rational {
		return attempt
	}
	return whileNarrowing(attempt, accuracy)
}

// whileNarrowing spares r the precision that its arguments, which are balls of
// the given accuracy, cannot repay: it stops where doubling no longer narrows the result.
func whileNarrowing(r exact.Real, accuracy int64) exact.Real {
	return func(ctx context.Context, a exact.Arith) (exact.Value, error) {
		last, lower := exact.Indeterminate(), a
		for prec := accuracy + 64; 2*prec <= int64(a.Prec); prec *= 2 {
			lower.Prec = uint(prec)
			v, err := r(ctx, lower)
			if err != nil {
				break
			}
			radius := v.Ball(a.Prec).Rad()
			if v.IsRational() || last.Less(radius.Ldexp(1)) {
				return v, nil
			}
			last = radius
		}
		return r(ctx, a)
	}
}

// belowRange restores the sign of a ball v ≥ 0 that has underflowed, so that it
// can be rounded to a float. No precision will give it digits.
func belowRange(v exact.Value, prec uint) (exact.Value, error) {
	b := v.Ball(prec)
	top := b.Magnitude()
	switch {
	case top > -exact.MaxExp/2 || !b.ContainsZero():
		return v, nil
	case prec > 1024:
		return v, &exact.UndecidedError{Reason: "the value is too small for an exponent of 60 bits", Enclosure: b}
	}
	middle := unit.Ldexp(max(top, 1-exact.MaxExp))
	return exact.FromBall(middle.Widen(middle)), nil
}

func failure(name string, err error) exact.Real {
	return func(ctx context.Context, _ exact.Arith) (exact.Value, error) {
		if domain, ok := errors.AsType[*exact.DomainError](err); ok {
			return exact.Value{}, &exact.DomainError{Func: name, Condition: domain.Condition, Got: domain.Got}
		}
		if errors.Is(err, errHugeCount) {
			return exact.Value{}, exact.LimitsFrom(ctx).Exceeded(exact.LimitTerms, name+" with "+err.Error())
		}
		return exact.Value{}, fmt.Errorf("%s: %w", name, err)
	}
}

func violated(text, got string) condition {
	return condition{err: &exact.DomainError{Condition: text, Got: got}}
}

// count accepts any integer that is not too large to work with.
func count(n int64) condition {
	if n > maxCount {
		return condition{err: errHugeCount}
	}
	return condition{}
}

func atLeast(name string, n, least int64) condition {
	if n < least {
		return violated(fmt.Sprintf("%s >= %d", name, least), fmt.Sprintf("%s = %d", name, n))
	}
	return count(n)
}

// upToN requires least ≤ k ≤ n.
func upToN(name string, k, least, n int64) condition {
	if k < least || k > n {
		return violated(fmt.Sprintf("%d <= %s <= n", least, name), fmt.Sprintf("%s = %d and n = %d", name, k, n))
	}
	return condition{}
}

func finite(name string, x exact.Value) condition {
	if !x.IsFinite() {
		return violated("a finite "+name, "")
	}
	return condition{ball: !x.IsRational(), accuracy: x.Accuracy()}
}

// ordered requires that low < x < high, or with closed set that low ≤ x ≤ high.
// text says so in the catalogue's words.
func ordered(text, name string, closed bool, x exact.Value, low exact.Value, high ...exact.Value) condition {
	if c := finite(name, x); c.err != nil {
		return c
	}
	sign, known := x.Cmp(low)
	for _, h := range high {
		below, certain := h.Cmp(x)
		if certain && below <= 0 && (below < 0 || !closed) {
			sign, known = below, true
		} else {
			known = known && (certain || sign < 0)
		}
	}
	switch {
	case !known:
		return condition{err: fmt.Errorf("whether %s is %w", text, exact.ErrImprecise)}
	case sign < 0 || sign == 0 && !closed:
		return violated(text, name+" = "+x.Text(17))
	}
	return finite(name, x)
}

func positive(name string, x exact.Value) condition {
	return ordered(name+" > 0", name, false, x, zero)
}

func probability(x exact.Value) condition { return ordered("0 <= p <= 1", "p", true, x, zero, one) }

// total requires 0 < sum < m·each: a total that m lifetimes can have without all being tied.
func total(text, name string, sum exact.Value, m int64, each exact.Value) condition {
	roomy := exact.Arith{Prec: uint(min(max(each.Accuracy(), 0), 1<<20)) + 64, ExactBits: each.Size() + 256}
	return ordered(text, name, false, sum, zero, roomy.Mul(exact.FromInt64(m), each))
}
