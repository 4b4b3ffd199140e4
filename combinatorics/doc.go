// Package combinatorics computes the alternating binomial sums of reliability
// theory and their relatives, which float64 cannot: the Irwin-Hall and
// Bain-Weeks laws, unbiased estimates of reliability, Fisher's g test, Stirling
// numbers and the coupon collector's probability.
//
// Every function takes counts as int64 and real arguments as [exact.Value], and
// returns an [exact.Real]. No work is done until that is asked for an answer:
//
//	p := combinatorics.IrwinHallPDF(50, exact.FromInt64(38))
//	p.Rat(ctx)           // the exact rational, where the value is one
//	p.Float64(ctx)       // correctly rounded
//	p.BigFloat(ctx, 200) // correctly rounded to 200 bits
//	p.Decimal(ctx, 30)   // correctly rounded to 30 digits
//
// The route depends on the question, and the answer does not. Arguments outside
// a function's domain give an [*exact.DomainError] from those methods, and work
// beyond the context's [exact.Limits] gives an [*exact.LimitError], as does a
// count above 2^53. A density is 0 outside its support, and a distribution
// function 0 below it and 1 above it, with no error.
//
// An argument may be a ball. The result then encloses the function over that
// ball, and can be rounded only if the ball is narrow enough. Where a sum cancels,
// that can be far narrower than the function's slope suggests.
//
// The same functions on float64 are in two packages below this one: textbook
// has them as they are printed, and stable has forms that keep their digits.
package combinatorics
