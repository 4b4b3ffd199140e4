package quad_test

import (
	"context"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/exacttest"
	"github.com/exactcheck/exactcheck/verify/formula"
)

// parse uses a library with no closed forms, so that every integral goes to quadrature.
func parse(ctx context.Context, t require.TestingT, text string) exact.Real {
	f, err := formula.NewLibrary().Parse(ctx, text)
	require.NoError(t, err)
	return f.At()
}

// agree makes one attempt at prec bits, which must contain the true value and lose few bits.
func agree(ctx context.Context, t require.TestingT, text, truth string, prec uint) {
	got, err := parse(ctx, t, text)(ctx, exact.DefaultLimits().Arith(prec))
	require.NoError(t, err, text)
	want, err := parse(ctx, t, truth).Enclose(ctx, prec+80)
	require.NoError(t, err, truth)
	assert.True(t, got.Ball(prec+80).Overlaps(want.Ball(prec+80)), "%s is %v, not %v", text, want, got)
	assert.Less(t, got.Ball(prec).Rad().Magnitude(), max(want.Ball(prec).Magnitude(), 0)-int64(prec)+40, "%s: %v", text, got)
}

func rows(t testing.TB) (rows [][]string) {
	data, err := os.ReadFile("testdata/values.tsv")
	require.NoError(t, err)
	for _, line := range strings.Split(strings.TrimSpace(string(data)), "\n")[1:] {
		rows = append(rows, strings.Split(line, "\t"))
	}
	return rows
}

func TestValues(t *testing.T) {
	for _, row := range rows(t) {
		t.Run(row[0], func(t *testing.T) {
			prec := uint(140)
			agree(t.Context(), t, row[0], row[1], prec)
		})
	}
}

var _ = fmt.Sprint
var _ = exacttest.Check
var _ = rapid.Check
