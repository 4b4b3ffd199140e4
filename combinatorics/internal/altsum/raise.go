package altsum

import (
	"math/big"
	"math/bits"
)

// A raiser computes powers to a given number of words. It allocates nothing, and its
// errors are counted in advance and not carried as a radius. That makes it several
// times quicker than a ball.
//
// It reads a slice of words as a fraction in [0, 1), with the last word first
// after the point. B stands for 2^wordBits.
type raiser struct {
	base, first, second []big.Word
	cube                [1]big.Word
	x, y, long          big.Int
}

const (
	wordBits = bits.UintSize
	// shortWords is the length up to which half a product in Go beats a whole one in math/big.
	shortWords = 32
	// slackBits says that one rounding leaves a number short by less than
	// 2^slackBits·B^-words of itself. The worst is that of a product of at least 1/8,
	// in which each of at most shortWords rows drops less than B^-words.
	slackBits = 8
)

// newRaiser serves powers of up to that many words.
func newRaiser(words int) *raiser {
	n := words + 1
	space := make([]big.Word, 3*n)
	return &raiser{base: space[:n], first: space[n : 2*n], second: space[2*n:]}
}

// raise sets z to a fraction of at least 1/2, and returns e, such that z·2^e is
// base^n after at most 4n roundings: n for the base, and three in each step, which
// the later steps magnify. base is positive.
func (r *raiser) raise(z []big.Word, base *big.Int, n int64) (e int64) {
	if clear(z); n == 0 {
		z[len(z)-1] = 1 << (wordBits - 1)
		return 1
	}
	b, _ := normalize(r.base[:len(z)], base.Bits())
	m, size := z[len(z)-len(b):], int64(base.BitLen())
	copy(m, b)
	e = size
	// Where the cube of the base fits a word, one product serves two ones in n.
	cubeSize, owed := 0, false
	if 3*size <= wordBits {
		w := base.Bits()[0]
		cubeSize = bits.Len(uint(w * w * w))
		r.cube[0] = w * w * w << (wordBits - cubeSize)
	}
	for bit := bits.Len64(uint64(n)) - 2; bit >= 0; bit-- {
		product := r.square(m, len(z)+1)
		switch e *= 2; {
		case owed:
			product, e, owed = r.mul(product, r.cube[:], len(z)+1), e+int64(cubeSize), false
		case n>>bit&1 == 0:
		case cubeSize > 0 && n<<1>>bit&1 == 1:
			owed = true
		default:
			product, e = r.mul(product, b, len(z)+1), e+size
		}
		top, shift := normalize(z, product)
		m, e = top, e-int64(shift)
	}
	return e
}

// normalize sets the top of z to x·2^shift ≥ 1/2, cut to fit, and returns that part
// of z less any zero at its low end. The top word of x must not be 0. The part is
// never shorter by more than that zero, so the words of z below it stay 0.
func normalize(z, x []big.Word) (top []big.Word, shift uint) {
	shift = uint(bits.LeadingZeros(uint(x[len(x)-1]))) % wordBits
	var below big.Word
	if drop := len(x) - len(z); drop > 0 {
		below, x = x[drop-1], x[drop:]
	}
	top = z[len(z)-len(x):][:len(x)]
	right := (wordBits - 1 - shift) % wordBits
	for i, w := range x {
		top[i], below = w<<shift|below>>1>>right, w
	}
	if top[0] == 0 {
		top = top[1:]
	}
	return top, shift
}

// square returns the top n words of x², in the first buffer.
func (r *raiser) square(x []big.Word, n int) []big.Word {
	z := r.first[:min(n, 2*len(x))]
	if len(x) > shortWords {
		return topOf(z, r.long.Mul(r.x.SetBits(x), &r.x))
	}
	squareColumns(z, x)
	return z
}

// mul returns the top n words of x·y, in the second buffer. x has at most n words, and y fewer.
func (r *raiser) mul(x, y []big.Word, n int) []big.Word {
	z := r.second[:min(n, len(x)+len(y))]
	if len(y) > shortWords/2 {
		return topOf(z, r.long.Mul(r.x.SetBits(x), r.y.SetBits(y)))
	}
	clear(z)
	skip := len(x) + len(y) - len(z)
	for j, w := range y {
		from := max(skip-j, 0)
		z[len(x)+j-skip] = addRow(z[from+j-skip:], x[from:], w)
	}
	return z
}

func topOf(z []big.Word, x *big.Int) []big.Word {
	copy(z, x.Bits()[len(x.Bits())-len(z):])
	return z
}

// addRow adds x·w to the first len(x) words of z, and returns the carry.
//
//go:noinline
func addRow(z, x []big.Word, w big.Word) big.Word {
	var carry uint
	z = z[:len(x)]
	for i := range x {
		hi, lo := bits.Mul(uint(x[i]), uint(w))
		lo, c := bits.Add(lo, uint(z[i]), 0)
		hi, _ = bits.Add(hi, 0, c)
		lo, c = bits.Add(lo, carry, 0)
		carry, _ = bits.Add(hi, 0, c)
		z[i] = big.Word(lo)
	}
	return big.Word(carry)
}

// squareColumns sets z to the sum of the top len(z) columns of x².
//
//go:noinline
func squareColumns(z, x []big.Word) {
	var carry0, carry1 uint
	for at := range z {
		column := 2*len(x) - len(z) + at
		var s0, s1, s2, c uint
		j := min(column, len(x)-1)
		i := column - j
		for ; i < j; i, j = i+1, j-1 {
			hi, lo := bits.Mul(uint(x[i]), uint(x[j]))
			s0, c = bits.Add(s0, lo, 0)
			s1, c = bits.Add(s1, hi, c)
			s2, _ = bits.Add(s2, 0, c)
		}
		s0, c = bits.Add(s0, s0, 0)
		s1, c = bits.Add(s1, s1, c)
		s2, _ = bits.Add(s2, s2, c)
		if i == j {
			hi, lo := bits.Mul(uint(x[i]), uint(x[i]))
			s0, c = bits.Add(s0, lo, 0)
			s1, c = bits.Add(s1, hi, c)
			s2, _ = bits.Add(s2, 0, c)
		}
		s0, c = bits.Add(s0, carry0, 0)
		carry0, c = bits.Add(s1, carry1, c)
		carry1, _ = bits.Add(s2, 0, c)
		z[at] = big.Word(s0)
	}
}
