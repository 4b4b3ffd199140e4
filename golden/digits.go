package golden

import (
	"math"
	"math/big"
	"sync"

	"github.com/exactcheck/exactcheck/exact"
)

// digitsOf is v.Decimal(Digits), and several times as fast for a ball in the range of
// float64 below 10^39. near is v rounded to a float.
func digitsOf(v exact.Value, near float64) (exact.Decimal, bool) {
	if size := math.Abs(near); !v.IsRational() && 0 < size && size < 1e39 {
		// The guess at the exponent is checked, so its rounding errors do no harm.
		if d, ok := scaledDigits(v.Ball(0), int64(math.Floor(math.Log10(size)))); ok {
			return d, true
		}
	}
	return v.Decimal(Digits)
}

// powersOfTen reaches from 1 to beyond 10^Digits over the least float64.
var powersOfTen = sync.OnceValue(func() []*big.Int {
	powers := []*big.Int{big.NewInt(1)}
	for i := range Digits + 330 {
		powers = append(powers, new(big.Int).Mul(powers[i], big.NewInt(10)))
	}
	return powers
})

// scaledDigits returns the rounding of every number in b, if that is one decimal with exponent exp.
//
// Let |b| lie strictly between (m - r)·2^e and (m + r)·2^e, and let s scale it to Digits
// digits before the point. If twice those ends, times s, have the same floor h, then every
// scaled number lies strictly between h/2 and (h + 1)/2. So it is no tie, and rounds to ⌊(h + 1)/2⌋.
func scaledDigits(b exact.Ball, exp int64) (exact.Decimal, bool) {
	m, e := b.MantExp()
	powers, negative := powersOfTen(), m.Sign() < 0
	if b.IsExact() || e >= 0 || exp >= Digits || Digits-exp > int64(len(powers)) || b.Accuracy() < 1 {
		return exact.Decimal{}, false
	}
	r := new(big.Int).Lsh(big.NewInt(1), uint(max(b.Rad().Magnitude()+1-e, 0)))
	floor := func(end *big.Int) *big.Int { return end.Rsh(end.Mul(end, powers[Digits-1-exp]), uint(-e-1)) }
	h := floor(new(big.Int).Sub(m.Abs(m), r))
	if h.Cmp(floor(m.Add(m, r))) != 0 || r.Rsh(h, 1).Cmp(powers[Digits-1]) < 0 {
		return exact.Decimal{}, false
	}
	digits := h.Rsh(h.Add(h, powers[0]), 1).String()
	return exact.Decimal{Neg: negative, Digits: digits, Exp: exp}, len(digits) == Digits
}
