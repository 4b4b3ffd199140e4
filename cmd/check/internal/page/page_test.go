package page

import (
	"encoding/xml"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTextStaysText(t *testing.T) {
	const evil = `"'></title></pre></text></svg><script>alert(1)</script>`
	facts := []Fact{{evil, evil}}
	p := Page{Kind: evil, Title: evil, Summary: evil, Tone: evil, Notes: []string{evil}, Command: evil, Sections: []Section{{
		Heading: evil, Note: evil, Code: &Code{evil, evil, evil}, Facts: facts, Footnotes: facts,
		Table:    &Table{Head: []string{evil}, Rows: []Row{{Cells: []string{evil}, Bar: new(0.5)}}},
		Verdicts: []Verdict{{Word: evil, Name: evil, Brief: evil, About: evil, Source: evil, Facts: facts}},
		Errors: &Errors{Names: []string{evil, evil}, Precision: 53, Total: 9, Chosen: evil, Samples: []Sample{
			{Inputs: []float64{0, 0}}, {Inputs: []float64{1, 1}, BitsLost: 20, Failed: true},
		}},
	}}}
	var out strings.Builder
	require.NoError(t, p.Write(&out))
	assert.NotContains(t, out.String(), "<script")
	assert.NotContains(t, out.String(), "http:")
	assert.Equal(t, 3, strings.Count(out.String(), "</svg>"))
	assert.Contains(t, out.String(), "width: 50%")
}

func TestPlotsOfAwkwardInputs(t *testing.T) {
	const largest, least = math.MaxFloat64, math.SmallestNonzeroFloat64
	for _, xs := range [][]float64{
		{-largest, largest}, {-largest, -1, 0, least, 1, largest}, {0, least}, {least, 2 * least, 3 * least},
		{1, 1 + 0x1p-52}, {largest / 1.5, largest}, {-5, -4, -3}, {1e-12, 1e-9, 1e-6, 1e-3, 1}, {1e15, 1e15 + 1, 1e15 + 2},
	} {
		e := &Errors{Names: []string{"x", "y", "fixed"}, Precision: 53, Limit: 10}
		for i, x := range xs {
			e.Samples = append(e.Samples, Sample{Inputs: []float64{x, -x, 7}, BitsLost: float64(10 * i)})
		}
		plots, err := e.Plots()
		require.NoError(t, err)
		require.Len(t, plots, 3, xs)
		for _, p := range plots {
			assert.NotRegexp(t, "NaN|Inf", string(p.SVG), xs)
			decoder := xml.NewDecoder(strings.NewReader(string(p.SVG)))
			for err = nil; err == nil; {
				_, err = decoder.Token()
			}
			assert.ErrorIs(t, err, io.EOF, xs)
		}
	}
}

func TestScales(t *testing.T) {
	labels := func(xs ...float64) (labels []string) {
		e := &Errors{Names: []string{"x"}}
		for _, x := range xs {
			e.Samples = append(e.Samples, Sample{Inputs: []float64{x}})
		}
		a, _ := newAxis(e, 0)
		for _, tick := range a.Ticks(0, 1) {
			labels = append(labels, tick.Label)
		}
		return labels
	}
	assert.Equal(t, []string{"0", "0.2", "0.4", "0.6", "0.8", "1"}, labels(0, 0.5, 1))
	assert.Equal(t, []string{"1", "2", "3"}, labels(1, 2, 3))
	assert.Equal(t, []string{"1", "10", "100", "1000", "10000"}, labels(1, 10, 100, 1000, 10000))
	assert.Equal(t, []string{"0", "1", "1e-10", "1e-100", "1e-30", "0.001", "1000"}, labels(0, 1e-300, 1e-200, 1e-100, 1, 1000))
}
