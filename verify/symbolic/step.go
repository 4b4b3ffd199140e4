package symbolic

import "math/big"

// A Point gives a value to each of some names.
type Point map[string]*big.Rat

// A Text is a formula in two notations.
type Text struct{ Plain, LaTeX string }

// A Step is one line of an explanation.
type Step struct {
	Says    string
	Formula Text
}
