package catalog

import (
	"github.com/exactcheck/exactcheck/verify/formula"
	"github.com/exactcheck/exactcheck/verify/internal/eval"
	"github.com/exactcheck/exactcheck/verify/internal/model"
	"github.com/exactcheck/exactcheck/verify/symbolic"
)

// closedForms returns the integrators that are tried before quadrature.
func closedForms() []eval.Integrator {
	bare := (*formula.Library)(new(model.Library))
	return (*model.Library)(symbolic.WithClosedForms(bare)).Options().Integrators
}
