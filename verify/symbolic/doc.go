// Package symbolic proves claims for all real values of their parameters.
//
// A [Prover] reads both sides of a claim as piecewise rational functions of the
// parameters, and of exponentials, logarithms and powers of them. It takes
// integrals, expectations and infinite sums in closed form, splits the domain
// into cells on which each side is a single formula, and compares the sides on
// every cell, knots included. Along the way it proves that each divisor is not 0,
// that each definition is called inside its domain, and that each integral
// converges. Package verify turns its outcomes into verdicts.
package symbolic
