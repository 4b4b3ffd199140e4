package modular

import "sync"

// primeBits is a lower bound for log₂ of every prime used. The first million of
// them, which is all that [MaxBits] calls for, lie above 0.9·2^62.
const primeBits = 61.8

// MaxBits is the size of the largest integer that [Reconstruct] can return.
const MaxBits = 60e6

var known struct {
	sync.Mutex
	fields []Field // only ever appended to
}

// fields returns the fields of the first n primes of the form k·2^32 + 1 ≡ 2 (mod 3),
// counting down from 2^62. The result must not be modified.
func fields(n int) []Field {
	const step = 3 << 32
	known.Lock()
	defer known.Unlock()
	p := uint64(1<<62 + 1) // ≡ 2 (mod 3)
	if len(known.fields) > 0 {
		p = known.fields[len(known.fields)-1].P
	}
	for len(known.fields) < n {
		if p -= step; hasSmallFactor(p) {
			continue
		}
		// Proth's theorem: as k < 2^32, 3^((p-1)/2) ≡ -1 proves p prime. Every
		// prime passes, since 3 is not a square modulo one that is 5 (mod 12).
		if f := newField(p); f.residue(f.pow(f.Word(3), p/2)) == p-1 {
			known.fields = append(known.fields, f)
		}
	}
	return known.fields[:n:n]
}

func hasSmallFactor(p uint64) bool {
	return p%5 == 0 || p%7 == 0 || p%11 == 0 || p%13 == 0 || p%17 == 0 || p%19 == 0 || p%23 == 0 ||
		p%29 == 0 || p%31 == 0 || p%37 == 0 || p%41 == 0 || p%43 == 0 || p%47 == 0 || p%53 == 0
}
