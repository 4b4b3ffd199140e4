package exact

import (
	"encoding/binary"
	"math/big"
)

// AppendKey appends bytes by which to remember a result computed from x, at a
// cost that is linear in the size of x. Equal keys mean the same rational or the
// same ball. Equal rationals have equal keys, unless they run to over 1,024 bits.
// The bytes may differ between versions and machines.
func (x Value) AppendKey(key []byte) []byte {
	if x.frac != nil && x.frac.den.BitLen() <= 1024 {
		x = fromFraction(x.frac.reduced())
	}
	switch {
	case x.frac != nil:
		return dyadic{m: x.frac.den}.appendKey(dyadic{x.frac.num, x.frac.exp}.appendKey(append(key, 'q')))
	case x.ball != nil:
		return x.ball.rad.dyadic().appendKey(x.ball.mid.appendKey(append(key, 'b', byte(x.ball.state))))
	}
	return binary.AppendVarint(append(key, 'i'), x.small)
}

func (x dyadic) appendKey(key []byte) []byte {
	var words []big.Word
	if x.m != nil {
		words = x.m.Bits()
	}
	key = binary.AppendVarint(binary.AppendVarint(key, x.e), int64(x.sign()*len(words)))
	for _, w := range words {
		key = binary.LittleEndian.AppendUint64(key, uint64(w))
	}
	return key
}
