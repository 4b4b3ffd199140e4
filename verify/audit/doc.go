// Package audit measures the float program that a formula describes against its
// true value, and says why it fails and what would fix it.
//
// [Run] tries a formula on a grid, or searches intervals for the worst input. Its
// [Report] gives the worst point, the operation to blame, the condition numbers
// that tell an unstable formula from an ill-conditioned problem, and remedies
// measured on the same points. [FindFrontier] only asks at which size a formula
// breaks. [ParseFPCore] and [ExportFPCore] exchange formulas with FPBench and Herbie.
//
// Inputs are rounded to the float format, and the true value is taken at the
// rounded inputs. Results are the same on every machine and any number of cores.
package audit
