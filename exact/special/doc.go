// Package special computes elementary and special functions of balls.
//
// Every result contains the function's value at every point of the arguments.
// For exact arguments it has about prec good bits relative to its own size,
// however small that is, and trivial values such as exp 0 and log 1 are exact.
// Arguments that may leave the domain give [exact.Indeterminate], and a result
// above 2^[exact.MaxExp] gives [exact.Overflow].
//
// The elementary functions take microseconds at 128 bits and seconds at 2^20;
// [WithContext] gives versions that can be stopped. The others take a context
// themselves. They estimate their work first, and report an
// *exact.LimitError if it exceeds the context's limit on terms.
package special
