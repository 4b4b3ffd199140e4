package golden_test

import (
	"math"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/exacttest"
	"github.com/exactcheck/exactcheck/golden"
)

func constant(x float64) func(golden.Row) (float64, error) {
	return func(golden.Row) (float64, error) { return x, nil }
}

func compare(t require.TestingT, v *golden.Vectors, f func(golden.Row) (float64, error), opts golden.CompareOptions) *golden.Report {
	report, err := golden.Compare(v, f, opts)
	require.NoError(t, err)
	return report
}

func TestThresholds(t *testing.T) {
	type options = golden.CompareOptions
	inf := math.Inf(1)
	for _, c := range []struct {
		truth    string
		computed float64
		opts     options
		passes   bool
		ulps     string
	}{
		{"1/3", 1.0 / 3, options{}, true, "0.3333"},
		{"1 + 2^-53", 1, options{}, true, "0.5"},
		{"1 + 2^-53", 1 + 0x1p-52, options{}, false, "0.5"},
		{"1 + 2^-53", 1 + 0x1p-52, options{MaxULPs: 0.5}, true, "0.5"},
		{"1", 1 + 0x3p-52, options{MaxULPs: 3}, true, "3"},
		{"1", 1 + 0x3p-52, options{MaxULPs: 2.999}, false, "3"},
		{"0", 5e-324, options{MaxULPs: 1}, true, "1"},
		{"0", math.Copysign(0, -1), options{}, true, "0"},
		{"0", 1, options{MaxULPs: math.MaxFloat64, RelTol: 1}, false, "2.024e323"},
		{"0", 1e-20, options{AbsTol: 1e-20}, true, "2.024e303"},
		{"10^-(10^9)", 0, options{RelTol: 1e-12}, true, "2.024e-999999677"},
		{"10^(10^9)", inf, options{}, true, "0"},
		{"10^(10^9)", -inf, options{RelTol: 10}, false, ""},
		{"10^(10^9)", math.MaxFloat64, options{MaxULPs: 1e300}, false, "5.010e999999707"},
		{"1", math.NaN(), options{MaxULPs: 1e300, AbsTol: 1e300}, false, ""},
		{"100", 101, options{RelTol: 0.0101}, true, "7.037e13"},
		{"100", 101, options{RelTol: 0.0099}, false, "7.037e13"},
		{"100", 101, options{RelTol: 0.006, AbsTol: 0.5}, true, "7.037e13"},
	} {
		report := compare(t, generate(t, c.truth, golden.Options{}), constant(c.computed), c.opts)
		assert.Equal(t, c.passes, report.Failures == 0, "%+v", c)
		if u := report.Worst[0].ULPs; assert.Equal(t, c.ulps == "", u.Infinite, "%+v", c) && !u.Infinite {
			assert.Equal(t, c.ulps, u.Count.Text(4), "%+v", c)
		}
	}
	_, err := golden.Compare(generate(t, "1", golden.Options{}), constant(1), options{RelTol: math.NaN()})
	assert.ErrorContains(t, err, "tolerance")
	_, err = golden.Compare(generate(t, "1/0", golden.Options{}), constant(1), options{})
	assert.ErrorContains(t, err, "nothing to grade")
}

// The digits of a float, even of a power of two, must not blur a whole number of ULPs.
func TestStepsAreCountedExactly(t *testing.T) {
	exacttest.Check(t, func(t *rapid.T) {
		x := math.Ldexp(float64(rapid.IntRange(1, 9).Draw(t, "m")), rapid.IntRange(-1074, 1000).Draw(t, "e"))
		steps := rapid.Uint64Range(0, 2000).Draw(t, "steps")
		v := generate(t, "1*x", golden.Options{}, "x="+golden.Shortest(x))
		report := compare(t, v, constant(math.Float64frombits(math.Float64bits(x)+steps)), golden.CompareOptions{})
		require.Equal(t, exact.FromInt64(int64(steps)), report.Worst[0].ULPs.Count)
	})
}

func TestReportIsBounded(t *testing.T) {
	report := compare(t, generate(t, "1 + 0*n", golden.Options{}, "n=0..4999"), func(row golden.Row) (float64, error) {
		return 1 + math.Ldexp(row.Inputs[0], -52), nil
	}, golden.CompareOptions{MaxULPs: 4000})
	var counts []int64
	for _, bucket := range report.Distribution {
		counts = append(counts, bucket.Count)
	}
	assert.Equal(t, []int64{1, 1, 1, 2, 12, 1008, 3975, 0, 0, 0, 0}, counts)
	assert.EqualValues(t, 999, report.Failures)
	require.Len(t, report.Failed, 10)
	assert.Equal(t, []float64{4990}, report.Failed[9].Inputs)
	require.Len(t, report.Sample, 1667)
	assert.Equal(t, []float64{5}, report.Sample[1].Inputs)
}

func TestVectorsAndBaselinesMayBeShared(t *testing.T) {
	v := generate(t, "x/4", golden.Options{}, "x=1..9")
	before, baseline := textOf(t, v), golden.NewBaseline(v.Header)
	compare(t, v, constant(9), golden.CompareOptions{Visit: baseline.Add})
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			report, err := golden.Compare(v, func(row golden.Row) (float64, error) {
				row.Inputs[0] = -1
				return 9, nil
			}, golden.CompareOptions{Baseline: baseline})
			if assert.NoError(t, err) {
				assert.EqualValues(t, 9, report.Excused)
			}
		})
	}
	group.Wait()
	assert.Equal(t, before, textOf(t, v))
	_, err := v.Write(nil, golden.WriteOptions{})
	assert.Error(t, err)
}

func TestBaselineFailsOnlyWhatGotWorse(t *testing.T) {
	grade := func(opts golden.CompareOptions, results ...float64) *golden.Report {
		v := generate(t, "1*n", golden.Options{}, "n=1.."+golden.Shortest(float64(len(results))))
		return compare(t, v, func(row golden.Row) (float64, error) { return results[int(row.Inputs[0])-1], nil }, opts)
	}
	nan := math.NaN()
	recorded := golden.NewBaseline(generate(t, "1*n", golden.Options{}, "n=1").Header)
	grade(golden.CompareOptions{Visit: recorded.Add}, 1, 2.5, nan, 4.5)
	var text strings.Builder
	require.NoError(t, recorded.Write(&text))
	require.Equal(t, contents(t, "testdata/version1-baseline.jsonl"), text.String())
	baseline, err := golden.ReadBaseline(t.Context(), strings.NewReader(text.String()))
	require.NoError(t, err)

	opts := golden.CompareOptions{MaxULPs: 1, Baseline: baseline}
	outcome := func(results ...float64) [3]int64 {
		r := grade(opts, results...)
		return [3]int64{r.Failures, r.Excused, r.Improved}
	}
	assert.Equal(t, [3]int64{0, 3, 0}, outcome(1, 1.5, nan, 4.5))
	assert.Equal(t, [3]int64{0, 2, 3}, outcome(1+0x1p-52, 2, 1e300, 4.25, 5))
	assert.Equal(t, [3]int64{4, 1, 0}, outcome(1.5, math.Nextafter(2.5, 3), nan, nan, 5.5))

	_, err = golden.Compare(generate(t, "2*n", golden.Options{}, "n=1"), constant(1), opts)
	assert.ErrorContains(t, err, `the baseline is for "1*n"`)
	_, err = golden.ReadBaseline(t.Context(), strings.NewReader(text.String()[:text.Len()-5]))
	assert.ErrorContains(t, err, "line 4: the line is truncated")
}
