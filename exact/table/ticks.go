package table

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/exactcheck/exactcheck/exact"
)

// maxPlaces bounds the digits and the exponent of a time. The longest time sets
// the size of all the others, so one absurd cell could otherwise fill the memory.
const maxPlaces = 350

// lifetime reads one time, leaving its exponent in r.exponents.
func (r *reading) lifetime(row, column int) (Lifetime, error) {
	if len(r.exponents)%checkEvery == 0 && r.ctx.Err() != nil {
		return Lifetime{}, r.ctx.Err()
	}
	cell := r.Cell(row, column)
	bare := unmarked(cell)
	plain, err := r.plain(bare, row, column)
	if err != nil {
		return Lifetime{}, err
	}
	mantissa, exponent, ok := decimalParts(strings.TrimLeft(plain, "+-"))
	switch {
	case !ok:
		return Lifetime{}, errorAt(r.Line(row), "", "the time %s has more than %d digits before or after the point", quote(cell), maxPlaces)
	case plain[0] == '-' && !mantissa.IsZero():
		return Lifetime{}, errorAt(r.Line(row), "write a censored time as 460+", "the time %s is negative", quote(cell))
	case plain[0] == '+', cell[len(cell)-1] == '*':
		return Lifetime{}, errorAt(r.Line(row), "write a failure as 460 and a censored time as 460+", "the mark in %s may or may not mean censored", quote(cell))
	}
	if r.exponents = append(r.exponents, int16(exponent)); bare != cell {
		r.marked++
	}
	return Lifetime{Ticks: mantissa, Censored: bare != cell, Count: 1}, nil
}

// decimalParts writes an unsigned plain decimal as mantissa·10^exponent.
func decimalParts(plain string) (mantissa exact.Value, exponent int, ok bool) {
	if i := strings.IndexAny(plain, "eE"); i >= 0 {
		e, err := strconv.ParseInt(plain[i+1:], 10, 32)
		if err != nil {
			return mantissa, 0, false
		}
		plain, exponent = plain[:i], int(e)
	}
	whole, places, _ := strings.Cut(plain, ".")
	places = strings.TrimRight(places, "0")
	text := strings.TrimLeft(whole+places, "0")
	switch exponent -= len(places); {
	case text == "":
		return mantissa, 0, true
	case exponent < -maxPlaces || len(text)+exponent > maxPlaces:
		return mantissa, 0, false
	case len(text) <= 18:
		n, err := strconv.ParseInt(text, 10, 64)
		return exact.FromInt64(n), exponent, err == nil
	}
	n, _ := new(big.Int).SetString(text, 10)
	return exact.FromInt(n), exponent, true
}

var integers = exact.Arith{Prec: 64, ExactBits: exact.MaxExp}

// maxCount keeps the total of all counts within an int64.
const maxCount = 1_000_000_000

func (r *reading) count(row, column int) (int64, error) {
	if column < 0 {
		return 1, nil
	}
	cell := r.Cell(row, column)
	plain, err := r.plain(cell, row, column)
	if err != nil {
		return 0, err
	}
	if mantissa, exponent, ok := decimalParts(plain); ok && exponent >= 0 && isDigit(plain[0]) {
		if n, ok := integers.Mul(mantissa, integers.PowInt(exact.FromInt64(10), int64(exponent))).Int64(); ok && n <= maxCount {
			return n, nil
		}
	}
	return 0, errorAt(r.Line(row), "give --count none if the column holds no counts",
		"the count %s in %s is not a whole number from 0 to %d", quote(cell), r.label(column), maxCount)
}

// finish brings every time to the same last decimal place.
func (r *reading) finish(samples []Sample) error {
	least := min(0, slices.Min(r.exponents))
	powers := []*big.Int{big.NewInt(1)}
	for i := range slices.Max(r.exponents) - least {
		powers = append(powers, new(big.Int).Mul(powers[i], big.NewInt(10)))
	}
	var factor, product big.Int
	next := 0
	for i := range samples {
		samples[i].Tick = integers.PowInt(exact.FromInt64(10), int64(least))
		for j := range samples[i].Lifetimes {
			if next%checkEvery == 0 && r.ctx.Err() != nil {
				return r.ctx.Err()
			}
			if life, shift := &samples[i].Lifetimes[j], r.exponents[next]-least; shift > 0 {
				if n, ok := life.Ticks.Int64(); ok {
					factor.SetInt64(n)
				} else {
					factor.Set(life.Ticks.Int())
				}
				if product.Mul(&factor, powers[shift]); product.IsInt64() {
					life.Ticks = exact.FromInt64(product.Int64())
				} else {
					life.Ticks = exact.FromInt(&product)
				}
			}
			next++
		}
		r.suspectTotal(samples[i])
	}
	if r.marked > 0 {
		r.notes.say("a time marked with + or > is censored")
	}
	return nil
}

// suspectTotal warns of a total that has no label.
func (r *reading) suspectTotal(s Sample) {
	last := len(s.Lifetimes) - 1
	if last < 3 {
		return
	}
	rest := s.Lifetimes[last].Ticks
	for _, life := range s.Lifetimes[:last] {
		if rest = integers.Sub(rest, life.Ticks); isNegative(rest) {
			return
		}
	}
	if rest.IsZero() && !s.Lifetimes[last].Ticks.IsZero() {
		r.notes.warn("the last time, %s, is the sum of those above it; it was read as a lifetime, so remove it if it is a total",
			integers.Mul(s.Lifetimes[last].Ticks, s.Tick).Text(15))
	}
}

func isNegative(x exact.Value) bool {
	sign, _ := x.Sign()
	return sign < 0
}
