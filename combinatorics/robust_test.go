package combinatorics_test

import (
	"errors"
	"math"
	"reflect"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	. "github.com/exactcheck/exactcheck/combinatorics" //nolint:revive // the tables read as formulas
	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/exacttest"
)

var everySum = map[string]any{
	"BoxSum": BoxSum, "IrwinHallPDF": IrwinHallPDF, "IrwinHallCDF": IrwinHallCDF, "IrwinHallSF": IrwinHallSF,
	"TruncExpPDF": TruncExpPDF, "TruncExpCDF": TruncExpCDF, "TruncExpSF": TruncExpSF, "TruncExpQuantile": TruncExpQuantile,
	"BainWeeksPDF": BainWeeksPDF, "BainWeeksCDF": BainWeeksCDF, "BainWeeksSF": BainWeeksSF,
	"TruncCondPDF": TruncCondPDF, "TruncCondCDF": TruncCondCDF, "HollaMVUE": HollaMVUE, "TruncMVUE": TruncMVUE,
	"OmerPDF": OmerPDF, "OmerCDF": OmerCDF, "OmerPDFBias": OmerPDFBias, "OmerCDFBias": OmerCDFBias,
	"OmerType2PDF": OmerType2PDF, "OmerType2CDF": OmerType2CDF, "OmerType2PDFBias": OmerType2PDFBias, "OmerType2CDFBias": OmerType2CDFBias,
	"ExpMVUE": ExpMVUE, "SurvivorsPMF": SurvivorsPMF, "KofN": KofN, "KofNMVUE": KofNMVUE, "KofNGeomMVUE": KofNGeomMVUE,
	"OrderCDFMVUE": OrderCDFMVUE, "OrderPDFMVUE": OrderPDFMVUE, "FisherGSF": FisherGSF, "Stirling2": Stirling2, "Occupancy": Occupancy,
}

// Whatever the arguments, an attempt ends in one of the documented errors or in an
// enclosure, and two at different precisions agree.
func TestExtremeArguments(t *testing.T) {
	counts := rapid.SampledFrom([]int64{3, 300, 1e9, 2, 1 << 53, 1, 1e6, 9, 1<<53 - 1, 1 << 31, 0, -1, math.MinInt64, math.MaxInt64})
	reals := rapid.SampledFrom([]exact.Value{
		val("1"), val("0.3"), val("2.5"), val("1e-9"), val("4e8"), val("1e-400"), val("1e400"), val("0x1p52"), val("0.99999999999999999999999"),
		blur("0.3", 40), blur("1", 2), blur("0", 70), val("0"), val("-1"), exact.FromFloat64(math.NaN()),
		exact.FromBall(unit.Ldexp(-1 << 40)), exact.FromBall(unit.Ldexp(1 << 59)), exact.FromBall(unit.Ldexp(-1 << 61)),
	})
	for name, sum := range everySum {
		t.Run(name, func(t *testing.T) {
			exacttest.Check(t, func(t *rapid.T) {
				var args []reflect.Value
				for param := range reflect.TypeOf(sum).Ins() {
					if param.Kind() == reflect.Int64 {
						args = append(args, reflect.ValueOf(counts.Draw(t, "count")))
					} else {
						args = append(args, reflect.ValueOf(reals.Draw(t, "real")))
					}
				}
				r, ok := reflect.TypeAssert[exact.Real](reflect.ValueOf(sum).Call(args)[0])
				require.True(t, ok)
				require.True(t, attempt(t, r, 24).Overlaps(attempt(t, r, 70)))
			})
		})
	}
}

// attempt encloses r with little work, or says nothing of it.
func attempt(t *rapid.T, r exact.Real, prec uint) exact.Ball {
	ctx := exact.WithLimits(t.Context(), exact.Limits{Terms: 1e5})
	v, err := r(ctx, exact.DefaultLimits().Arith(prec))
	if err == nil {
		return v.Ball(200)
	}
	require.True(t, errors.As(err, new(*exact.DomainError)) || errors.As(err, new(*exact.LimitError)) || errors.Is(err, exact.ErrImprecise), err)
	return exact.Indeterminate()
}

func TestOneNumberServesManyGoroutines(t *testing.T) {
	x := val("450.1")
	r := IrwinHallCDF(1000, x)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			q, err := r.Rat(t.Context())
			if assert.NoError(t, err) {
				assert.Equal(t, "2.204184288e-8", digitsOf(t, exact.FromRat(q).Real(), 10))
				q.Num().SetInt64(0)
			}
			assert.Equal(t, "2.204184288e-8", digitsOf(t, r, 10))
		})
	}
	group.Wait()
	assert.Equal(t, "4501/10", x.String())
}
