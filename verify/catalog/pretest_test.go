package catalog_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcheck/exactcheck/combinatorics/lifetest"
	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/verify/catalog"
)

func assertClose(t *testing.T, want, got exact.Real, what string) {
	t.Helper()
	x, err := want.Enclose(t.Context(), 40)
	require.NoError(t, err, what)
	y, err := got.Enclose(t.Context(), 40)
	require.NoError(t, err, what)
	assert.True(t, x.Ball(200).Overlaps(y.Ball(200)), "%s: %v against %v", what, x, y)
}

// The definitions integrate by quadrature, and the kernels by series.
func TestPretestKernelsEqualDefinitions(t *testing.T) {
	calls := []string{"pt_k(1, 0.5)", "pt_k(30, 0.05)"}
	for _, rule := range []string{"pt", "pt_printed", "chiou"} {
		for measure, args := range map[string]string{
			"bias": "(4, 0.01, 6, 2, pt_k(4, 0.01))", "bias_ratio": "(12, 0.15, 1/6, 0.1, 1)",
			"mse": "(1, 0.3, 1, 1, 0.5)", "efficiency": "(7, 0.05, 5, 0.9, 0.25)",
		} {
			calls = append(calls, rule+"_"+measure+args)
		}
	}
	for _, call := range calls {
		definition, err := catalog.Library().WithoutKernels().Parse(t.Context(), call)
		require.NoError(t, err)
		assertClose(t, definition.At(), valueOf(t, "%s", call), call)
	}
}

func TestPretestEstimatesEqualDefinitions(t *testing.T) {
	names := map[lifetest.PretestRule]string{
		lifetest.UsualRule: "pt_estimate", lifetest.PrintedRule: "pt_printed_estimate", lifetest.ChiouRule: "chiou_shrunk_estimate",
	}
	for rule, name := range names {
		p := lifetest.Pretest{Rule: rule, Alpha: exact.FromFloat64(0.125), K: exact.FromFloat64(0.75).Real()}
		for _, total := range []int64{20, 140, 150, 400, 740, 750} { // the test accepts from 147 to 742
			s := lifetest.Sample{Plan: lifetest.Complete, Units: 4, Failures: 4, TotalTime: exact.FromInt64(total)}
			call := fmt.Sprintf("%s(4, 0.125, 100, %d, 10, 0.75)", name, total)
			assertClose(t, valueOf(t, "%s", call), p.Reliability(s, exact.FromInt64(100), exact.FromInt64(10)), call)
		}
	}
}

func TestPretestBiasIsThatOfTheEstimate(t *testing.T) {
	for bias, estimate := range map[string]string{
		"pt_bias": "pt_estimate", "pt_printed_bias": "pt_printed_estimate", "chiou_bias": "chiou_shrunk_estimate",
	} {
		mean := valueOf(t, "E(T ~ gamma(3, 1), %s(3, 0.1, 1.5, T, 2, 0.75)) - exp(-2)", estimate)
		assertClose(t, mean, valueOf(t, "%s(3, 0.1, 2, 1.5, 0.75)", bias), bias)
	}
}
