package symbolic

import (
	"maps"
	"math/big"
	"slices"

	"github.com/exactcheck/exactcheck/verify/symbolic/internal/form"
	"github.com/exactcheck/exactcheck/verify/symbolic/internal/region"
)

// suspect adds points at which the claim should be false or undefined.
func (a *attempt) suspect(points *[]Point) {
	const maxRegions, each = 10, 3
	var regions []*region.Region
	for _, f := range a.Failures[:min(len(a.Failures), maxRegions/2)] {
		regions = append(regions, f.Where)
	}
	for _, p := range a.parts {
		regions = append(regions, p.against...)
	}
	// Some regions are empty without that being known, so those with no points do not count.
	found := 0
	for _, g := range regions {
		if a.sample(points, g, each) {
			if found++; found == maxRegions {
				return
			}
		}
	}
}

// probe adds a point of each cell, and points on and beside each knot.
func (a *attempt) probe(points *[]Point) {
	const maxCells = 24
	domain := slices.Clone(a.todo)
	for _, p := range a.parts {
		domain = append(domain, p.Region)
		a.sample(points, p.Region, 2)
		for i := 0; i < len(p.cells); i += 1 + len(p.cells)/maxCells {
			a.sample(points, p.cells[i].Region, 1)
		}
	}
	for _, knot := range slices.Clone(a.whole.Knots()) {
		for _, g := range domain {
			for _, signs := range []form.Signs{form.Zero, form.Positive, form.Negative} {
				form.Attempt(func() {
					if side := g.With(form.Guard{Atom: knot, Signs: signs}); side != nil && side != g {
						a.sample(points, side, 1)
					}
				})
			}
		}
	}
}

// sample adds up to count points of g that are new, and reports whether g has any.
func (a *attempt) sample(points *[]Point, g *region.Region, count int) bool {
	found := g.Sample(a.symbols, count)
	for _, values := range found {
		point := Point{}
		for _, x := range a.symbols {
			point[x.Name] = values[x].Rat()
		}
		if !slices.ContainsFunc(*points, point.equal) {
			*points = append(*points, point)
		}
	}
	return len(found) > 0
}

func (p Point) equal(q Point) bool {
	return maps.EqualFunc(p, q, func(x, y *big.Rat) bool { return x.Cmp(y) == 0 })
}

// simplestFirst orders points by the length of their numbers. 0 and negative
// numbers count a little more, since a reader takes them for edge cases.
func simplestFirst(points []Point) []Point {
	size := func(p Point) (bits int) {
		for _, x := range p {
			bits += x.Num().BitLen() + x.Denom().BitLen() + [...]int{2, 3, 0}[x.Sign()+1]
		}
		return bits
	}
	slices.SortStableFunc(points, func(p, q Point) int { return size(p) - size(q) })
	return points
}
