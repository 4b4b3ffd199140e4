package reader

import (
	"slices"
	"strconv"
	"sync"

	"github.com/exactcheck/exactcheck/verify/internal/ast"
	"github.com/exactcheck/exactcheck/verify/symbolic/internal/calculus"
	"github.com/exactcheck/exactcheck/verify/symbolic/internal/form"
	"github.com/exactcheck/exactcheck/verify/symbolic/internal/rat"
	"github.com/exactcheck/exactcheck/verify/symbolic/internal/region"
)

// lawSource gives each law as the integral or sum of its density over its support.
const lawSource = `
def of_gamma(n, rate) = integrate(x = 0..inf, rate^n * x^(n - 1) * exp(-rate*x) / gamma(n))
def of_exponential(rate) = integrate(x = 0..inf, rate * exp(-rate*x))
def of_uniform(a, b) = integrate(x = a..b, 1/(b - a))
def of_binomial(n, p) = sum(x = 0..n, binom(n, x) * p^x * (1 - p)^(n - x))
def of_poisson(mean) = sum(x = 0..inf, exp(-mean) * mean^x / x!)
def of_negbinomial(n, q) = sum(x = 0..inf, binom(x + n - 1, x) * (1 - q)^n * q^x)
def of_truncexp(lambda, A) = integrate(x = 0..A, lambda * exp(-lambda*x) / (1 - exp(-lambda*A)))
def of_truncsum(n, lambda, A) = integrate(x = 0..n*A, (lambda / (1 - exp(-lambda*A)))^n * exp(-lambda*x) / (n - 1)!
  * sum(k = 0..n, (-1)^k * binom(n, k) * pos(x - k*A, n - 1)))
def of_truncorder(r, n, lambda, A) = integrate(x = 0..A, r * binom(n, r) * lambda * exp(-lambda*x) / (1 - exp(-lambda*A))^n
  * (1 - exp(-lambda*x))^(r - 1) * (exp(-lambda*x) - exp(-lambda*A))^(n - r))
`

var laws = sync.OnceValue(func() map[string]*ast.Def { return prelude(lawSource) })

const (
	manyTerms  = 400     // above which a closed form is tried before the terms are taken one by one
	closedWork = 300_000 // for that attempt
)

// A loop is a sum, product, integral or expectation that is being read.
type loop struct {
	site     ast.Expr
	kind     ast.LoopKind
	name     string
	from, to ast.Expr
	limits   *Scope // of from, to and density
	density  *ast.Loop
	scope    *Scope // of body
	body     ast.Expr
}

// A binding is the variable of an enclosing loop, with the guards that give its range.
type binding struct {
	symbol *form.Atom
	guards []form.Guard
}

func (r *Reader) expect(g *region.Region, s *Scope, x *ast.Expect) form.Expr {
	signature := x.Law.Signature()
	params := bindAll(signature.Params, r.list(g, s, x.Args))
	def := laws()[signature.Name]
	if def == nil {
		form.Outside("the law %s is outside the class that can be proved", signature.Name)
	}
	density := def.Body.(*ast.Loop)
	l := &loop{site: x, kind: density.Kind, name: x.Var, from: density.From, to: density.To, limits: params, density: density, scope: s, body: x.Body}
	inside := func(g *region.Region) form.Expr {
		if value, ok := r.forAnySize(g, *l, signature.Params[0]); ok {
			return value
		}
		return r.loop(g, l)
	}
	return r.within(g, params, signature, inside, func(c ast.Cond) branch {
		return func(g *region.Region) form.Expr {
			// What may have a value was read as 0, which must not put a point outside the domain.
			guessed := slices.ContainsFunc(r.Failures, func(f Failure) bool { return !f.Certain })
			if free, ok := r.freeGuards(g); ok && r.Exclude != nil && !guessed {
				r.Exclude(free)
			}
			return r.fail("the law "+signature.Name, func() string { return describe(c) })(g)
		}
	})
}

