package symbolic_test

import (
	"context"
	"maps"
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/verify/catalog"
	"github.com/exactcheck/exactcheck/verify/formula"
	"github.com/exactcheck/exactcheck/verify/internal/ast"
	"github.com/exactcheck/exactcheck/verify/internal/eval"
	"github.com/exactcheck/exactcheck/verify/internal/model"
	"github.com/exactcheck/exactcheck/verify/symbolic"
)

// claimLines returns the lines of a file in testdata that are not blank or comments.
func claimLines(t testing.TB, name string) (lines []string) {
	text, err := os.ReadFile("testdata/" + name)
	require.NoError(t, err)
	for line := range strings.Lines(string(text)) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
			lines = append(lines, line)
		}
	}
	return lines
}

func parseClaim(text string) (*formula.Claim, error) {
	return catalog.Library().ParseClaim(context.Background(), text)
}

func claimOf(t require.TestingT, text string) *formula.Claim {
	c, err := parseClaim(text)
	require.NoError(t, err, text)
	return c
}

func treeOf(c *formula.Claim) *ast.Claim { return (*model.Claim)(c).Tree() }

// valueAt returns x at a point, by the evaluator with the given options.
func valueAt(x ast.Expr, at symbolic.Point, options eval.Options) exact.Real {
	var names []string
	var args []exact.Value
	for name, value := range at {
		names, args = append(names, name), append(args, exact.FromRat(value))
	}
	return eval.New(x, names, options).At(args...)
}

// forPoints returns every value of the for names of c, whose ranges are of integers.
func forPoints(t require.TestingT, c *formula.Claim) []symbolic.Point {
	points := []symbolic.Point{{}}
	for _, r := range treeOf(c).For {
		var next []symbolic.Point
		for _, at := range points {
			var ends [2]int64
			for i, x := range []ast.Expr{r.From, r.To} {
				end, err := valueAt(x, at, eval.Options{}).Rat(context.Background())
				require.NoError(t, err)
				ends[i] = end.Num().Int64()
			}
			for k := ends[0]; k <= ends[1]; k++ {
				point := maps.Clone(at)
				point[r.Name] = big.NewRat(k, 1)
				next = append(next, point)
			}
		}
		points = next
	}
	return points
}

func settle(t require.TestingT, c *formula.Claim, at symbolic.Point) symbolic.Outcome {
	outcome, err := symbolic.New(c).Settle(context.Background(), at, symbolic.Options{})
	require.NoError(t, err)
	return outcome
}

func TestProved(t *testing.T) {
	for _, line := range claimLines(t, "proved.txt") {
		t.Run(line, func(t *testing.T) {
			c := claimOf(t, line)
			for _, at := range forPoints(t, c) {
				outcome := settle(t, c, at)
				require.True(t, outcome.Proved, "at %v: %s; residual %s", at, outcome.Reason, outcome.Residual.Plain)
			}
		})
	}
}

func TestNotProved(t *testing.T) {
	for _, line := range claimLines(t, "unproved.txt") {
		text, reason, _ := strings.Cut(line, " => ")
		t.Run(text, func(t *testing.T) {
			outcome := settle(t, claimOf(t, text), nil)
			assert.False(t, outcome.Proved)
			assert.Contains(t, outcome.Reason, reason)
			assert.Equal(t, reason == "no real point", outcome.Empty)
			if reason == "the two sides" {
				assert.NotEmpty(t, outcome.Suspects)
			}
		})
	}
}
