package table

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/exactcheck/exactcheck/exact"
)

// maxPlaces bounds the digits and the exponent of a time. The longest time sets
// the size of all the others, so one absurd cell could otherwise fill the memory.
const maxPlaces = 350

// lifetime reads one time.
func (r *reading) lifetime(row, column int) (Lifetime, error) {
	if r.times++; r.times%checkEvery == 1 && r.ctx.Err() != nil {
		return Lifetime{}, r.ctx.Err()
	}
	cell := r.Cell(row, column)
	bare := unmarked(cell)
	plain, err := r.plain(bare, row, column)
	if err != nil {
		return Lifetime{}, err
	}
	mantissa, exponent, ok := decimalParts(unsigned(plain))
	switch {
	case !ok:
		return Lifetime{}, errorAt(r.Line(row), "", "the time %s has more than %d digits before or after the point", quote(cell), maxPlaces)
	case plain[0] == '-' && !mantissa.IsZero():
		return Lifetime{}, errorAt(r.Line(row), "write a censored time as 460+", "the time %s is negative", quote(cell))
	case plain[0] == '+', cell[len(cell)-1] == '*':
		return Lifetime{}, errorAt(r.Line(row), "write a failure as 460 and a censored time as 460+", "the mark in %s may or may not mean censored", quote(cell))
	}
	if bare != cell {
		r.marked++
	}
	return Lifetime{Mantissa: mantissa, Exp: int32(exponent), Censored: bare != cell, Count: 1}, nil
}

func unsigned(plain string) string {
	if plain[0] == '+' || plain[0] == '-' {
		return plain[1:]
	}
	return plain
}

// decimalParts writes an unsigned plain decimal as mantissa·10^exponent.
func decimalParts(plain string) (mantissa exact.Value, exponent int, ok bool) {
	end := skipDigits(plain, 0)
	whole, places := plain[:end], ""
	if end < len(plain) && plain[end] == '.' {
		end = skipDigits(plain, end+1)
		places = strings.TrimRight(plain[len(whole)+1:end], "0")
	}
	if end < len(plain) {
		e, err := strconv.ParseInt(plain[end+1:], 10, 32)
		if err != nil {
			return mantissa, 0, false
		}
		exponent = int(e)
	}
	exponent -= len(places)
	if whole = strings.TrimLeft(whole, "0"); whole == "" {
		places = strings.TrimLeft(places, "0")
	}
	switch size := len(whole) + len(places); {
	case size == 0:
		return mantissa, 0, true
	case exponent < -maxPlaces || size+exponent > maxPlaces:
		return mantissa, 0, false
	case size > 19:
		n, _ := new(big.Int).SetString(whole+places, 10)
		return exact.FromInt(n), exponent, true
	}
	var n uint64
	for _, part := range [...]string{whole, places} {
		for i := range len(part) {
			n = 10*n + uint64(part[i]-'0')
		}
	}
	if n > math.MaxInt64 {
		return exact.FromInt(new(big.Int).SetUint64(n)), exponent, true
	}
	return exact.FromInt64(int64(n)), exponent, true
}

var rationals = exact.Arith{Prec: 64, ExactBits: exact.MaxExp}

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
	if mantissa, exponent, ok := decimalParts(unsigned(plain)); ok && exponent >= 0 && isDigit(plain[0]) {
		if exponent > 0 {
			mantissa = Lifetime{Mantissa: mantissa, Exp: int32(exponent)}.Time()
		}
		if n, ok := mantissa.Int64(); ok && n <= maxCount {
			return n, nil
		}
	}
	return 0, errorAt(r.Line(row), "give --count none if the column holds no counts",
		"the count %s in %s is not a whole number from 0 to %d", quote(cell), r.label(column), maxCount)
}

// finish adds the notes that need all the times.
func (r *reading) finish(samples ...Sample) {
	for _, s := range samples {
		r.suspectTotal(s)
	}
	if r.marked > 0 {
		r.notes.say("a time marked with + or > is censored")
	}
}

// suspectTotal warns of a total that has no label, though a spreadsheet may have rounded it.
func (r *reading) suspectTotal(s Sample) {
	last := len(s.Lifetimes) - 1
	if last < 3 {
		return
	}
	approx := func(l Lifetime) float64 { return l.Mantissa.Approx() * math.Pow10(int(l.Exp)) }
	total, sum := approx(s.Lifetimes[last]), 0.0
	for i := 0; i < last && sum <= 2*total; i++ {
		sum += approx(s.Lifetimes[i])
	}
	if math.Abs(sum-total) < 1e-9*total {
		r.notes.warn("the last time, %s, is the sum of those above it; it was read as a lifetime, so remove it if it is a total",
			s.Lifetimes[last].Time().Text(15))
	}
}
