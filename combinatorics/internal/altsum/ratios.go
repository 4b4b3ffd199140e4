package altsum

import (
	"context"
	"math/big"
)

// ByRatios returns the sum of count integers, of which the first is given.
// ratio sets num and den so that term i+1 is term i times num/den.
func ByRatios(ctx context.Context, first *big.Int, count int64, ratio func(i int64, num, den *big.Int)) (*big.Int, error) {
	sum, term := new(big.Int).Set(first), new(big.Int).Set(first)
	var num, den, product, rest big.Int
	for i := range count - 1 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		ratio(i, &num, &den)
		term.QuoRem(product.Mul(term, &num), &den, &rest)
		sum.Add(sum, term)
	}
	return sum, nil
}

// ByRatiosCost returns the cost of [ByRatios], given the bits in a term and in a ratio's parts.
func ByRatiosCost(count int64, termBits, ratioBits float64) float64 {
	return float64(count) * (200 + ratioBits + termBits/16*(1+ratioBits/256))
}
