package exact

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

// Parse returns exactly the number that s spells, within the default limits.
// It reads decimals ("0.1", "-1e-7"; "010" is ten), hexadecimals ("0x1.8p-3")
// and a fraction of two such numbers ("1/3").
func Parse(s string) (*big.Rat, error) { return DefaultLimits().Parse(s) }

// Parse is like the function [Parse], and reports a *LimitError for a number of
// more than l.Bits bits.
func (l Limits) Parse(s string) (*big.Rat, error) {
	top, bottom, isFraction := strings.Cut(s, "/")
	r, err := l.parseNumber(top, s)
	if err != nil || !isFraction {
		return r, err
	}
	den, err := l.parseNumber(bottom, s)
	switch {
	case err != nil:
		return nil, err
	case den.Sign() == 0:
		return nil, fmt.Errorf("%s divides by zero", quoteShort(s))
	}
	return r.Quo(r, den), nil
}

// parseNumber reads s, which is part of whole.
func (l Limits) parseNumber(s, whole string) (*big.Rat, error) {
	s, neg := strings.CutPrefix(s, "-")
	if !neg {
		s = strings.TrimPrefix(s, "+")
	}
	// The number is digits·radix^exp, and a digit after the point lowers exp by step.
	base, radix, step, marks, alphabet := 10, int64(10), int64(1), "eE", "0123456789"
	if strings.HasPrefix(s, "0x") || strings.HasPrefix(s, "0X") {
		s, base, radix, step, marks, alphabet = s[2:], 16, 2, 4, "pP", "0123456789abcdefABCDEF"
	}
	exponent := "0"
	if i := strings.IndexAny(s, marks); i >= 0 {
		s, exponent = s[:i], s[i+1:]
	}
	before, after, _ := strings.Cut(s, ".")
	digits := before + after
	exp, err := strconv.ParseInt(exponent, 10, 48) // on overflow, the largest such exponent
	unsigned := strings.TrimLeft(exponent, "+-")
	if digits == "" || strings.Trim(digits, alphabet) != "" ||
		errors.Is(err, strconv.ErrSyntax) || strings.Trim(unsigned, "0123456789") != "" {
		return nil, fmt.Errorf("%s is not a number", quoteShort(whole))
	}
	if digits = strings.TrimLeft(digits, "0"); digits == "" {
		return new(big.Rat), nil
	}
	exp -= step * int64(len(after))
	size := step*int64(len(digits)) + max(exp, -exp)
	if base == 10 {
		size = size * 3322 / 1000
	}
	if size > l.Bits {
		return nil, l.Exceeded(LimitBits, "the number "+quoteShort(whole))
	}
	n, _ := new(big.Int).SetString(digits, base)
	if neg {
		n.Neg(n)
	}
	a := Arith{Prec: 64, ExactBits: MaxExp}
	return a.Mul(FromInt(n), a.PowInt(FromInt64(radix), exp)).Rat(), nil
}

func quoteShort(s string) string {
	if len(s) > 40 {
		s = strings.ToValidUTF8(s[:37], "") + "..."
	}
	return strconv.Quote(s)
}
