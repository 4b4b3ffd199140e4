package saddle

import "math"

// A plan holds the choices for one inversion.
type plan struct {
	t, period    float64 // the line, and 2π over the step
	below, above float64 // the tilts that bound the aliases; NaN for the pole
	nodes        int
	prec         uint
}

// maxNodes is far beyond the point at which summing directly is cheaper.
const maxNodes = 1 << 18

func (p *problem) plan(prec uint) (plan, bool) {
	least := p.roughPsi(p.saddle)
	if math.IsInf(least, 0) || math.IsNaN(least) || !(p.sigma > 0) || math.IsInf(p.sigma, 0) {
		return plan{}, false
	}
	nats := float64(prec+4) * math.Ln2
	// The normal approximation to the tilted law gives the size of the result.
	z, size := plan{t: p.saddle}, -math.Log(2.5*p.sigma)
	if p.part != Density {
		z.t = p.awayFromPole(nats, least)
		size = -math.Log(2 + 2.5*p.sigma*math.Abs(p.saddle-p.pole.Approx()))
	}
	allowed := least + size - nats // the logarithm of the error allowed
	var low, high float64
	z.below, low = p.aliasTilt(z.t, -1, nats, allowed)
	z.above, high = p.aliasTilt(z.t, +1, nats, allowed)
	if z.period = max(low, high); p.lattice {
		z.period = math.Ceil(z.period)
	}
	if !(z.period > 0) || math.IsInf(z.period, 0) {
		return plan{}, false
	}
	height := p.roughPsi(z.t)
	z.prec = prec + 24 + uint(min(max(height-least, 0), nats)/math.Ln2)
	for z.nodes = 4; z.nodes < maxNodes; z.nodes += 1 + z.nodes/16 {
		y := float64(z.nodes) * 2 * math.Pi / z.period
		rest := height + p.roughRemainder(z.t, y)
		if p.part != Density {
			rest -= math.Log(y)
		}
		if rest < allowed {
			return z, true
		} else if math.IsInf(rest, 1) {
			break
		}
	}
	return plan{}, false
}

// awayFromPole returns the line for a tail. Close to the pole the step would
// have to be tiny, and far from the saddle the sum cancels. For a normal law the
// fewest nodes, about nats/2, are needed at √nats/(2σ) from the pole.
func (p *problem) awayFromPole(nats, least float64) float64 {
	pole := p.pole.Approx()
	for gap := math.Sqrt(nats) / (2 * p.sigma); gap > math.Abs(p.saddle-pole); gap /= 2 {
		if t := pole + math.Copysign(gap, p.saddle-pole); p.roughPsi(t)-least < nats/4 {
			return t
		}
	}
	return p.saddle
}

// aliasTilt returns the tilt on one side of t that brings the aliases below
// e^allowed with the shortest period, and that period.
func (p *problem) aliasTilt(t, side, nats, allowed float64) (tilt, period float64) {
	pole, period := p.pole.Approx(), math.Inf(1)
	gap := math.Sqrt(2*nats) / p.sigma / 64
	for range 24 {
		gap *= math.Sqrt2
		u, label := t+side*gap, t+side*gap
		if p.part != Density && (u-pole)/(t-pole) < 1e-3 {
			u, label = pole, math.NaN()
		}
		excess := p.roughPsi(u) - allowed
		if p.part == Density && !p.lattice {
			excess += math.Log1p(math.Abs(u))
		}
		if need := excess / math.Abs(u-t); need < period {
			tilt, period = label, need
		}
	}
	return tilt, period
}

// bisect returns the point in (lo, hi) at which above turns from false to true.
func bisect(lo, hi float64, above func(float64) bool) float64 {
	for range 56 {
		if mid := (lo + hi) / 2; above(mid) {
			hi = mid
		} else {
			lo = mid
		}
	}
	return (lo + hi) / 2
}
