package ast

import (
	"strconv"

	"github.com/exactcheck/exactcheck/verify/internal/builtin"
)

// StandaloneClaim returns every definition that c needs, and what c asserts, one
// line each. Joined by semicolons they parse back with no scope. A definition is
// renamed if its name would then mean something else.
func StandaloneClaim(c *Claim) (defs []string, claim string) {
	roots, taken := c.Nodes(), map[string]bool{}
	for _, r := range c.For {
		roots = append(roots, nodes(r.Exprs())...)
	}
	for _, name := range FreeNames(roots...) {
		taken[name] = true
	}
	p, needed := printer{names: map[*Def]string{}}, Needed(roots...)
	for i := len(needed) - 1; i >= 0; i-- {
		name := needed[i].Name
		for k := 2; taken[name] || builtin.Lookup(name) != nil; k++ {
			name = needed[i].Name + "_" + strconv.Itoa(k)
		}
		p.names[needed[i]], taken[name] = name, true
	}
	for _, def := range needed {
		p.def(def)
		defs = append(defs, p.String())
		p.Reset()
	}
	p.node(c.Body, levelOr)
	separator := " for "
	for _, r := range c.For {
		p.write(separator, r.Name, " in ")
		for i, x := range r.Exprs() {
			if i > 0 && r.Kind == Integers {
				p.write("..")
			} else if i > 0 {
				p.write(":")
			}
			p.node(x, levelSum)
		}
		p.write(map[RangeKind]string{Log: ":log", Random: ":random"}[r.Kind])
		separator = ", "
	}
	if len(c.Where) > 0 {
		p.write(" where ")
		p.list(nodes(c.Where))
	}
	return defs, p.String()
}
