package checker

import (
	"maps"
	"slices"
	"strings"
)

// This file lets a search look at a goal. No proof depends on it.

// Stage returns what kind of statement g is.
func (g *Goal) Stage() Stage { return g.stage }

// Rest returns the expression that must vanish, and what kept it from being collected.
func (g *Goal) Rest() (Expr, *Obstacle) { return g.rest, g.obstacle }

// Region returns the linear polynomials that are at least 0 on the goal's integer points.
func (g *Goal) Region() (facts []Poly) {
	for _, f := range g.region {
		facts = append(facts, f.p)
	}
	return facts
}

// Vars returns the variables that a step may mention, in order.
func (g *Goal) Vars() []Var { return slices.Sorted(maps.Values(g.names)) }

// Name returns the name of v.
func (g *Goal) Name(v Var) string { return g.vars[v].name }

// Values returns the claim's names in terms of the goal's variables.
func (g *Goal) Values() map[string]Poly { return maps.Clone(g.values) }

// Work returns how much has been done on all the goals of the proof.
func (g *Goal) Work() int { return g.work }

// Text returns p in the formula language.
func (g *Goal) Text(p Poly) string { return g.text(p) }

// Shows reports whether p + offset ≥ 0 is known to hold throughout the goal.
func (g *Goal) Shows(p Poly, offset int64) (shown bool) {
	guard(func() { shown = g.shows(p.plus(offset)) })
	return shown
}

// IsEmpty reports whether g is known to have no point.
func (g *Goal) IsEmpty() (empty bool) {
	guard(func() { empty = g.empty() })
	return empty
}

// Formula returns the expression that must vanish, in the formula language.
func (g *Goal) Formula() string { return g.exprText(g.rest) }

// Where describes the goal's integer points.
func (g *Goal) Where() string {
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(g.values)) {
		switch text := g.text(g.values[name]); {
		case g.names[name] == 0:
			parts = append(parts, name+" = "+text)
		case text != name:
			parts = append(parts, text+" in place of "+name)
		}
	}
	for _, f := range g.region {
		left, right := Poly{}, Poly{}
		for m, c := range f.p {
			if c.Sign() > 0 {
				left[m] = c
			} else {
				right[m] = c
			}
		}
		if left.isConstant() {
			parts = append(parts, g.text(right.neg())+" <= "+g.text(left))
		} else {
			parts = append(parts, g.text(left)+" >= "+g.text(right.neg()))
		}
	}
	return strings.Join(parts, ", ")
}
