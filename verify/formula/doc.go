// Package formula is the language in which formulas and claims are written.
//
//	def rhat(n, T, x) = pos(1 - x/T, n - 1)
//
//	claim pugh: E(T ~ gamma(n, lambda), rhat(n, T, x)) == exp(-lambda*x)
//	  for n in 1..30
//	  where lambda > 0, x > 0
//
// A [Library] holds definitions and parses text that uses them. Start from
// catalog.Library, which knows the named formulas of reliability theory and the
// closed forms of expectations, or from [NewLibrary], which knows neither.
//
// A [Formula] can be read in three ways: [Formula.At] is its true value, exact or
// enclosed; [Formula.Float] is the float program that someone would have typed;
// and [Formula.BigFloat] is that program at any precision. Package verify settles
// a [Claim].
//
// All types are immutable and safe for concurrent use. A [Claim], [Definition] or
// [Grid] must come from a method of this package. docs/language.md describes the language.
package formula
