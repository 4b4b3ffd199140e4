package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image/color"
	"io"
	"runtime"
	"strconv"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/exactcheck/exactcheck/cmd/check/internal/atomicfile"
	"github.com/exactcheck/exactcheck/combinatorics/lifetest"
	"github.com/exactcheck/exactcheck/exact"
)

// A lifeCurve is reliability as a function of time.
type lifeCurve struct {
	name  string
	at    func(t exact.Value) exact.Real
	bound bool
}

// rateCurve adds the curve of an exponential lifetime. Its rate is computed once, and only for a plot.
func (r *lifeRun) rateCurve(name string, rate exact.Real, bound bool) {
	if r.plot == "" {
		return
	}
	v, err := rate.Enclose(r.ctx, 64)
	rate = func(context.Context, exact.Arith) (exact.Value, error) { return v, err }
	r.curves = append(r.curves, lifeCurve{name, func(t exact.Value) exact.Real { return lifetest.Reliability(rate, t) }, bound})
}

// lifeColours stay distinct under the common kinds of colour blindness.
var lifeColours = []color.RGBA{
	{0, 114, 178, 255}, {0, 158, 115, 255}, {213, 94, 0, 255}, {204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255},
}

func (r *lifeRun) writePlot() error {
	if r.plot == "" {
		return nil
	}
	svg, err := r.drawPlot()
	if err != nil {
		return fmt.Errorf("--plot: %w", err)
	}
	return atomicfile.Write(r.ctx, r.plot, func(w io.Writer) error {
		_, err := w.Write(svg)
		return err
	})
}

func (r *lifeRun) drawPlot() ([]byte, error) {
	observed, end, err := r.observedCurve()
	if err != nil {
		return nil, err
	}
	if r.at != nil {
		end = max(end, r.at.Approx())
	}
	if end *= 1.05; !(1e-300 < end && end < 1e300) {
		return nil, errors.New("the times are too small or too large to draw")
	}
	p := r.emptyPlot()
	legend := plot.NewLegend()
	legend.Top, legend.Left, legend.Padding, legend.TextStyle.Font = true, true, 4, lifeFont(10)
	addLine := func(name string, points plotter.XYs, style draw.LineStyle) {
		line := &plotter.Line{XYs: points, LineStyle: style}
		p.Add(line)
		legend.Add(name, line)
	}
	if observed != nil {
		addLine("observed (Kaplan-Meier)", observed, draw.LineStyle{Color: color.Black, Width: 1.2})
	}
	for i, curve := range r.curves {
		points, err := r.trace(curve, end)
		if err != nil {
			return nil, err
		}
		style := draw.LineStyle{Color: lifeColours[i%len(lifeColours)], Width: 1.5}
		if curve.bound {
			style.Dashes = []vg.Length{6, 3}
		}
		if len(points) > 1 {
			addLine(curve.name, points, style)
		}
	}
	if r.at != nil {
		addLine("mission time "+r.at.Text(6), plotter.XYs{{X: r.at.Approx()}, {X: r.at.Approx(), Y: 1}},
			draw.LineStyle{Color: color.Gray{Y: 110}, Width: 1, Dashes: []vg.Length{1, 2}})
	}
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = 0, end, 0, 1.02

	const width, height, legendWidth, margin = 720, 380, 215, 12
	canvas := vgsvg.New(width, height)
	whole := draw.New(canvas)
	whole.SetColor(color.White)
	whole.Fill(whole.Path())
	p.Draw(draw.Crop(whole, margin, -legendWidth-margin, margin, -margin))
	legend.Draw(draw.Crop(whole, width-legendWidth, 0, 0, -3*margin))
	var svg bytes.Buffer
	_, err = canvas.WriteTo(&svg)
	// The viewer may lack the font in which the text was measured.
	return bytes.ReplaceAll(svg.Bytes(), []byte("font-family:Liberation Sans"), []byte("font-family:Liberation Sans,Arial,Helvetica,sans-serif")), err
}

func lifeFont(size font.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func (r *lifeRun) emptyPlot() *plot.Plot {
	p := plot.New()
	p.Title.Text, p.Title.Padding, p.Title.TextStyle.Font = r.report.summary, 8, lifeFont(12)
	p.X.Label.Text, p.Y.Label.Text = "time", "reliability"
	if len(r.names) == 1 && r.names[0] != "" {
		p.X.Label.Text = withoutControls(r.names[0])
	}
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font, axis.Padding = lifeFont(11), lifeFont(10), 0
	}
	p.X.Tick.Marker, p.Y.Tick.Marker = plot.TickerFunc(roundTicks), plot.TickerFunc(roundTicks)
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 225}, color.Gray{Y: 225}
	p.Add(grid)
	return p
}

// roundTicks marks an axis that starts at 0, in steps of 1, 2 or 5 times a power of ten.
func roundTicks(_, end float64) (ticks []plot.Tick) {
	var digit, exponent int
	_, _ = fmt.Sscanf(strconv.FormatFloat(end/4, 'e', 0, 64), "%de%d", &digit, &exponent)
	step := []int{1, 1, 2, 2, 2, 5, 5, 5, 5, 5}[digit]
	for i := 0; ; i++ {
		at, _ := strconv.ParseFloat(fmt.Sprintf("%de%d", i*step, exponent), 64)
		if at > end {
			return ticks
		}
		ticks = append(ticks, plot.Tick{Value: at, Label: strconv.FormatFloat(at, 'g', 7, 64)})
	}
}

// trace returns the points of a curve, as far as its estimate exists.
func (r *lifeRun) trace(curve lifeCurve, end float64) (plotter.XYs, error) {
	const steps = 256
	points, faults := make(plotter.XYs, steps+1), make([]error, steps+1)
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range points {
		group.Go(func() error {
			t := lifeArith.Div(lifeArith.Mul(exact.FromFloat64(end), exact.FromInt64(int64(i))), exact.FromInt64(steps))
			y, err := curve.at(t).Enclose(r.ctx, 24)
			points[i], faults[i] = plotter.XY{X: t.Approx(), Y: y.Approx()}, err
			return nil
		})
	}
	_ = group.Wait() // the faults are taken in order
	for i, err := range faults {
		if errors.Is(err, lifetest.ErrNoEstimate) {
			return points[:i], nil
		} else if err != nil {
			return nil, err
		}
	}
	return points, nil
}

// observedCurve returns the staircase of the survival curve and the time at which it ends.
func (r *lifeRun) observedCurve() (stairs plotter.XYs, end float64, err error) {
	if r.data == nil {
		return nil, 2 * r.totalTime.Approx() / float64(r.failures+1), nil
	}
	steps, err := lifetest.KaplanMeier(r.ctx, r.data...)
	if err != nil {
		return nil, 0, err
	}
	// A step too small to see is merged with the next, which keeps the file small.
	const visible = 1e-3
	stairs = plotter.XYs{{Y: 1}}
	for i, step := range steps {
		if level := stairs[len(stairs)-1].Y; level-step.Surviving >= visible || i == len(steps)-1 {
			stairs = append(stairs, plotter.XY{X: step.Time, Y: level}, plotter.XY{X: step.Time, Y: step.Surviving})
		}
	}
	return stairs, steps[len(steps)-1].Time, nil
}
