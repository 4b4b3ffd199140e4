package checker

import (
	"context"
	"maps"
	"slices"

	"github.com/exactcheck/exactcheck/verify/internal/ast"
)

// A Stage says what a [Goal] asserts.
type Stage int

// The stages, in the order in which a proof passes them.
const (
	// Stated: at every point of the scope that is in the claim's domain, the claim holds.
	Stated Stage = iota
	// Assumed: at every point of the scope, the claim holds.
	Assumed
	// Algebraic: at every integer point of the region, an expression is the zero function of the real variables.
	Algebraic
)

// A Goal is a statement that remains to be proved. Goals are never changed.
type Goal struct {
	scope
	claim    *ast.Claim
	stage    Stage
	names    map[string]Var  // the variables that a proof may mention
	values   map[string]Poly // the claim's names, in terms of those
	rest     Expr            // at the stage Algebraic, the expression
	obstacle *Obstacle       // what kept it from being collected
}

// Start returns the goal that the claim holds. The names in reals, which have
// integer ranges, are taken to run over the reals between the same limits.
func Start(ctx context.Context, claim *ast.Claim, reals []string) *Goal {
	s := &session{ctx: context.WithoutCancel(ctx), vars: map[Var]*varInfo{}}
	g := &Goal{scope: scope{session: s}, claim: claim, names: map[string]Var{}, values: map[string]Poly{}}
	integer, order := map[string]bool{}, []string(nil)
	for _, r := range claim.For {
		integer[r.Name], order = r.Kind == ast.Integers && !slices.Contains(reals, r.Name), append(order, r.Name)
	}
	for _, c := range claim.Where {
		if c, ok := c.(*ast.IsInteger); ok {
			if v, ok := c.X.(*ast.Var); ok {
				integer[v.Name] = true
			}
		}
	}
	for _, name := range append(order, ast.FreeNames(claim.Nodes()...)...) {
		if g.names[name] == 0 {
			g.names[name] = s.newVar(integer[name], varInfo{name: name, free: true})
			g.values[name] = g.names[name].poly()
		}
	}
	s.ctx = ctx
	return g
}

func (g *Goal) env() env {
	names := env{}
	for name, p := range g.values {
		names[name] = g.fromPoly(p)
	}
	return names
}

// translating runs f in a copy of g that has exponentials of its own, until those stay the same.
func (g *Goal) translating(f func(g Goal) []*Goal) (goals []*Goal) {
	next := *g
	for divisors := map[string]int64{}; ; {
		next.shared = &translation{exps: map[string]Var{}, divisors: divisors, sequences: map[string]*sequence{}}
		next.shared.root = next.scope
		o := attempt(func() { goals = f(next) })
		switch {
		case next.shared.stale:
		case o != nil && o.outside && g.stage == Assumed:
			return []*Goal{g.proving(g.with(whole(-1)), nil)}
		case o != nil:
			panic(o)
		default:
			return goals
		}
	}
}

// assumeDomain moves the ranges, the where clause and the laws' domains into the scope.
// The range of the name widened, if there is one, is taken to start as early as from.
func assumeDomain(g Goal, widened string, from Poly) []*Goal {
	names := g.env()
	for _, r := range g.claim.For {
		var start Poly
		if r.Name == widened {
			start = from
		}
		if g.scope = g.assumeRange(r, names, start); g.empty() {
			return nil
		}
	}
	// The where clause may need the laws' domains in order to be defined, or they may need it.
	for pending := g.domain(names); len(pending) > 0; {
		var first *Obstacle
		next := slices.IndexFunc(pending, func(c condition) bool {
			ok := false
			o := attempt(func() { g.scope, ok = g.assume(c.cond, c.names(g.scope)) })
			if o == nil && !ok {
				g.scope = g.with(whole(-1))
			} else if first == nil {
				first = o
			}
			return o == nil
		})
		switch {
		case next < 0:
			panic(first)
		case g.empty():
			return nil
		}
		pending = slices.Delete(pending, next, next+1)
	}
	g.stage = Assumed
	return []*Goal{g.settled()}
}

func (g *Goal) assumeRange(r *ast.Range, names env, start Poly) scope {
	v, s := g.values[r.Name], g.scope
	var ends []Poly
	for _, x := range r.Exprs() {
		if _, endless := x.(*ast.Infinity); !endless {
			ends = append(ends, s.asPoly(s.value(x, names), x))
		}
	}
	switch {
	case r.Kind == ast.Integers:
		for i, end := range ends {
			if !g.takesIntegers(end) && !s.isInteger(end) {
				fail("the ends of the range of %s must be integers", r.Name)
			}
			if i == 0 && start != nil && s.shows(end.sub(start)) {
				end = start
			}
			s = s.with(v.sub(end).times(int64(1 - 2*i)))
		}
	case r.Kind == ast.List && len(ends) == 1:
		s = s.with(v.sub(ends[0])).with(ends[0].sub(v))
	case len(ends) == 3 && ends[2].isIntegral() && s.showsPositive(ends[2]) && s.shows(ends[1].sub(ends[0])) &&
		(r.Kind != ast.Log || s.showsPositive(ends[0])):
		s = s.with(v.sub(ends[0])).with(ends[1].sub(v))
	default:
		fail("the range of %s is beyond the methods for every n", r.Name)
	}
	return s
}

