package combinatorics_test

import (
	"encoding/csv"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	. "github.com/exactcheck/exactcheck/combinatorics" //nolint:revive // the tables read as formulas
	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/exact/special"
)

type reference struct {
	got  exact.Real
	want string
}

func checkDigits(t *testing.T, digits int, rows []reference) {
	for _, row := range rows {
		assert.Equal(t, digitsOf(t, val(row.want).Real(), digits), digitsOf(t, row.got, digits))
	}
}

// These values are from Python's fractions and mpmath.
func TestReferenceValues(t *testing.T) {
	checkDigits(t, 30, []reference{
		{IrwinHallPDF(50, val("38")), "5.53126353943586091077333434927e-11"},
		{IrwinHallPDF(100, val("75")), "3.24266870986082704271525603095e-19"},
		{IrwinHallCDF(100, val("50")), "0.5"},
		{IrwinHallCDF(1000, val("450.1")), "2.20418428779902514249941132513e-8"},
		{IrwinHallPDF(1, val("0.5")), "1"},
		{IrwinHallSF(10, val("9.9")), "2.7557319223985890652557319224e-17"},
		{BainWeeksPDF(4, val("0.5"), val("2"), val("3.5")), "3.33036349448750209127614742798e-1"},
		{BainWeeksPDF(80, val("0.25"), val("3"), val("170")), "9.33440825266034400403723684956e-18"},
		{BainWeeksCDF(4, val("0.5"), val("2"), val("3.5")), "5.64193059090697751070531977012e-1"},
		{BainWeeksCDF(60, val("0.001"), val("1"), val("33")), "9.10286892869980386753794325408e-1"},
		{SurvivorsPMF(4, 1, val("5"), val("2")), "0.768"},
		{SurvivorsPMF(90, 30, val("100"), val("1")), "1.16644997020871838071531701467e-2"},
		{KofNMVUE(5, 3, val("10"), val("1.5")), "0.5545"},
		{KofNMVUE(120, 60, val("1000"), val("5")), "9.47016533565051056938606610899e-1"},
		{KofNMVUE(7, 7, val("10"), val("2")), "0"},
		{OrderPDFMVUE(5, 3, val("10"), val("1")), "0.432"},
		{OrderPDFMVUE(70, 50, val("100"), val("1.75")), "2.4839839525003464174142965508"},
		{KofNGeomMVUE(3, 2, 7, 1), "2/3"},
		{KofNGeomMVUE(40, 20, 400, 6), "7.083290883393777752027136208e-1"},
		{FisherGSF(171, val("0.05")), "2.76849344713902144684646378101e-2"},
		{FisherGSF(1000, val("0.003")), "1"},
		{TruncCondPDF(5, val("1"), val("2.3"), val("0.5")), "1.09803693977337028277933345908"},
		{TruncCondCDF(5, val("1"), val("2.3"), val("0.5")), "5.62156319370892155013565863355e-1"},
		{TruncCondCDF(99, val("2"), val("140"), val("0.7")), "1.07408900452874095939617276525e-1"},
		{HollaMVUE(10, val("2"), val("7"), val("1.5")), "9.7724273685031471387562136159e-2"},
		{TruncMVUE(6, val("1"), val("2.3"), val("0.5")), "5.31536400524256537488695113871e-1"},
		{TruncMVUE(6, val("1"), val("2.3"), val("1")), "0"},
		{Stirling2(26, 10), "13199555372846848005"},
		{KofN(4, 4, val("1e-5")), "1e-20"},
		{TruncExpSF(val("1"), val("100"), val("50")), "1.92874984796391778301697080893e-22"},
	})
}

