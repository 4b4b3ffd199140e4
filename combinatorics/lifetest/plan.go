package lifetest

import "fmt"

// A Plan is the rule by which a life test stopped. It decides the degrees of
// freedom of a bound, and whether there is an unbiased estimate.
type Plan int

// The plans.
const (
	// Complete means that every unit was run until it failed.
	Complete Plan = iota
	// FailureTerminated means that the test stopped at a number of failures fixed
	// in advance (Type II), with or without replacement.
	FailureTerminated
	// TimeTerminated means that the test stopped at a fixed time (Type I), and
	// that failed units were not replaced.
	TimeTerminated
	// Replacement means that failed units were replaced, so that the total time
	// on test was fixed in advance.
	Replacement
	// MultiplyCensored means that working units left the test at various times.
	MultiplyCensored
)

var planNames = [...]string{"complete", "failure-terminated", "time-terminated", "replacement", "multiply-censored"}

// String returns a name such as "time-terminated".
func (p Plan) String() string {
	if !p.valid() {
		return fmt.Sprintf("Plan(%d)", int(p))
	}
	return planNames[p]
}

func (p Plan) valid() bool { return Complete <= p && p <= MultiplyCensored }

// endsAtFailure reports whether the total time on test has a gamma law.
func (p Plan) endsAtFailure() bool { return p == Complete || p == FailureTerminated }

// Coverage returns how well the chi-square bounds keep their confidence level under p.
func (p Plan) Coverage() Coverage {
	switch {
	case p.endsAtFailure():
		return ExactCoverage
	case p == Replacement:
		return ConservativeCoverage
	}
	return ApproximateCoverage
}

// Coverage says how the chance that a bound holds compares with its confidence
// level, if the model is true.
type Coverage int

// The kinds of coverage.
const (
	ExactCoverage        Coverage = iota // equal to the level
	ConservativeCoverage                 // at least the level
	ApproximateCoverage                  // near the level in large samples, with no guarantee
)

// String returns "exact", "conservative" or "approximate".
func (c Coverage) String() string {
	switch c {
	case ExactCoverage:
		return "exact"
	case ConservativeCoverage:
		return "conservative"
	}
	return "approximate"
}
