package catalog

import (
	"github.com/exactcheck/exactcheck/combinatorics"
	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/verify/internal/ast"
)

// arguments hands a definition's arguments to a kernel, in order.
type arguments struct {
	rest []exact.Value
	// unfit says that a count is too large for the kernels, which leaves it to the definition.
	unfit bool
}

// x returns the next argument.
func (a *arguments) x() exact.Value {
	x := a.rest[0]
	a.rest = a.rest[1:]
	return x
}

// n returns the next argument as a count.
func (a *arguments) n() int64 {
	n, ok := a.x().Int64()
	a.unfit = a.unfit || !ok || n > 1<<53
	return n
}

type kernel func(*arguments) exact.Real

// Each adapter is named for its parameters: n for a count and x for a real.

func nx(f func(int64, exact.Value) exact.Real) kernel {
	return func(a *arguments) exact.Real { return f(a.n(), a.x()) }
}

func nn(f func(_, _ int64) exact.Real) kernel {
	return func(a *arguments) exact.Real { return f(a.n(), a.n()) }
}

func xxx(f func(_, _, _ exact.Value) exact.Real) kernel {
	return func(a *arguments) exact.Real { return f(a.x(), a.x(), a.x()) }
}

func nxxx(f func(_ int64, _, _, _ exact.Value) exact.Real) kernel {
	return func(a *arguments) exact.Real { return f(a.n(), a.x(), a.x(), a.x()) }
}

func nnxx(f func(_, _ int64, _, _ exact.Value) exact.Real) kernel {
	return func(a *arguments) exact.Real { return f(a.n(), a.n(), a.x(), a.x()) }
}

func nnxxx(f func(_, _ int64, _, _, _ exact.Value) exact.Real) kernel {
	return func(a *arguments) exact.Real { return f(a.n(), a.n(), a.x(), a.x(), a.x()) }
}

var sums = map[string]kernel{
	"boxsum":              nnxx(combinatorics.BoxSum),
	"irwinhall_pdf":       nx(combinatorics.IrwinHallPDF),
	"irwinhall_cdf":       nx(combinatorics.IrwinHallCDF),
	"irwinhall_sf":        nx(combinatorics.IrwinHallSF),
	"truncexp_pdf":        xxx(combinatorics.TruncExpPDF),
	"truncexp_cdf":        xxx(combinatorics.TruncExpCDF),
	"truncexp_sf":         xxx(combinatorics.TruncExpSF),
	"truncexp_quantile":   xxx(combinatorics.TruncExpQuantile),
	"bainweeks_pdf":       nxxx(combinatorics.BainWeeksPDF),
	"bainweeks_cdf":       nxxx(combinatorics.BainWeeksCDF),
	"bainweeks_sf":        nxxx(combinatorics.BainWeeksSF),
	"trunc_cond_pdf":      nxxx(combinatorics.TruncCondPDF),
	"trunc_cond_cdf":      nxxx(combinatorics.TruncCondCDF),
	"holla_mvue":          nxxx(combinatorics.HollaMVUE),
	"trunc_mvue":          nxxx(combinatorics.TruncMVUE),
	"omer_pdf":            nxxx(combinatorics.OmerPDF),
	"omer_cdf":            nxxx(combinatorics.OmerCDF),
	"omer_pdf_bias":       nxxx(combinatorics.OmerPDFBias),
	"omer_cdf_bias":       nxxx(combinatorics.OmerCDFBias),
	"omer_type2_pdf":      nnxxx(combinatorics.OmerType2PDF),
	"omer_type2_cdf":      nnxxx(combinatorics.OmerType2CDF),
	"omer_type2_pdf_bias": nnxxx(combinatorics.OmerType2PDFBias),
	"omer_type2_cdf_bias": nnxxx(combinatorics.OmerType2CDFBias),
	"survivors_pmf":       nnxx(combinatorics.SurvivorsPMF),
	"kofn_mvue":           nnxx(combinatorics.KofNMVUE),
	"order_cdf_mvue":      nnxx(combinatorics.OrderCDFMVUE),
	"order_pdf_mvue":      nnxx(combinatorics.OrderPDFMVUE),
	"fisher_g_sf":         nx(combinatorics.FisherGSF),
	"stirling2":           nn(combinatorics.Stirling2),
	"occupancy":           nn(combinatorics.Occupancy),
	"exp_mvue":            func(a *arguments) exact.Real { return combinatorics.ExpMVUE(a.n(), a.x(), a.x()) },
	"kofn":                func(a *arguments) exact.Real { return combinatorics.KofN(a.n(), a.n(), a.x()) },
	"kofn_geom_mvue":      func(a *arguments) exact.Real { return combinatorics.KofNGeomMVUE(a.n(), a.n(), a.n(), a.n()) },
}

// kernelFor returns the Go kernel that stands in for a definition, or nil.
func kernelFor(name string) ast.Kernel {
	sum, ok := sums[name]
	if !ok {
		sum, ok = pretests[name]
	}
	if !ok {
		return nil
	}
	return func(args []exact.Value) exact.Real {
		a := arguments{rest: args}
		if value := sum(&a); !a.unfit {
			return value
		}
		return nil
	}
}