// forAnySize takes an expectation whose law has a large number for its size n. It
// finds the closed form for every n from there upwards, in which the factorials
// and powers of the density cancel without being computed, and then puts in the number.
func (r *Reader) forAnySize(g *region.Region, l loop, param string) (value form.Expr, ok bool) {
	size := l.limits.lookup(param)
	if c, constant := size.Const(); param != "n" || !constant || c.Cmp(rat.Int(manyTerms)) <= 0 {
		return nil, false
	}
	bound, failures, notes := r.bound, len(r.Failures), r.Notes
	n := r.Symbol(r.freshName(param), form.Index, len(bound)+1, size.IsInteger())
	r.bound, r.Notes, l.limits = append(slices.Clip(bound), binding{symbol: n}), nil, l.limits.Bind(param, n.Expr())
	defer func() { r.bound, r.Failures, r.Notes = bound, r.Failures[:failures], notes }()
	ok = r.Within(closedWork, func() {
		large, _ := g.Split(r.Sub(n.Expr(), size), form.NonNegative)
		value = large[0].Piecewise([]form.Expr{r.loop(large[0], &l)}, func(cell *region.Region, values []form.Expr) form.Expr {
			if slices.ContainsFunc(cell.Since(large[0]), func(guard form.Guard) bool { return guard.Atom.Has(n) }) {
				form.Outside("the closed form changes with the size")
			}
			return r.Subst(cell, cell.Simplify(values[0]), n, size)
		})
	}) && len(r.Failures) == failures
	if ok {
		notes.generalized(g, &l, value)
	}
	return value, ok
}

// freeGuards returns the guards of g in the free symbols, and whether the others
// are only the ranges of the enclosing loops, so that g is certainly reached.
func (r *Reader) freeGuards(g *region.Region) (free []form.Guard, ok bool) {
	for _, guard := range g.Guards() {
		if guard.Atom.Uses()&form.UsesBound == 0 {
			free = append(free, guard)
		} else if !slices.ContainsFunc(r.bound, func(b binding) bool { return slices.Contains(b.guards, guard) }) {
			return nil, false
		}
	}
	return free, true
}

func (r *Reader) loop(g *region.Region, l *loop) form.Expr {
	var span calculus.Span
	limits := make([]form.Expr, 2)
	for i, end := range []*calculus.End{&span.Lo, &span.Hi} {
		x := []ast.Expr{l.from, l.to}[i]
		if _, end.Infinite = x.(*ast.Infinity); !end.Infinite {
			limits[i] = r.Expr(g, l.limits, x)
		}
	}
	return g.Piecewise(limits, func(g *region.Region, values []form.Expr) form.Expr {
		span.Lo.Value, span.Hi.Value = values[0], values[1]
		if l.kind == ast.Integral {
			return r.integral(g, l, span)
		}
		span.Lo.Value, span.Hi.Value = r.Flat(values[0]), r.Flat(values[1])
		for _, limit := range []form.Expr{span.Lo.Value, span.Hi.Value} {
			if _, no := r.splitIntegers(g, limit); len(no) > 0 || !limit.IsInteger() {
				g.Over(no, r.fail(l.kind.String(), func() string { return "integer limits" }))
				form.Outside("the limit %s of %s is not known to be an integer", r.Show(limit), brief(l.site))
			}
		}
		return r.discrete(g, l, span)
	})
}

// integral changes the sign of an integral whose limits are in the wrong order.
func (r *Reader) integral(g *region.Region, l *loop, span calculus.Span) form.Expr {
	forwards := func(g *region.Region) form.Expr { return r.closedForm(g, l, span) }
	if span.Lo.Infinite || span.Hi.Infinite {
		return forwards(g)
	}
	length := r.Sub(span.Hi.Value, span.Lo.Value)
	return bySign(g, length, form.Positive, forwards, func(g *region.Region) form.Expr {
		return bySign(g, length, form.Zero, constant(nil), func(g *region.Region) form.Expr {
			return r.closedForm(g, l, calculus.Span{Lo: span.Hi, Hi: span.Lo}).Neg()
		})
	})
}

