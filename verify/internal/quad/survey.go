package quad

import (
	"errors"
	"slices"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/verify/internal/quad/internal/shape"
)

// A survey is what the real enclosure of the integrand tells of a piece.
type survey struct {
	piece
	mass   exact.Ball // contains the integral; not finite if there is no bound
	anchor anchor     // the one that settles the branches, unless kinked
	kinked bool
	kink   *piece // where a branch may change, if that is known

	splits, priority int64
	sequence         int
}

func (r *run) walker(p piece) *walker {
	a := exact.Arith{Prec: 64 + min(p.resolution(), 4*r.Prec), ExactBits: r.ExactBits + 8*int64(p.resolution())}
	return &walker{Arith: shape.Arith{Arith: a}, reader: r.reader, ctx: r.ctx, meter: r.meter}
}

// integrand encloses the body at x.
func (w *walker) integrand(r *run, x value) (value, error) {
	var s *scope
	for i, name := range r.names {
		s = s.with(name, w.known(r.args[i]))
	}
	_, fixed := x.constant()
	x.live = !fixed
	y, err := w.expr(r.loop.Body, s.with(r.loop.Var, x))
	r.cost = max(r.cost, w.cost)
	return y, err
}

func (r *run) survey(p piece) *survey {
	s := &survey{piece: p, kinked: true}
	mass := shape.Around(exact.Indeterminate())
	for _, from := range p.anchors() {
		w := r.walker(p)
		if from == atLo || from == atHi {
			w.Prec = max(w.Prec, r.Prec) // to place a kink in one step
		}
		y, err := w.integrand(r, w.variable(p, from))
		if w.root != nil && w.root.Bounded() && (from == atLo || from == atHi) {
			s.locate(*w.root, from)
		}
		if err != nil {
			continue
		}
		if m, ok := w.mass(y.real, p, from); ok {
			if mass = mass.Meet(m.Box.Re); !w.kinked && mass.Bounded() {
				s.anchor, s.kinked = from, false
				break
			}
		}
	}
	s.mass = mass.Ball(r.Prec)
	return s
}

// locate records that a branch changes, if at all, at a fraction t of the way from an anchor.
func (s *survey) locate(t shape.Interval, from anchor) {
	lo, hi := exact.FromBall(t.Lo), exact.FromBall(t.Hi)
	if !lo.IsRational() || !hi.IsRational() {
		return
	}
	if from == atHi {
		lo, hi = rationals.Sub(integer(1), hi), rationals.Sub(integer(1), lo)
	}
	if k := (piece{lo: s.at(lo), hi: s.at(hi)}); s.kink == nil && less(s.lo, k.lo) && less(k.hi, s.hi) {
		s.kink = &k
	}
}

// parts cuts a piece: at a kink that seems to be a simple fraction, closely
// round any other, and otherwise near the middle.
func (s *survey) parts() []piece {
	if k := s.kink; k != nil && less(scaled(k.size(), 16, 1), s.size()) {
		guess := simplest(k.lo, k.hi)
		if k.size().IsZero() || 2*int64(guess.Rat().Denom().BitLen())+12 < -magnitude(k.size()) {
			return s.cut(guess)
		}
		margin := k.size()
		return s.cut(simplest(rationals.Sub(k.lo, margin), k.lo), simplest(k.hi, rationals.Add(k.hi, margin)))
	}
	return s.split()
}

// ellipses are the sizes tried, as sums of the semi-axes over half the piece's length.
var ellipses = []float64{2.5, 5, 12, 48, 512, 1 << 16, 1 << 32}

// A plan is a rule, and a bound on its error over the piece.
type plan struct {
	degree int64
	err    exact.Ball
}

