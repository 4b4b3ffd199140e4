// Package verify settles claims about formulas, and checks Go functions against
// formulas in tests.
//
// [Prove] gives a claim one of four verdicts. It says [Proved] only with a
// symbolic proof or an exact evaluation of every case, and [Refuted] only with
// a counterexample at which it has evaluated the two sides, or their difference. Everything else is [Tested] or
// [Undecided].
package verify