// These are from mpmath, by Gauss quadrature of the Bromwich or beta integral
// or by the leading terms of the sum; the last two are direct sums in PARI/GP.
func TestLargeN(t *testing.T) {
	unity := val("1")
	for _, row := range []reference{
		{IrwinHallCDF(1e9, val("499999000")), "4.563853095547710761489259e-1"},
		{IrwinHallSF(1e9, val("501000000")), "6.183942357729699948478664e-2609"},
		{IrwinHallPDF(1e9, val("1e8")), "4.636638281802471167749652e-565725285"},
		{IrwinHallPDF(1e9, val("999999996.5")), "6.462037658178980429170206e-8021637471"},
		{BainWeeksCDF(1e9, unity, unity, val("418023000")), "4.868731629612187081413249e-1"},
		{BainWeeksSF(1e9, unity, unity, val("9e8")), "3.466134022515988280157790e-757390235"},
		{BainWeeksPDF(1e9, unity, unity, val("418023000")), "4.476782996157084903604028e-5"},
		{BainWeeksCDF(1e9, val("1e200"), unity, val("1e-191")), "5.000042052208700569624185e-1"},
		{SurvivorsPMF(1e6, 1, val("1e6"), val("3")), "1.784800420394211101957576e-32148"},
		{BoxSum(1e6, 1e6, val("8e5"), val("2")), "3.188268614593422012431179e5840357"},
		{BoxSum(1e6, 1e6-1, val("8e5"), val("2")), "1.960694245588100581729686e5840351"},
		{IrwinHallCDF(1e5, exact.FromBall(special.Pi(120).MulInt64(10000, 120))), "3.353201410444631979719490e-9412"},
		{FisherGSF(1e6, val("1.2e-5")), "9.978592146330413049742294e-1"},
		{Occupancy(1e6, 10500000), "1.094562913822149776642212e-12"},
		{KofN(2e9, 6e8, val("0.3")), "5.000084354356777817070377e-1"},
		{KofNMVUE(10000, 5000, val("10000"), val("0.69")), "6.760960101055274991116742e-1"},
		{Stirling2(5000, 2000), "3.485391242636623755750268e10684"},
	} {
		assert.Equal(t, row.want, digitsOf(t, row.got, 25))
	}
}

// outside returns the rows of a file of other projects' test values.
func outside(t *testing.T, name string) [][]string {
	file, err := os.Open(filepath.Join("..", "..", "shared", "outside", "values", name))
	if errors.Is(err, fs.ErrNotExist) {
		t.Skip("../shared/outside is not beside the project")
	}
	require.NoError(t, err)
	defer func() { require.NoError(t, file.Close()) }()
	rows, err := csv.NewReader(file).ReadAll()
	require.NoError(t, err)
	require.Greater(t, len(rows), 1)
	return rows[1:]
}

func integer(t *testing.T, s string) int64 {
	n, err := strconv.ParseInt(s, 10, 64)
	require.NoError(t, err)
	return n
}

func TestSciPyIrwinHall(t *testing.T) {
	parts := map[string]func(int64, exact.Value) exact.Real{"pdf": IrwinHallPDF, "cdf": IrwinHallCDF, "sf": IrwinHallSF}
	for _, row := range outside(t, "scipy_irwinhall.csv") {
		if row[0] != "moment" {
			assert.Equal(t, row[3], ratOf(t, parts[row[0]](integer(t, row[1]), val(row[2]))).RatString(), row)
		}
	}
}

func TestSciPyAndCommonsStirling(t *testing.T) {
	for _, row := range append(outside(t, "scipy_stirling2.csv"), outside(t, "commons_stirling2.csv")...) {
		assert.Equal(t, row[2], ratOf(t, Stirling2(integer(t, row[0]), integer(t, row[1]))).RatString(), row)
	}
}

func TestSciPyTruncatedExponential(t *testing.T) {
	for _, row := range outside(t, "scipy_truncexpon.csv") {
		rounded, _ := val(row[1]).Rat().Float64()
		for x, digits := range map[exact.Value]string{val(row[1]): row[3], exact.FromFloat64(rounded): row[4]} {
			want, got := val(row[2]).Rat(), TruncExpSF(val("1"), val(row[0]), x)
			gap := quo(sub(val(digitsOf(t, got, 30)).Rat(), want), want)
			assert.Negative(t, gap.Abs(gap).Cmp(val("1e-"+digits).Rat()), row)
		}
	}
}
