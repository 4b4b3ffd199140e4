package main

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"runtime"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/exactcheck/exactcheck/combinatorics"
	"github.com/exactcheck/exactcheck/exact"
	"github.com/exactcheck/exactcheck/verify/catalog"
)

const (
	tableSize   = 50
	tablePoints = 100_000
	typedSum    = "sum(k = 0..1000, (-1)^k * binom(1000, k) * pos(450.1 - k, 1000))/1000!"
)

func (b bench) rows() []row {
	const large, table = "irwinhall_cdf(10000, 4500.1)", "`irwinhall_cdf(50, x)` at 10^5 floats"
	size, points := fmt.Sprint(tableSize), fmt.Sprint(tablePoints)
	rows := []row{{"Exact `" + large + "`, whole process", "PARI/GP", b.checkExact(large), b.pari, true}}
	for _, c := range []struct{ expr, arb string }{
		{"irwinhall_cdf(50000, 24997.1)", "irwinhall_cdf 50000 249971/10"},
		{"irwinhall_cdf(1000, 450.1)", "irwinhall_cdf 1000 4501/10"},
		{"holla_mvue(10000, 1, 4500.1, 0.5)", "holla_mvue 10000 45001/10 1/2"},
		{"trunc_mvue(10000, 1, 4500.1, 0.5)", "trunc_mvue 10000 45001/10 1/2"},
		{"kofn_mvue(10000, 5000, 10000, 0.69)", "kofn_mvue 10000 5000 69/1000000"},
		{"kofn_mvue(10000, 1000, 10000, 2.31)", "kofn_mvue 10000 1000 231/1000000"},
		{"kofn_mvue(10000, 100, 10000, 4.61)", "kofn_mvue 10000 100 461/1000000"},
		{"kofn_mvue(10000, 10, 10000, 6.91)", "kofn_mvue 10000 10 691/1000000"},
		{"kofn_mvue(10000, 9500, 10000, 0.0513)", "kofn_mvue 10000 9500 513/100000000"},
		{"kofn_mvue(10000, 9900, 10000, 0.01)", "kofn_mvue 10000 9900 1/1000000"},
		{"fisher_g_sf(10^6, 1.19e-5)", "fisher_g_sf 1000000 119/10000000"},
		{"fisher_g_sf(10^6, 4.1e-5)", "fisher_g_sf 1000000 41/1000000"},
		{"occupancy(10^6, 10500000)", "occupancy 1000000 10500000"},
		{"occupancy(10^6, 20700000)", "occupancy 1000000 20700000"},
	} {
		rows = append(rows, row{work: "`" + c.expr + "`", peerName: "Arb", ours: rounded(c.expr), peer: b.arb(c.arb)})
	}
	rows = append(rows,
		row{work: table, peerName: "Arb", ours: inProcess(libraryTable), peer: b.arb("table " + size + " " + points)},
		row{work: table, peerName: "mpmath", ours: inProcess(libraryTable), peer: b.mpmath("table", size, points)},
		row{work: "The same by `check golden`, whole process", peerName: "mpmath", ours: b.checkGolden, peer: b.mpmath("table", size, points)},
		row{work: "A typed sum, n = 1000", peerName: "mpmath", ours: rounded(typedSum), peer: b.mpmath("typed", "1000", "450.1")},
		row{work: "A typed sum, n = 1000", peerName: "a `big.Int` loop", ours: rounded(typedSum), peer: inProcess(plainLoop)},
	)
	return rows
}

