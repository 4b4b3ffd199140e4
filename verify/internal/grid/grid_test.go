package grid_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/verify/internal/ast"
	"github.com/exactcheck/exactcheck/verify/internal/grid"
)

// claimed returns the values that a range has in a claim.
func claimed(t *testing.T, text string) (values []*big.Rat, err error) {
	r, err := ast.ParseRange(t.Context(), &ast.Source{Text: "x=" + text}, nil)
	require.NoError(t, err)
	g, err := grid.New([]*ast.Range{r}, grid.Options{})
	require.NoError(t, err)
	for point, err := range g.Points(t.Context()) {
		if err != nil {
			return nil, err
		}
		values = append(values, point[0].Rat())
	}
	return values, nil
}

func TestAClaimsValuesAreNeverRounded(t *testing.T) {
	power := new(big.Int).Exp(big.NewInt(3), big.NewInt(30000), nil)
	for text, want := range map[string]string{
		"3^-30000":                         "1/" + power.String(),
		"3^30000..3^30000":                 power.String(),
		"2^70000..2^70000":                 new(big.Int).Lsh(big.NewInt(1), 70000).String(),
		"floor(exp(100))..floor(exp(100))": "26881171418161354484126255515800135873611118", // from mpmath
	} {
		got, err := claimed(t, text)
		require.NoError(t, err, text)
		require.Len(t, got, 1)
		assert.Equal(t, want, got[0].RatString(), text)
	}
	for _, text := range []string{"sqrt(2)", "exp(-1000)", "sqrt(2):sqrt(2):1"} {
		_, err := claimed(t, text)
		assert.ErrorAs(t, err, new(*exact.UndecidedError), text)
	}
}

func TestAClaimsSamplesStayInsideTheirRange(t *testing.T) {
	for _, text := range []string{"exp(-1000):sqrt(2):5", "sqrt(2):3^-30000:5", "1e-9:sqrt(2):5:log", "sin(pi):sqrt(2):5"} {
		got, err := claimed(t, text)
		require.NoError(t, err, text)
		require.Len(t, got, 5)
		for _, x := range got {
			assert.Positive(t, x.Sign(), text)
			assert.Negative(t, new(big.Rat).Mul(x, x).Cmp(big.NewRat(2, 1)), text)
		}
	}
}
