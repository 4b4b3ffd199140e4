package verify

import (
	"context"
	"strings"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/verify/internal/ast"
	"github.com/exactcheck/exactcheck/verify/internal/eval"
	"github.com/exactcheck/exactcheck/verify/internal/probe"
)

// shownDigits is how many digits of each side a counterexample gives.
const shownDigits = 15

func (p *prover) counterexample(ctx context.Context, point []exact.Value, f probe.Finding) *Counterexample {
	c := &Counterexample{Inputs: p.inputs(point)}
	var text strings.Builder
	for _, def := range ast.Needed(p.tree.Body) {
		if def.Source.Name == "" { // given with the claim, so no file holds it
			text.WriteString(ast.DefString(def) + "; ")
		}
	}
	text.WriteString(ast.String(p.tree.Body))
	if len(point) > 0 {
		text.WriteString(" for " + c.Inputs.join(" in "))
	}
	c.Claim = text.String()
	if site := f.Compare; site != nil {
		c.Left, c.Right = p.show(ctx, site.X, point, f.Left), p.show(ctx, site.Y, point, f.Right)
		if _, measuresError := site.X.(*ast.ULPs); !measuresError {
			known := exact.LimitsFrom(ctx).Arith(128).Sub(f.Left, f.Right)
			c.Difference = p.show(ctx, &ast.Binary{Op: ast.Sub, X: site.X, Y: site.Y}, point, known)
		}
	}
	return c
}

// show returns the certain digits of x, which is known to lie in known.
func (p *prover) show(ctx context.Context, x ast.Expr, point []exact.Value, known exact.Value) string {
	if sign, certain := known.Cmp(eval.InfiniteULPs()); certain && sign == 0 {
		return "inf"
	}
	hasDigits := func(v exact.Value) bool {
		_, ok := v.Decimal(shownDigits)
		return ok
	}
	if !hasDigits(known) {
		ctx = exact.WithLimits(ctx, exact.Limits{Precision: min(exact.LimitsFrom(ctx).Precision, 4096)})
		if v, err := eval.New(x, p.probe.Names, p.eval).At(point...).Refine(ctx, 256, hasDigits); err == nil {
			known = v
		}
	}
	if b := known.Ball(64); !known.IsRational() && b.ContainsZero() {
		return "within " + exact.FromBall(exact.BallFromInt64(2).Ldexp(b.Magnitude())).Text(1) + " of 0"
	}
	return known.Text(shownDigits)
}
