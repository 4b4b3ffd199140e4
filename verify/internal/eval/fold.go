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
