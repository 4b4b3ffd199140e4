package exacttest_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"pgregory.net/rapid"

	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/exacttest"
)

// A ball operation is right if its result contains the result at any point of the operand.
func Example() {
	_ = func(t *testing.T) {
		exacttest.Check(t, func(t *rapid.T) {
			x := exacttest.Around(exacttest.Rat(-10, 10)).Draw(t, "x")
			if square := new(big.Rat).Mul(x.Point, x.Point); !x.Ball.Mul(x.Ball, 64).ContainsRat(square) {
				t.Fatal("the product misses", square)
			}
		})
	}
}

func TestSamplesLieInTheirRangeAndTheirBall(t *testing.T) {
	exacttest.Check(t, func(t *rapid.T) {
		x := exacttest.Around(exacttest.Rat(-3, 5)).Draw(t, "x")
		assert.LessOrEqual(t, exact.FromBall(x.Ball.Lower()).Rat().Cmp(x.Point), 0)
		assert.GreaterOrEqual(t, exact.FromBall(x.Ball.Upper()).Rat().Cmp(x.Point), 0)
		assert.True(t, x.Point.Cmp(big.NewRat(-3, 1)) >= 0 && x.Point.Cmp(big.NewRat(5, 1)) <= 0, x.Point)
	})
}
