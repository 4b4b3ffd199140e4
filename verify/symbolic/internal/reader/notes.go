package reader

import (
	"slices"
	"strings"

	"github.com/exactcheck/exactcheck/verify/internal/ast"
	"github.com/exactcheck/exactcheck/verify/symbolic/internal/calculus"
	"github.com/exactcheck/exactcheck/verify/symbolic/internal/form"
	"github.com/exactcheck/exactcheck/verify/symbolic/internal/region"
)

// Notes are what a [Reader] did, kept for an explanation. A nil *Notes keeps nothing.
type Notes struct {
	// Checks are the distinct obligations that were met with, such as "log needs x > 0".
	Checks []string
	// Solved are the integrals, expectations and symbolic sums, inner ones first.
	Solved []Solved
}

// Solved is one closed form.
type Solved struct {
	Site  ast.Expr
	Where *region.Region
	// Problem has the terms as they were taken for its Body. It is nil for a finite expectation, and if AnySize is set.
	Problem *calculus.Problem
	Value   form.Expr
	// Converges says that absolute convergence was shown throughout Where.
	Converges bool
	// AnySize says that Value is a case of the closed form for a law of any size.
	AnySize bool
}

func (n *Notes) checked(subject string, condition func() string) {
	const maxChecks = 40
	if n == nil || len(n.Checks) >= maxChecks {
		return
	}
	if text := subject + " needs " + condition(); !slices.Contains(n.Checks, text) {
		n.Checks = append(n.Checks, text)
	}
}

func (n *Notes) checkedDomain(name string, def *ast.Def) {
	if len(def.Where) == 0 {
		return
	}
	n.checked(name, func() string {
		conditions := make([]string, len(def.Where))
		for i, c := range def.Where {
			conditions[i] = describe(c)
		}
		return strings.Join(conditions, ", ")
	})
}

func (n *Notes) summed(g *region.Region, l *loop, value form.Expr) {
	if n != nil {
		n.Solved = append(n.Solved, Solved{Site: l.site, Where: g, Value: value, Converges: true})
	}
}

func (n *Notes) generalized(g *region.Region, l *loop, value form.Expr) {
	if n != nil {
		n.Solved = append(n.Solved, Solved{Site: l.site, Where: g, Value: value, Converges: true, AnySize: true})
	}
}

func (n *Notes) solved(l *loop, p calculus.Problem, result calculus.Result) {
	if n != nil {
		p.Body = result.Terms
		n.Solved = append(n.Solved, Solved{l.site, p.Outside, &p, result.Value, len(result.Doubtful) == 0, false})
	}
}
