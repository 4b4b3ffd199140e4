package combinatorics

import (
	"github.com/exactcheck/exactcheck/combinatorics/internal/saddle"
	"github.com/exactcheck/exactcheck/combinatorics/internal/work"
	"github.com/exactcheck/exactcheck/exact"
)

// OmerPDF returns the estimate of the density at v in Theorem 1 of Omer and
// Abdulkhalek: (n-1)/n · [TruncCondPDF](n-1, M, T, v), where M is the largest of n
// truncated exponential lifetimes and T the total of the others. The paper calls it
// unbiased, but it has the bias [OmerPDFBias]. It needs n ≥ 3, M > 0 and 0 < T < (n-1)M.
func OmerPDF(n int64, largest, others, v exact.Value) exact.Real {
	return define("omer_pdf", omer(saddle.Density, n, n, largest, others, v), atLeast("n", n, 3),
		positive("M", largest), total("0 < T < (n - 1)*M", "T", others, n-1, largest), finite("v", v))
}

// OmerCDF is like [OmerPDF] for the distribution function at t (their Theorem 2),
// and takes n = 2 too. It has the bias [OmerCDFBias]; 1 - [TruncMVUE] has none.
func OmerCDF(n int64, largest, others, t exact.Value) exact.Real {
	return define("omer_cdf", omer(saddle.Lower, n, n, largest, others, t), atLeast("n", n, 2),
		positive("M", largest), total("0 < T < (n - 1)*M", "T", others, n-1, largest), finite("t", t))
}

// OmerType2PDF is like [OmerPDF] for a test of n units that stops at failure r:
// (r-1)/n · [TruncCondPDF](r-1, M, T, v), where M is the last failure time and T the
// total of the earlier ones. It has the bias [OmerType2PDFBias], and needs 3 ≤ r ≤ n.
func OmerType2PDF(n, r int64, last, earlier, v exact.Value) exact.Real {
	return define("omer_type2_pdf", omer(saddle.Density, n, r, last, earlier, v), upToN("r", r, 3, n), count(n),
		positive("M", last), total("0 < T < (r - 1)*M", "T", earlier, r-1, last), finite("v", v))
}

// OmerType2CDF is like [OmerType2PDF] for the distribution function at t, and
// takes r = 2 too. It has the bias [OmerType2CDFBias].
func OmerType2CDF(n, r int64, last, earlier, t exact.Value) exact.Real {
	return define("omer_type2_cdf", omer(saddle.Lower, n, r, last, earlier, t), upToN("r", r, 2, n), count(n),
		positive("M", last), total("0 < T < (r - 1)*M", "T", earlier, r-1, last), finite("t", t))
}

func omer(part saddle.Part, n, r int64, last, earlier, t exact.Value) func(*calc) exact.Value {
	return func(c *calc) exact.Value { return c.mul(c.ratio(r-1, n), c.conditional(part, r-1, last, earlier, t)) }
}

// OmerPDFBias returns the mean of [OmerPDF] minus the true density: -f·F^(n-1),
// where f and F are [TruncExpPDF] and [TruncExpCDF] at v.
func OmerPDFBias(n int64, lambda, limit, v exact.Value) exact.Real {
	return define("omer_pdf_bias", omerPDFBias(n, n, lambda, limit, v),
		atLeast("n", n, 3), positive("lambda", lambda), positive("A", limit), finite("v", v))
}

// OmerCDFBias returns the mean of [OmerCDF] minus the true distribution function: -F^n/n.
func OmerCDFBias(n int64, lambda, limit, t exact.Value) exact.Real {
	return define("omer_cdf_bias", omerCDFBias(n, n, lambda, limit, t),
		atLeast("n", n, 2), positive("lambda", lambda), positive("A", limit), finite("t", t))
}

// OmerType2PDFBias returns the mean of [OmerType2PDF] minus the true density:
// -f times the probability that a binomial(n-1, F) is at least r-1.
func OmerType2PDFBias(n, r int64, lambda, limit, v exact.Value) exact.Real {
	return define("omer_type2_pdf_bias", omerPDFBias(n, r, lambda, limit, v),
		upToN("r", r, 3, n), count(n), positive("lambda", lambda), positive("A", limit), finite("v", v))
}

// OmerType2CDFBias returns the mean of [OmerType2CDF] minus the true distribution
// function: -E max(N - r + 1, 0)/n, where N is binomial(n, F).
func OmerType2CDFBias(n, r int64, lambda, limit, t exact.Value) exact.Real {
	return define("omer_type2_cdf_bias", omerCDFBias(n, r, lambda, limit, t),
		upToN("r", r, 2, n), count(n), positive("lambda", lambda), positive("A", limit), finite("t", t))
}

func omerPDFBias(n, r int64, lambda, limit, v exact.Value) func(*calc) exact.Value {
	return func(c *calc) exact.Value {
		c.a.Prec, c.signed = c.a.Prec+work.BitLen(n), true
		failed, working := c.truncExp(saddle.Lower, lambda, limit, v), c.truncExp(saddle.Upper, lambda, limit, v)
		return c.mul(c.binomialTail(n-1, r-1, failed, working), c.truncExp(saddle.Density, lambda, limit, v)).Neg()
	}
}

func omerCDFBias(n, r int64, lambda, limit, t exact.Value) func(*calc) exact.Value {
	return func(c *calc) exact.Value {
		c.a.Prec, c.signed = c.a.Prec+2*work.BitLen(n), true
		failed, working := c.truncExp(saddle.Lower, lambda, limit, t), c.truncExp(saddle.Upper, lambda, limit, t)
		// E(N; N ≥ r) = nF·P(binomial(n-1, F) ≥ r-1).
		mean := c.mul(failed, c.binomialTail(n-1, r-1, failed, working))
		return c.sub(c.mul(c.ratio(r-1, n), c.binomialTail(n, r, failed, working)), mean)
	}
}
