package lifetest

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"

	"github.com/exactcheck/exactcheck/exact"
)

// ticks are a time, in units of some last decimal place. Whole numbers of up to 128
// bits hold a million times of 19 digits and their total, and take no allocation.
type ticks struct {
	hi, lo uint64
	other  *exact.Value // any other rational that is not negative
}

func ticksOf(x exact.Value) ticks {
	if n := x.Int(); n != nil && n.BitLen() <= 128 {
		var b [16]byte
		n.FillBytes(b[:])
		return ticks{hi: binary.BigEndian.Uint64(b[:8]), lo: binary.BigEndian.Uint64(b[8:])}
	}
	return ticks{other: new(x)}
}

func (x ticks) value() exact.Value {
	if x.other != nil {
		return *x.other
	}
	if x.hi == 0 && x.lo <= math.MaxInt64 {
		return integer(int64(x.lo))
	}
	n := new(big.Int).SetUint64(x.hi)
	return exact.FromInt(n.Or(n.Lsh(n, 64), new(big.Int).SetUint64(x.lo)))
}

func (x ticks) plus(y ticks) ticks {
	lo, carry := bits.Add64(x.lo, y.lo, 0)
	if hi, over := bits.Add64(x.hi, y.hi, carry); over == 0 && x.other == nil && y.other == nil {
		return ticks{hi: hi, lo: lo}
	}
	return ticks{other: new(rationals.Add(x.value(), y.value()))}
}

// minus needs x ≥ y.
func (x ticks) minus(y ticks) ticks {
	if x.other != nil || y.other != nil {
		return ticks{other: new(rationals.Sub(x.value(), y.value()))}
	}
	lo, borrow := bits.Sub64(x.lo, y.lo, 0)
	return ticks{hi: x.hi - y.hi - borrow, lo: lo}
}

// times needs n ≥ 0.
func (x ticks) times(n int64) ticks {
	carry, lo := bits.Mul64(x.lo, uint64(n))
	top, hi := bits.Mul64(x.hi, uint64(n))
	if hi, over := bits.Add64(hi, carry, 0); top|over == 0 && x.other == nil {
		return ticks{hi: hi, lo: lo}
	}
	return ticks{other: new(rationals.Mul(x.value(), integer(n)))}
}

func (x ticks) compare(y ticks) int {
	switch {
	case x.other != nil || y.other != nil:
		return compare(x.value(), y.value())
	case x.hi != y.hi:
		return cmp.Compare(x.hi, y.hi)
	}
	return cmp.Compare(x.lo, y.lo)
}

// A clock converts between times and ticks.
type clock struct {
	exp  int32
	tick exact.Value // 10^exp
}

// clockOf returns the clock whose tick is the last decimal place that any of the data use.
func clockOf(data ...Data) clock {
	var exp int32
	for _, d := range data {
		for i := range d.Observations {
			exp = max(min(exp, d.Observations[i].Exp), -maxExp)
		}
	}
	return clock{exp, powerOfTen(exp)}
}

func powerOfTen(exp int32) exact.Value { return rationals.PowInt(integer(10), int64(exp)) }

var smallPowersOfTen = [...]int64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18}

// read returns the time of a valid observation.
func (c clock) read(o Observation) ticks {
	const most = int32(len(smallPowersOfTen) - 1)
	shift := o.Exp - c.exp
	if shift > 2*most {
		return ticksOf(rationals.Mul(o.Time, powerOfTen(shift)))
	}
	var x ticks
	if n, ok := o.Time.Int64(); ok {
		x.lo = uint64(n)
	} else {
		x = ticksOf(o.Time)
	}
	for ; shift > 0; shift -= most {
		x = x.times(smallPowersOfTen[min(shift, most)])
	}
	return x
}

func (c clock) time(x ticks) exact.Value { return rationals.Mul(x.value(), c.tick) }

// approx returns a float64 near the time.
func (c clock) approx(x ticks) float64 {
	if x.other != nil || c.exp < -2*int32(len(smallPowersOfTen)) {
		return c.time(x).Approx()
	}
	return (float64(float64(x.hi)*0x1p64) + float64(x.lo)) / math.Pow10(int(-c.exp))
}
