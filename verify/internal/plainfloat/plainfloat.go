// Package plainfloat is the one place that calls ALTree/bigfloat. It guards
// against that library's faults, so that results are good to about the last bit.
// They carry no bound, and no enclosure may rest on them.
package plainfloat

import (
	"errors"
	"math/big"
	"math/bits"
	"sync"

	"github.com/ALTree/bigfloat"

	"github.com/exactcheck/exactcheck/exact"
)

// lock serialises the library, whose cache of π races above 1,024 bits.
var lock sync.Mutex

const guardBits = 64

var errOverflow = errors.New("the value is beyond the exponent range of big.Float")

func withPrec(prec uint) *big.Float { return new(big.Float).SetPrec(prec) }

// Add returns x + y at prec bits, for finite x and y of at most prec bits.
// big.Float's own Add would allocate the whole gap between the exponents.
func Add(x, y *big.Float, prec uint) *big.Float {
	if x.Sign() != 0 && y.Sign() != 0 {
		switch gap := int64(x.MantExp(nil)) - int64(y.MantExp(nil)); {
		case gap > int64(prec)+2:
			return withPrec(prec).Set(x)
		case gap < -int64(prec)-2:
			return withPrec(prec).Set(y)
		}
	}
	return withPrec(prec).Add(x, y)
}

// Exp returns e^x at prec bits, for a finite x.
func Exp(x *big.Float, prec uint) (*big.Float, error) {
	// The library starts Newton's method from a float64 exponential that it
	// takes to have 53 bits, which a subnormal has not. So halve x into
	// (-1, 1) and square back, at one more bit for each squaring.
	halvings := max(x.MantExp(nil), 0)
	switch {
	case halvings > 31 && x.Sign() > 0:
		return nil, errOverflow
	case halvings > 31:
		return withPrec(prec), nil
	case x.MantExp(nil) < -int(prec)-2:
		return withPrec(prec).SetInt64(1), nil
	}
	reduced := withPrec(prec + guardBits + uint(halvings)).Set(x)
	lock.Lock()
	z := bigfloat.Exp(reduced.SetMantExp(reduced, -halvings))
	lock.Unlock()
	for range halvings {
		z.Mul(z, z)
	}
	return finite(z, prec)
}

// Log returns the natural logarithm of a finite x at prec bits.
func Log(x *big.Float, prec uint) (*big.Float, error) {
	if x.Sign() <= 0 {
		return nil, &exact.DomainError{Func: "log", Condition: "x > 0"}
	}
	// The library's error is absolute, so near 1 add the bits that cancel.
	work := prec + guardBits
	if e := x.MantExp(nil); e == 0 || e == 1 {
		work += uint(max(-withPrec(32).Sub(x, big.NewFloat(1)).MantExp(nil), 0))
	}
	lock.Lock()
	defer lock.Unlock()
	if e := x.MantExp(nil); e > 1<<12 || e < -1<<12 {
		// The library would align numbers this far apart.
		mant := new(big.Float)
		x.MantExp(mant)
		z := bigfloat.Log(withPrec(work).SetInt64(2))
		z.Mul(z, big.NewFloat(float64(e)))
		return withPrec(prec).Add(z, bigfloat.Log(mant.SetPrec(work))), nil
	}
	return withPrec(prec).Set(bigfloat.Log(withPrec(work).Set(x))), nil
}

// Pow returns x^y at prec bits, for finite x and y, with 0^0 = 1. The library's
// own Pow panics on a negative base and inherits the faults of its Exp and Log.
func Pow(x, y *big.Float, prec uint) (*big.Float, error) {
	n, accuracy := y.Int64()
	switch {
	case x.Sign() == 0 && y.Sign() < 0:
		return nil, &exact.DomainError{Func: "0^y", Condition: "y >= 0"}
	case x.Sign() < 0 && !y.IsInt():
		return nil, &exact.DomainError{Func: "x^y", Condition: "an integer y where x < 0"}
	case y.IsInt() && accuracy == big.Exact && n != -1<<63:
		return integerPow(x, n, prec)
	case x.Sign() == 0:
		return withPrec(prec), nil
	}
	// An exponent that does not overflow is below 2^32.
	work := prec + guardBits
	log, err := Log(new(big.Float).Abs(x), work)
	if err != nil {
		return nil, err
	}
	if log.Mul(log, y).IsInf() {
		log.SetInt64(int64(log.Sign()) << 40)
	}
	z, err := Exp(log, prec)
	if odd := y.MantExp(nil) == int(y.MinPrec()); err == nil && x.Sign() < 0 && odd {
		z.Neg(z)
	}
	return z, err
}

func integerPow(x *big.Float, n int64, prec uint) (*big.Float, error) {
	k := uint64(max(n, -n))
	z := withPrec(prec + guardBits + uint(bits.Len64(k))).SetInt64(1)
	if n < 0 {
		x = withPrec(z.Prec()).Quo(z, x)
	}
	for i := bits.Len64(k) - 1; i >= 0; i-- {
		if z.Mul(z, z); k>>i&1 == 1 {
			z.Mul(z, x)
		}
	}
	return finite(z, prec)
}

func finite(z *big.Float, prec uint) (*big.Float, error) {
	if z = withPrec(prec).Set(z); z.IsInf() {
		return nil, errOverflow
	}
	return z, nil
}
