package exact_test

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcheck/exactcheck/exact"
)

func TestParse(t *testing.T) {
	for in, want := range map[string]string{
		"0.1": "1/10", "010": "10", "010/3": "10/3", "-1e-3": "-1/1000", "+.5": "1/2", "5.": "5", "1E+2": "100",
		"0x1.8p-3": "3/16", "0XfF": "255", "0x1e": "30", "1.5/-0.25": "-6", "0e999999999999": "0",
	} {
		assert.Equal(t, want, parse(t, in).String(), in)
	}
	for _, in := range []string{"", ".", "e5", "1e", "1e+-2", "--1", "1_000", "1,5", "0x", "0b11", "1/0", "1/2/3", "inf", "NaN", " 1", "1.2.3"} {
		_, err := exact.Parse(in)
		assert.Error(t, err, in)
	}
	for _, in := range []string{"1e999999999999", "1e-99999999999999999999999", "0x1p999999999"} {
		var limit *exact.LimitError
		_, err := exact.Parse(in)
		if assert.ErrorAs(t, err, &limit, in) {
			assert.Contains(t, err.Error(), "--max-bits")
		}
	}
}

// Whatever both read, strconv's correctly rounded result is the rounding of ours.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{"0.1", "-1e-320", "0x1.8p-3", "1/3", "2.4703282292062327e-324", "1e400"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, s string) {
		r, err := exact.Limits{Bits: 1 << 14}.Parse(s)
		if err != nil || strings.Contains(s, "/") || r.Sign() == 0 {
			return
		}
		text := s
		if lower := strings.ToLower(s); strings.Contains(lower, "x") && !strings.Contains(lower, "p") {
			text += "p0"
		}
		want, err := strconv.ParseFloat(text, 64)
		if !math.IsInf(want, 0) {
			require.NoError(t, err)
		}
		got, _ := exact.Binary64.Round(exact.FromRat(r))
		require.Equal(t, math.Float64bits(want), math.Float64bits(got))
	})
}
