package exact

import (
	"math/big"
	"strconv"
	"strings"
)

// A Decimal is a number rounded to some significant digits: ±d.ddd × 10^Exp.
// The zero value is 0.
type Decimal struct {
	Neg    bool
	Digits string // no leading zero; empty for 0
	Exp    int64
}

// Trim returns d without trailing zeros.
func (d Decimal) Trim() Decimal {
	d.Digits = strings.TrimRight(d.Digits, "0")
	return d
}

// Scientific returns d in the form "-1.250e-7", or "0".
func (d Decimal) Scientific() string {
	if d.Digits == "" {
		return "0"
	}
	return d.withPoint(d.Digits, 1) + "e" + strconv.FormatInt(d.Exp, 10)
}

// String returns d with no exponent where that needs few zeros beyond its
// digits, and otherwise as [Decimal.Scientific] does.
func (d Decimal) String() string {
	switch n := int64(len(d.Digits)); {
	case n == 0 || d.Exp < -4 || d.Exp >= max(n, 6):
		return d.Scientific()
	case d.Exp < 0:
		return d.withPoint(strings.Repeat("0", int(-d.Exp))+d.Digits, 1)
	default:
		return d.withPoint(d.Digits+strings.Repeat("0", int(max(d.Exp+1-n, 0))), int(d.Exp)+1)
	}
}

func (d Decimal) withPoint(digits string, at int) string {
	if at < len(digits) {
		digits = digits[:at] + "." + digits[at:]
	}
	if d.Neg {
		return "-" + digits
	}
	return digits
}

// Decimal returns x correctly rounded to a number of significant digits, ties
// to even, and whether every number in x rounds to that.
func (x Value) Decimal(digits int) (Decimal, bool) {
	switch {
	case digits < 1:
		return Decimal{}, false
	case x.IsZero():
		return Decimal{}, true
	case x.ball != nil:
		return x.ball.decimal(digits)
	}
	if x.Size() > 8*int64(digitBits(digits))+4096 {
		// Only a near tie needs arithmetic on the whole of a long fraction.
		if d, ok := x.Ball(digitBits(digits) + 64).enclosedDecimal(digits); ok {
			return d, true
		}
	}
	return x.fraction().decimal(digits), true
}

// Text returns x to at most the given significant digits, all of them correctly
// rounded: fewer if x is exactly a shorter decimal, or a ball too wide for more.
// It returns "?" if not even one digit is certain.
func (x Value) Text(digits int) string {
	// A ball settles no more digits than its radius allows.
	digits = int(min(int64(digits), max(x.Accuracy(), 0)/3+3))
	for ; digits > 0; digits-- {
		d, ok := x.Decimal(digits)
		if !ok {
			continue
		}
		if short := d.Trim(); short != d && x.Equals(short) {
			if short.Exp >= 0 && short.Exp < int64(digits) {
				short.Digits = d.Digits[:max(len(short.Digits), int(short.Exp)+1)]
			}
			return short.String()
		}
		if d.Exp >= int64(digits) {
			return d.Scientific() // zeros to fill the places would pass for digits
		}
		return d.String()
	}
	return "?"
}

// Equals reports whether x is known to be exactly d.
func (x Value) Equals(d Decimal) bool {
	n, ok := new(big.Int).SetString(d.Digits, 10)
	if sign, _ := x.Sign(); !ok || !x.IsRational() || sign == 0 || d.Neg != (sign < 0) {
		return x.IsZero() && d.Digits == ""
	}
	e := d.Exp + 1 - int64(len(d.Digits))
	if f := x.fraction(); f.exp != int64(n.TrailingZeroBits())+e {
		return false // the powers of two differ, which spares computing 10^e
	}
	a := Arith{Prec: 64, ExactBits: MaxExp}
	sign, _ := x.Abs().Cmp(a.Mul(FromInt(n), a.PowInt(FromInt64(10), e)))
	return sign == 0
}

// digitBits returns enough bits for a number of decimal digits.
func digitBits(digits int) uint { return uint(digits)*3322/1000 + 1 }

func (x Ball) decimal(digits int) (Decimal, bool) {
	if v := FromBall(x); v.IsRational() {
		return v.Decimal(digits)
	}
	return x.enclosedDecimal(digits)
}

// enclosedDecimal scales x to near 1 in ball arithmetic, so its cost does not
// depend on the exponent.
func (x Ball) enclosedDecimal(digits int) (Decimal, bool) {
	if x.ContainsZero() {
		return Decimal{}, false
	}
	e := decimalExponent(x.mid.top())
	prec := max(x.mid.bitLen(), digitBits(digits)) + 64
	ten := BallFromInt64(10)
	// Two steps keep each power within the exponent range.
	x = x.Mul(ten.PowInt(-e/2, prec), prec).Mul(ten.PowInt(e/2-e, prec), prec)
	if x.ContainsZero() {
		return Decimal{}, false
	}
	left, right := x.ends(prec)
	lo, hi := fromDyadic(left).fraction().decimal(digits), fromDyadic(right).fraction().decimal(digits)
	same := lo == hi
	lo.Exp += e
	return lo, same
}

// decimalExponent returns e·log10(2) to within 2.
func decimalExponent(e int64) int64 {
	const log10of2 = 0x4d104d427de7fbcc // ⌊2^64·log10(2)⌋
	z := big.NewInt(e)
	return z.Rsh(z.Mul(z, big.NewInt(log10of2)), 64).Int64()
}

func (f *fraction) decimal(digits int) Decimal {
	e := decimalExponent(int64(f.num.BitLen()-f.den.BitLen()) + f.exp)
	for {
		num, den := f.parts()
		if shift := int64(digits) - 1 - e; shift >= 0 {
			num.Mul(num, powerOfTen(shift))
		} else {
			den.Mul(den, powerOfTen(-shift))
		}
		q, r := num.QuoRem(num.Abs(num), den, new(big.Int))
		text := q.String()
		switch {
		case q.Sign() == 0:
			e--
			continue
		case len(text) != digits:
			e += int64(len(text) - digits)
			continue
		}
		if c := r.Lsh(r, 1).Cmp(den); c > 0 || c == 0 && q.Bit(0) == 1 {
			text = q.Add(q, bigOne).String()
		}
		return Decimal{Neg: f.num.Sign() < 0, Digits: text[:digits], Exp: e + int64(len(text)-digits)}
	}
}

func powerOfTen(n int64) *big.Int { return new(big.Int).Exp(big.NewInt(10), big.NewInt(n), nil) }