// gauss adds the integral over a piece to the sum, if a rule of moderate degree is accurate enough.
func (r *run) gauss(s *survey) (done bool, err error) {
	best, ok := r.plan(s, ellipses[1])
	for _, rho := range ellipses[2:] {
		if !ok || best.degree <= 8 {
			break
		}
		next, better := r.plan(s, rho)
		if !better || next.degree >= best.degree {
			break
		}
		best = next
	}
	if !ok {
		if best, ok = r.plan(s, ellipses[0]); !ok {
			return false, nil
		}
	}
	nodes, err := gaussRule(r.ctx, best.degree, r.Prec)
	if err != nil {
		return false, err
	}
	sum, err := r.economically(s, func(prec uint) (exact.Value, error) { return r.apply(nodes, s.piece, prec) })
	r.sum = r.Add(r.sum, exact.FromBall(sum.Ball(r.Prec).Widen(best.err)))
	return true, err
}

// economically computes a piece's share at no more bits than its size calls
// for. If cancellation makes those too few, it adds what was missing, once.
func (r *run) economically(s *survey, share func(prec uint) (exact.Value, error)) (exact.Value, error) {
	prec := uint(max(min(s.mass.Magnitude()-r.tolerance(), r.goal)+guard/2, 32))
	v, err := share(prec)
	switch missing := v.Ball(r.Prec).Rad().Magnitude() - max(r.tolerance(), magnitude(v)-r.goal); {
	case errors.Is(err, exact.ErrImprecise):
		return share(r.Prec + min(s.resolution(), r.Prec))
	case err == nil && missing > 4:
		return share(prec + min(uint(missing), r.Prec) + guard/2)
	}
	return v, err
}

// apply returns the rule's estimate of the integral over p.
func (r *run) apply(nodes []node, p piece, prec uint) (exact.Value, error) {
	// The nodes need bits for the size of the piece as well as for their place in it.
	fine := prec + p.resolution() + guard
	centre, half := p.at(scaled(integer(1), 1, 2)).Ball(fine), p.size().Ball(fine).Ldexp(-1)
	var sum exact.Ball
	for _, n := range nodes {
		for _, x := range []exact.Ball{n.x, n.x.Neg()} {
			y, err := r.at(exact.FromBall(centre.Add(half.Mul(x, fine), fine)), prec)
			if err != nil {
				return y, err
			}
			sum = sum.Add(y.Ball(prec).Mul(n.weight, prec+8), prec+8)
		}
	}
	return exact.FromBall(sum.Mul(half, prec)), nil
}

// plan bounds the integrand on a box round one ellipse, and finds the least degree that will do.
func (r *run) plan(s *survey, size float64) (plan, bool) {
	rho, half := exact.BallFromFloat64(size), s.size().Ball(32).Ldexp(-1)
	inverse := exact.BallFromInt64(1).Div(rho, 32)
	// An integral within the integrand may hide a kink from the survey.
	for _, from := range s.anchors()[slices.Index(s.anchors(), s.anchor):] {
		w := r.walker(s.piece)
		if w.analytic = true; from != unanchored {
			w.Prec = max(w.Prec, r.Prec)
		}
		x := w.variable(s.piece, from)
		x.complex = shape.Within(shape.Box{
			Re: shape.Around(s.at(scaled(integer(1), 1, 2)).Ball(w.Prec).Widen(rho.Add(inverse, 32).Mul(half, 32).Ldexp(-1))),
			Im: shape.Around(exact.Ball{}.Widen(rho.Sub(inverse, 32).Mul(half, 32).Ldexp(-1))),
		})
		y, err := w.integrand(r, x)
		if !y.live {
			y.complex = y.real
		}
		if bound := y.complex.Box.Modulus().Mul(half, 32); err == nil && w.analytic && bound.IsFinite() {
			for _, n := range degrees {
				if e := gaussError(n, bound, rho); n <= r.goal/2+16 && e.Magnitude() <= r.tolerance() {
					return plan{n, e}, true
				}
			}
			break
		}
		if !w.kinked && !w.nested {
			break
		}
	}
	return plan{}, false
}
