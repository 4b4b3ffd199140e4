package lifetest_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcheck/exactcheck/combinatorics/lifetest"
	"github.com/exactcheck/exactcheck/exact"
)

// The values come from mpmath's quadrature of the estimates themselves.
func TestPretestErrors(t *testing.T) {
	usual := lifetest.Pretest{Alpha: num("0.01")}
	decimal(t, "0.000681269322238794434606733943416", usual.Risk(4, num("6"), num("1")).Bias)
	decimal(t, "0.182694289590333175341668787507", usual.Risk(4, num("6"), num("2")).Efficiency)
	printed := lifetest.Pretest{Rule: lifetest.PrintedRule, Alpha: num("0.01")}
	decimal(t, "0.000495758139725335333082084197387", printed.Risk(4, num("6"), num("2")).MSE)
	chiou := lifetest.Pretest{Rule: lifetest.ChiouRule, Alpha: num("0.05")}
	decimal(t, "0.067428306930839259094", chiou.Risk(4, num("0.5"), num("1.5")).Bias)
	decimal(t, "0.025401664225856374177", chiou.Risk(4, num("0.5"), num("1.5")).MSE)
	chiou.K = num("0.5").Real()
	decimal(t, "0.053275656130974734058", chiou.Risk(4, num("2"), num("1.5")).Bias)
	decimal(t, "0.010548688555088637804", chiou.Risk(4, num("2"), num("1.5")).MSE)
	decimal(t, "0.897435624948973", lifetest.PretestShrinkage(4, num("0.01")))
}

func TestPretestErrorsOfALargeSample(t *testing.T) {
	risk := lifetest.Pretest{Alpha: num("0.05")}.Risk(10000, num("2"), num("1.01"))
	decimal(t, "0.0015940512302926047118", risk.Bias)
	decimal(t, "9.1823036670168627699e-6", risk.MSE)
	decimal(t, "9.1829216696173017243e-6", lifetest.Pretest{Rule: lifetest.ChiouRule, Alpha: num("0.05")}.Risk(10000, num("2"), num("1.01")).MSE)
}

func TestPretestRefusesBadInput(t *testing.T) {
	one, alpha := num("1"), num("0.05")
	sample := lifetest.Sample{Plan: lifetest.Complete, Units: 4, Failures: 4, TotalTime: num("10")}
	for want, x := range map[string]exact.Real{
		"alpha = 1": lifetest.Pretest{Alpha: one}.Risk(4, one, one).MSE,
		"alpha = 0": lifetest.PretestShrinkage(4, num("0")),
		"n = 0":     lifetest.Pretest{Alpha: alpha}.Risk(0, one, one).Bias,
		"rho = -1":  lifetest.Pretest{Alpha: alpha}.Risk(4, one, num("-1")).Bias,
		"k = 0":     lifetest.Pretest{Alpha: alpha, K: num("0").Real()}.Risk(4, one, one).Bias,
		"k = 2":     lifetest.Pretest{Rule: lifetest.ChiouRule, Alpha: alpha, K: num("2").Real()}.Reliability(sample, one, one),
		"guess = 0": lifetest.Pretest{Alpha: alpha}.Reliability(sample, num("0"), one),
		"t = -1":    lifetest.Pretest{Alpha: alpha}.Reliability(sample, one, num("-1")),
		"rule":      lifetest.Pretest{Rule: 7, Alpha: alpha}.Reliability(sample, one, one),
	} {
		_, err := x.Float64(t.Context())
		var domain *exact.DomainError
		require.ErrorAs(t, err, &domain, want)
		assert.ErrorContains(t, err, want)
	}
	sample.Plan = lifetest.TimeTerminated
	_, err := lifetest.Pretest{Alpha: alpha}.Accepts(t.Context(), sample, one)
	assert.ErrorIs(t, err, lifetest.ErrNoEstimate)
}

func ExamplePretest() {
	ctx := context.Background()
	sample := lifetest.Sample{Plan: lifetest.Complete, Units: 4, Failures: 4, TotalTime: exact.FromInt64(1315)}
	guess, mission := exact.FromInt64(460), exact.FromInt64(25)
	test := lifetest.Pretest{Rule: lifetest.UsualRule, Alpha: exact.FromFloat64(0.125)}

	fmt.Println(test.Accepts(ctx, sample, guess))
	fmt.Println(test.Reliability(sample, guess, mission).Decimal(ctx, 6))
	// Output:
	// true <nil>
	// 0.947103 <nil>
}