// takesIntegers reports whether p has integer coefficients, and only names with integer ranges.
func (g *Goal) takesIntegers(p Poly) bool {
	return p.hasIntegerCoefs() && !slices.ContainsFunc(p.Vars(), func(v Var) bool {
		return !slices.ContainsFunc(g.claim.For, func(r *ast.Range) bool { return r.Kind == ast.Integers && r.Name == g.vars[v].name })
	})
}

// A condition is part of a claim's domain.
type condition struct {
	cond  ast.Cond
	names func(scope) env
}

// domain returns the where clause, and the laws' conditions on the claim's real
// names. Their other conditions are not assumed, and so must be proved.
func (g *Goal) domain(names env) (all []condition) {
	for _, c := range g.claim.Where {
		all = append(all, condition{c, func(scope) env { return names }})
	}
	var visit func(n ast.Node, bound []string)
	visit = func(n ast.Node, bound []string) {
		children, inner := ast.Children(n), bound
		switch n := n.(type) {
		case *ast.If, *ast.Or:
			return
		case *ast.Loop:
			inner = append(slices.Clip(bound), n.Var)
		case *ast.Expect:
			inner = append(slices.Clip(bound), n.Var)
			all = append(all, g.lawDomain(n, bound, names)...)
		}
		for i, child := range children {
			if i == len(children)-1 {
				bound = inner
			}
			visit(child, bound)
		}
	}
	visit(g.claim.Body, nil)
	return all
}

func (g *Goal) lawDomain(e *ast.Expect, bound []string, names env) (all []condition) {
	law := e.Law.Signature()
	isReal := func(name string) bool {
		return !slices.ContainsFunc(g.claim.For, func(r *ast.Range) bool { return r.Name == name })
	}
	for _, c := range law.Where {
		var params []string
		var args []ast.Expr
		var used []string
		for _, param := range ast.FreeNames(c) {
			arg := e.Args[slices.Index(law.Params, param)]
			params, args, used = append(params, param), append(args, arg), append(used, ast.FreeNames(arg)...)
		}
		_, onIntegers := c.(*ast.IsInteger)
		if onIntegers || !slices.ContainsFunc(used, isReal) || slices.ContainsFunc(used, func(name string) bool { return slices.Contains(bound, name) }) {
			continue
		}
		all = append(all, condition{c, func(s scope) env { return parameters(&ast.Def{Params: params}, s.values(args, names)) }})
	}
	return all
}

// unfold proves that the claim is defined, and returns the identities that it comes to.
func unfold(g Goal) (goals []*Goal) {
	names := g.env()
	var identities []Expr
	for pending := []ast.Cond{g.claim.Body}; len(pending) > 0; pending = pending[1:] {
		if both, ok := pending[0].(*ast.And); ok {
			pending = append(pending, both.X, both.Y)
		} else if c, ok := pending[0].(*ast.Compare); ok && c.Rel == ast.Eq {
			identities = append(identities, g.minus(g.value(c.X, names), g.value(c.Y, names)))
		} else if !g.holds(pending[0], names) {
			fail("%s fails", brief(pending[0]))
		}
	}
	g.stage, g.others, g.names = Algebraic, nil, maps.Clone(g.names)
	for _, v := range slices.Sorted(maps.Values(g.shared.exps)) {
		if name := g.vars[v].name; g.names[name] == 0 && g.mentionsOnlyNames(*g.vars[v].exp) {
			g.names[name] = v
		}
	}
	for _, g.rest = range identities {
		goals = append(goals, g.settled())
	}
	return goals
}

func (g *Goal) mentionsOnlyNames(monomial Term) bool {
	return !slices.ContainsFunc(monomial.Powers, func(p Power) bool {
		v, _ := p.variable()
		return g.names[g.vars[v].name] != v
	})
}

// settled returns g without the variables that its facts determine and the facts
// that others imply, and with its expression collected if possible.
func (g Goal) settled() *Goal {
	if g.obstacle = nil; g.empty() {
		return &g
	}
	for _, f := range slices.Concat(g.region, g.others) {
		if f.strict || f.p.isConstant() || !g.shows(f.p.neg()) {
			continue
		}
		for _, v := range slices.Backward(f.p.Vars()) {
			if f.p.slope(v) != nil && g.names[g.vars[v].name] == v && g.canBe(v, f.p.root(v)) {
				next := g.replaced(v, f.p.root(v))
				next.names = maps.Clone(g.names)
				delete(next.names, g.vars[v].name)
				return next.settled()
			}
		}
	}
	for i := len(g.region) - 1; i >= 0; i-- {
		without := g.scope
		if without.region = slices.Delete(slices.Clone(g.region), i, i+1); without.shows(g.region[i].p) {
			g.scope = without
		}
	}
	g.obstacle = attempt(func() { g.rest = g.collect(g.rest) })
	return &g
}

// canBe reports whether value, which equals v throughout the scope, may replace it.
func (g *Goal) canBe(v Var, value Poly) bool {
	if v.IsInteger() {
		return value.isIntegral()
	}
	return !slices.ContainsFunc(value.Vars(), func(w Var) bool { return g.vars[w].exp != nil })
}

// replaced returns g with value in place of v.
func (g Goal) replaced(v Var, value Poly) Goal {
	facts := slices.Concat(g.region, g.others)
	g.region, g.others, g.values = nil, nil, maps.Clone(g.values)
	for _, f := range facts {
		g.scope = g.withFact(fact{g.put(f.p, v, value), f.strict})
	}
	for name, p := range g.values {
		g.values[name] = g.put(p, v, value)
	}
	g.rest = g.subst(g.rest, v, value)
	return g
}