func (r *Reader) discrete(g *region.Region, l *loop, span calculus.Span) form.Expr {
	closed := func(g *region.Region) form.Expr {
		if l.kind == ast.Prod {
			form.Outside("the product %s has no fixed number of factors", brief(l.site))
		}
		return r.closedForm(g, l, span)
	}
	if span.Lo.Infinite || span.Hi.Infinite {
		return closed(g)
	}
	gap := r.Sub(span.Hi.Value, span.Lo.Value)
	last, counted := gap.Const()
	if !counted {
		return bySign(g, gap, form.NonNegative, closed, func(g *region.Region) form.Expr { return r.fold(g, l, nil, 0) })
	}
	count, small := last.Small()
	if last.Sign() < 0 {
		return r.fold(g, l, nil, 0)
	}
	if !small || count > manyTerms {
		var value form.Expr
		before := len(r.Failures)
		if r.Within(closedWork, func() { value = closed(g) }) && len(r.Failures) == before {
			return value
		}
		if r.Failures = r.Failures[:before]; !small {
			form.TooLarge()
		}
	}
	return r.fold(g, l, span.Lo.Value, count+1)
}

// fold reads each term of a sum or product.
func (r *Reader) fold(g *region.Region, l *loop, from form.Expr, count int) form.Expr {
	r.Spend(count)
	product := form.Int(1)
	var terms []form.Term
	for i := range count {
		k := r.Plus(from, i)
		term := r.Expr(g, l.scope.Bind(l.name, k), l.body)
		if l.kind == ast.Prod {
			product = r.Mul(product, term)
			continue
		}
		if l.density != nil {
			term = r.Mul(term, r.weight(g, l, k))
		}
		terms = append(terms, term...)
	}
	if l.kind == ast.Prod {
		return product
	}
	sum := r.Collect(terms)
	if l.density != nil {
		r.Notes.summed(g, l, sum)
	}
	return sum
}

// weight returns the density at x. What that checks is no part of a user's formula, so it leaves no notes.
func (r *Reader) weight(g *region.Region, l *loop, x form.Expr) form.Expr {
	defer func(notes *Notes) { r.Notes = notes }(r.Notes)
	r.Notes = nil
	return r.Expr(g, l.limits.Bind(l.density.Var, x), l.density.Body)
}

// closedForm reads the body with a symbol for the variable, over a span that is not empty.
func (r *Reader) closedForm(g *region.Region, l *loop, span calculus.Span) form.Expr {
	role, inward := form.Index, form.NonNegative
	if l.kind == ast.Integral {
		role, inward = form.Continuous, form.Positive
	}
	x := r.Symbol(r.freshName(l.name), role, len(r.bound)+1, role == form.Index)
	parts := []*region.Region{g}
	for i, end := range []calculus.End{span.Lo, span.Hi} {
		if end.Infinite {
			continue
		}
		var inside []*region.Region
		for _, part := range parts {
			yes, _ := part.Split(r.Sub(x.Expr(), end.Value), []form.Signs{inward, inward.Neg()}[i])
			inside = append(inside, yes...)
		}
		parts = inside
	}
	problem := calculus.Problem{X: x, Span: span, Outside: g, Inside: g}
	if len(parts) == 1 {
		problem.Inside, problem.Body = parts[0], r.integrand(g, parts[0], l, x)
	} else {
		problem.Body = g.Over(parts, func(part *region.Region) form.Expr { return r.integrand(g, part, l, x) })
	}
	result := calculus.Solve(problem)
	for _, where := range result.Doubtful {
		r.Failures = append(r.Failures, Failure{where, brief(l.site), "absolute convergence", result.Diverges, len(r.bound) > 0, true})
	}
	r.Notes.solved(l, problem, result)
	return result.Value
}

// integrand reads the body times the density, in a part of g where x is in its range.
func (r *Reader) integrand(g, inside *region.Region, l *loop, x *form.Atom) form.Expr {
	r.bound = append(r.bound, binding{x, inside.Since(g)})
	defer func() { r.bound = r.bound[:len(r.bound)-1] }()
	density := form.Int(1)
	if l.density != nil {
		// A continuous law gives no weight to the points where its density is 0.
		if density = r.weight(inside, l, x.Expr()); len(density) == 1 && l.kind == ast.Integral {
			inside = inside.AssumeNonZero(density[0])
		}
	}
	return r.Mul(density, r.Expr(inside, l.scope.Bind(l.name, x.Expr()), l.body))
}

// freshName returns name, changed if a free symbol or an enclosing variable has it.
func (r *Reader) freshName(name string) string {
	fresh := name
	for k := 2; slices.Contains(r.Names, fresh) || slices.ContainsFunc(r.bound, func(b binding) bool { return b.symbol.Name == fresh }); k++ {
		fresh = name + "_" + strconv.Itoa(k)
	}
	return fresh
}