// growthRows have no peer. They show how time and memory grow with n.
func growthRows() (rows []row) {
	for _, expr := range []string{"irwinhall_cdf(100, 45.1)", "irwinhall_cdf(1000, 450.1)", "irwinhall_cdf(10000, 4500.1)", "irwinhall_cdf(30000, 13500.1)"} {
		rows = append(rows, row{work: "Exact `" + expr + "`", ours: evaluate(expr, exactly)})
	}
	for _, expr := range []string{
		"irwinhall_cdf(100, 45.1)", "irwinhall_cdf(10000, 4999.1)", "irwinhall_cdf(10^6, 499900.1)", "irwinhall_cdf(10^9, 499999000.1)",
		"irwinhall_pdf(10^9, 499999000.1)", "irwinhall_sf(10^9, 9e8)", "irwinhall_cdf(10^9, 3.5)",
		"bainweeks_cdf(50, 1, 1, 21)", "bainweeks_cdf(10^9, 1, 1, 418023000)", "bainweeks_pdf(10^9, 1, 1, 418023000)",
		"bainweeks_sf(10^9, 1, 1, 9e8)", "kofn_mvue(10^9, 5*10^8, 10^9, 0.69315)", "occupancy(10^9, 2*10^9)",
		"kofn(2*10^6, 10^6 + 100, 0.5)", "kofn(2*10^9, 10^9 + 100, 0.5)",
	} {
		rows = append(rows, row{work: "`" + expr + "`", ours: rounded(expr)})
	}
	return rows
}

// inProcess times a computation in this process. As on Arb's side, a short one is
// run 20 times in a row, and the quickest counts.
func inProcess(compute func(context.Context) ([]float64, error)) job {
	return func(ctx context.Context, threads int) (result, error) {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(threads))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		var values []float64
		var err error
		r, runs := result{seconds: math.Inf(1)}, uint64(0)
		for first := time.Now(); runs == 0 || runs < 20 && err == nil && time.Since(first) < time.Second/10; runs++ {
			start := time.Now()
			values, err = compute(ctx)
			r.seconds = min(r.seconds, time.Since(start).Seconds())
		}
		runtime.ReadMemStats(&after)
		r.bytes = (after.TotalAlloc - before.TotalAlloc) / runs
		for _, v := range values {
			r.answers = append(r.answers, hex(v))
		}
		return r, err
	}
}

// rounded parses an expression and rounds it correctly to a float64.
func rounded(expr string) job { return evaluate(expr, nearest) }

func nearest(ctx context.Context, r exact.Real) (float64, error) { return r.Float64(ctx) }

func exactly(ctx context.Context, r exact.Real) (float64, error) {
	_, err := r.Rat(ctx)
	return 0, err
}

func evaluate(expr string, read func(context.Context, exact.Real) (float64, error)) job {
	return inProcess(func(ctx context.Context) ([]float64, error) {
		f, err := catalog.Library().Parse(ctx, expr)
		if err != nil {
			return nil, err
		}
		v, err := read(ctx, f.At())
		return []float64{v}, err
	})
}

func libraryTable(ctx context.Context) ([]float64, error) {
	values, threads := make([]float64, tablePoints), runtime.GOMAXPROCS(0)
	var group errgroup.Group
	for part := range threads {
		group.Go(func() (err error) {
			for i := part * tablePoints / threads; i < (part+1)*tablePoints/threads && err == nil; i++ {
				x := exact.FromFloat64(float64(tableSize*i) / (tablePoints - 1))
				values[i], err = combinatorics.IrwinHallCDF(tableSize, x).Float64(ctx)
			}
			return err
		})
	}
	return values, group.Wait()
}

// plainLoop is the typed sum by the kernel's plain route: integers over one denominator.
func plainLoop(ctx context.Context) ([]float64, error) {
	n, weight := big.NewInt(1000), big.NewInt(1)
	var sum, term, word big.Int
	for k := int64(0); 4501-10*k > 0; k++ {
		sum.Add(&sum, term.Exp(word.SetInt64(4501-10*k), n, nil).Mul(&term, weight))
		weight.Mul(weight, word.SetInt64(k-1000)).Quo(weight, word.SetInt64(k+1))
	}
	den := new(big.Int).Exp(big.NewInt(10), n, nil)
	v, err := exact.FromFraction(&sum, den.Mul(den, term.MulRange(1, 1000))).Real().Float64(ctx)
	return []float64{v}, err
}
