// Package lifetest turns failure times into estimates and confidence bounds.
//
// [Summarize] reduces the [Data] of one test to a [Sample] of exponential
// lifetimes, and works out its [Plan]. [Series] combines tests of the components
// of a series system, [Truncated] and [Geometric] are other laws of lifetime,
// and [System] is a k-out-of-n system.
//
// Each result is an [exact.Real], so it can be had to any number of correct
// digits, or as a fraction where it is rational. An argument outside the domain
// is reported by the Real's methods, as an *exact.DomainError. Correct digits
// are not the same as a correct confidence level: see [Coverage].
package lifetest
