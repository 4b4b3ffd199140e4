// Package exact provides numbers whose error is known.
//
// There are three layers:
//
//   - A [Ball] is a midpoint and a radius. Every operation returns a ball that
//     contains the true result for every choice of operands in the input balls.
//   - A [Value] is an exact rational for as long as that is possible and
//     affordable, and a ball after that. [Arith] does its arithmetic.
//   - A [Real] is a number that can be computed at any precision. Its methods
//     raise the precision until the answer is settled, so they return a
//     correctly rounded result or an error, never a guess.
//
// [Parse] reads numbers exactly, [Format] rounds to float64 and float32 and
// measures errors in ULPs, and [Limits] bounds the work of every package in
// this module.
//
// All types are immutable and safe for concurrent use. No function changes its
// arguments or keeps a reference to them.
package exact
