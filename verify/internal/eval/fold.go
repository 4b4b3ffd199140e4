package eval

import "github.com/exactcheck/exactcheck/exact"

// A treeFold combines its terms in a balanced tree. The exact result is the same
// in any order, and this one keeps a long sum or product of rationals from
// costing the square of its size.
type treeFold struct {
	op       func(x, y exact.Value) (exact.Value, error)
	identity exact.Value
	count    uint64
	partial  []exact.Value // one for each bit set in count, the longest run first
}

func (f *treeFold) Add(x exact.Value) (err error) {
	if x == f.identity {
		return nil
	}
	for run := f.count; run&1 == 1 && err == nil; run >>= 1 {
		last := len(f.partial) - 1
		x, err = f.op(f.partial[last], x)
		f.partial = f.partial[:last]
	}
	f.count++
	f.partial = append(f.partial, x)
	return err
}

func (f *treeFold) Result() (total exact.Value, err error) {
	total = f.identity
	for i := len(f.partial) - 1; i >= 0 && err == nil; i-- {
		total, err = f.op(f.partial[i], total)
	}
	return total, err
}

// A sumFold is the treeFold of a sum. Once part of a sum is a ball the whole will
// be, so long rationals in its later terms would be computed only to be rounded.
// It takes away their room until the sum ends. What room is left still grows with
// the precision, and the last attempt keeps it all, so a term that needs a long
// rational to decide a zero or a tie gets it in the end.
type sumFold struct {
	treeFold
	exact    *Exact
	enclosed bool
	room     int64 // to give back, if enclosed
}

func (f *sumFold) Add(x exact.Value) error {
	err := f.treeFold.Add(x)
	if f.enclosed || f.count == 0 || f.partial[len(f.partial)-1].IsRational() {
		return err
	}
	a := &f.exact.Arith
	f.enclosed, f.room = true, a.ExactBits
	if !a.WantExact && a.Prec < exact.LimitsFrom(f.exact.Ctx).Precision {
		a.ExactBits = min(a.ExactBits, 1024+8*int64(a.Prec))
	}
	return err
}

func (f *sumFold) Result() (exact.Value, error) {
	total, err := f.treeFold.Result()
	if f.enclosed {
		f.exact.Arith.ExactBits = max(f.exact.Arith.ExactBits, f.room) // two sums may run side by side
	}
	return total, err
}
