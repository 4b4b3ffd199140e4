package catalog

import (
	"github.com/exactcheck/exactcheck/combinatorics/lifetest"
	"github.com/exactcheck/exactcheck/exact"
)

// pretests holds the kernels of pretest.check. Only k may be irrational.
var pretests = func() map[string]kernel {
	kernels := map[string]kernel{"pt_k": func(a *arguments) exact.Real { return lifetest.PretestShrinkage(a.n(), a.rational()) }}
	rules := map[string]lifetest.PretestRule{"pt": lifetest.UsualRule, "pt_printed": lifetest.PrintedRule, "chiou": lifetest.ChiouRule}
	measures := map[string]func(lifetest.Risk) exact.Real{
		"bias":       func(r lifetest.Risk) exact.Real { return r.Bias },
		"bias_ratio": func(r lifetest.Risk) exact.Real { return r.BiasRatio },
		"mse":        func(r lifetest.Risk) exact.Real { return r.MSE },
		"efficiency": func(r lifetest.Risk) exact.Real { return r.Efficiency },
	}
	for prefix, rule := range rules {
		for name, measure := range measures {
			kernels[prefix+"_"+name] = func(a *arguments) exact.Real {
				n, alpha, phi, rho, k := a.n(), a.rational(), a.rational(), a.rational(), a.x()
				return measure(lifetest.Pretest{Rule: rule, Alpha: alpha, K: k.Real()}.Risk(n, phi, rho))
			}
		}
	}
	return kernels
}()

// rational returns the next argument, and leaves the call to the definition unless it is rational.
func (a *arguments) rational() exact.Value {
	x := a.x()
	a.unfit = a.unfit || !x.IsRational()
	return x
}
