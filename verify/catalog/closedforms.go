package catalog

import "github.com/exactcheck/exactcheck/verify/internal/eval"

// closedForms returns the integrators that are tried before quadrature.
func closedForms() []eval.Integrator { return nil }
