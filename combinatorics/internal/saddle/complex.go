package saddle

import (
	"math/bits"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/special"
)

var one = exact.BallFromInt64(1)

// A complexBall is a rectangle in the complex plane. A product can turn it, and
// so widen it by up to half a bit more than the error analysis would say.
type complexBall struct{ re, im exact.Ball }

func (x complexBall) add(y complexBall, prec uint) complexBall {
	return complexBall{x.re.Add(y.re, prec), x.im.Add(y.im, prec)}
}

func (x complexBall) sub(y complexBall, prec uint) complexBall {
	return complexBall{x.re.Sub(y.re, prec), x.im.Sub(y.im, prec)}
}

// plus returns x + r.
func (x complexBall) plus(r exact.Ball, prec uint) complexBall {
	return complexBall{x.re.Add(r, prec), x.im}
}

// times returns x·r.
func (x complexBall) times(r exact.Ball, prec uint) complexBall {
	return complexBall{x.re.Mul(r, prec), x.im.Mul(r, prec)}
}

func (x complexBall) conj() complexBall { return complexBall{x.re, x.im.Neg()} }

// norm returns |x|².
func (x complexBall) norm(prec uint) exact.Ball {
	return x.re.Mul(x.re, prec).Add(x.im.Mul(x.im, prec), prec)
}

func (x complexBall) mul(y complexBall, prec uint) complexBall {
	return complexBall{
		x.re.Mul(y.re, prec).Sub(x.im.Mul(y.im, prec), prec),
		x.re.Mul(y.im, prec).Add(x.im.Mul(y.re, prec), prec),
	}
}

func (x complexBall) div(y complexBall, prec uint) complexBall {
	return x.mul(y.conj(), prec).times(one.Div(y.norm(prec), prec), prec)
}

// pow returns x^n for n ≥ 1. It loses up to 1.5·log₂ n bits.
func (x complexBall) pow(n int64, prec uint) complexBall {
	z := x
	for bit := bits.Len64(uint64(n)) - 2; bit >= 0; bit-- {
		z = complexBall{z.re.Mul(z.re, prec).Sub(z.im.Mul(z.im, prec), prec), z.re.Mul(z.im, prec).Ldexp(1)}
		if n>>bit&1 == 1 {
			z = z.mul(x, prec)
		}
	}
	return z
}

// turn returns e^(i·angle).
func turn(angle exact.Ball, prec uint) complexBall {
	sin, cos := special.SinCos(angle, prec)
	return complexBall{cos, sin}
}

func (x complexBall) exp(prec uint) complexBall {
	return turn(x.im, prec).times(special.Exp(x.re, prec), prec)
}

// log returns the principal logarithm of x.
func (x complexBall) log(prec uint) complexBall {
	return complexBall{special.Log(x.norm(prec), prec).Ldexp(-1), special.Atan2(x.im, x.re, prec)}
}

// integerBits returns the number of bits that x has before the binary point.
func integerBits(x exact.Ball) uint {
	if !x.IsFinite() {
		return 0
	}
	return uint(max(x.Magnitude(), 0))
}

// subAbsolute returns x - y, rounded to prec bits after the binary point.
func subAbsolute(x, y exact.Ball, prec uint) exact.Ball {
	return x.Sub(y, prec+max(integerBits(x), integerBits(y))+2)
}
