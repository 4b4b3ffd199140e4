package formula

import (
	"github.com/exactcheck/exactcheck/verify/internal/eval"
	"github.com/exactcheck/exactcheck/verify/internal/quad"
)

// integrators evaluate E, integrate and infinite sums in every library.
var integrators = []eval.Integrator{quad.Integrator}
