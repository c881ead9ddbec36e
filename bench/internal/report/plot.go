package report

import (
	"fmt"
	"html"
	"math"
	"slices"
	"strings"

	"github.com/amr-bdd/amr-bdd/bench/internal/result"
)

// The plots are drawn here because a plotting library's initialisation would add
// to the start of every command.

// A Plot is a picture in SVG.
type Plot struct{ Title, SVG string }

// Plots draws time and memory against states for each family that was scaled.
func Plots(rows []result.Row) []Plot {
	ran := where(sorted(rows), func(r result.Row) bool {
		answered := r.Status == result.Done || repaired(r)
		return logStates(r) >= 0 && (answered || r.Status == result.Timeout || r.Status == result.OutOfMemory)
	})
	ran = slices.Concat(of(ran, result.Scaling), of(ran, result.Repair), of(ran, result.Input))
	name := func(r result.Row) string { return r.Experiment + "/" + r.Family }
	var plots []Plot
	for _, family := range groups(ran, name) {
		for _, m := range measures() {
			if measured := where(family, func(r result.Row) bool { return m.value(r) > 0 }); len(measured) > 0 {
				plots = append(plots, Plot{name(family[0]) + ": " + m.name, plot(measured, m)})
			}
		}
	}
	return plots
}

// The size of a plot, and the edges of the frame inside it.
const (
	plotWidth, plotHeight    = 480, 300
	left, right, top, bottom = 64.0, 462.0, 28.0, 254.0
)

// A measure is what a plot shows on its vertical axis.
type measure struct {
	name  string
	value func(result.Row) float64
	tick  func(decade int) string
	spell func(result.Row) string
}

func measures() []measure {
	return []measure{
		{
			name:  "time",
			value: func(r result.Row) float64 { return r.Seconds },
			tick: func(decade int) string {
				if decade < 0 {
					return fmt.Sprintf("%g ms", math.Pow10(decade+3))
				}
				return fmt.Sprintf("%g s", math.Pow10(decade))
			},
			spell: timeOf,
		},
		{
			name:  "peak memory",
			value: func(r result.Row) float64 { return float64(r.PeakBytes) / (1 << 20) },
			tick:  func(decade int) string { return fmt.Sprintf("%g MiB", math.Pow10(decade)) },
			spell: func(r result.Row) string { return memory(r.PeakBytes) },
		},
	}
}

// An axis spans whole decades, and maps a logarithm to a coordinate.
type axis struct {
	low, high, step int
	from, to        float64
}

func newAxis(logs []float64, from, to float64) axis {
	const maxTicks = 7
	low := int(math.Floor(slices.Min(logs)))
	high := max(low+1, int(math.Ceil(slices.Max(logs))))
	step := 1
	for i := 0; high-low > maxTicks*step; i++ {
		step = []int{2, 5, 10}[i%3] * int(math.Pow10(i/3))
	}
	low = int(math.Floor(float64(low)/float64(step))) * step
	return axis{low, low + (high-low+step-1)/step*step, step, from, to}
}

func (a axis) at(log float64) float64 {
	return a.from + (log-float64(a.low))/float64(a.high-a.low)*(a.to-a.from)
}

// A style tells a series apart by its colour, and without colour by its mark.
type style struct{ colour, mark string }

var styles = []style{
	{"#d55e00", "m-4-4h8v8h-8z"},
	{"#0072b2", "m0-5l5 9h-10z"},
	{"#009e73", "m-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0"},
	{"#aa4499", "m0-6l5 6l-5 6l-5-6z"},
	{"#777777", "m0 5l5-9h-10z"},
}

// styleOf gives a method the same style in every plot.
func styleOf(r result.Row) style {
	methods := []string{result.Explicit, result.Paper, result.Best, result.Exact}
	if i := slices.Index(methods, r.Method); i >= 0 {
		return styles[i]
	}
	return styles[len(methods)]
}

// point draws a mark, which is hollow for a run that was stopped.
func (s style) point(x, y float64, solid bool, title string) string {
	fill := "none"
	if solid {
		fill = s.colour
	}
	return fmt.Sprintf(`<path d="M%.1f %.1f%s" fill="%s" stroke="%s" stroke-width="1.5"><title>%s</title></path>`,
		x, y, s.mark, fill, s.colour, html.EscapeString(title))
}

// plot draws a measure against states on log axes, as SVG.
func plot(rows []result.Row, m measure) string {
	var xs, ys []float64
	for _, r := range rows {
		xs, ys = append(xs, logStates(r)), append(ys, math.Log10(m.value(r)))
	}
	x, y := newAxis(xs, left, right), newAxis(ys, bottom, top)
	var b strings.Builder
	fmt.Fprintf(&b, `<svg viewBox="0 0 %d %d" role="img" font-size="12" fill="currentColor" aria-label="%s against states">`, plotWidth, plotHeight, m.name)
	grid(&b, x, y, m)
	all := groups(rows, result.Row.Series)
	for i, series := range all {
		s, line, points := styleOf(series[0]), "", legend(series[0], i, len(all))
		for _, r := range series {
			px, py := x.at(logStates(r)), y.at(math.Log10(m.value(r)))
			if r.Finished() {
				line += fmt.Sprintf("%.1f,%.1f ", px, py)
			}
			points += s.point(px, py, r.Finished(), fmt.Sprintf("%s: %s states, %s", r.Name(), count(r.States), m.spell(r)))
		}
		fmt.Fprintf(&b, `<polyline points="%s" fill="none" stroke="%s" stroke-width="1.5"/>%s`, line, s.colour, points)
	}
	return b.String() + "</svg>"
}

func grid(b *strings.Builder, x, y axis, m measure) {
	for decade := x.low; decade <= x.high; decade += x.step {
		at := x.at(float64(decade))
		fmt.Fprintf(b, `<path stroke="#8884" d="M%.1f %gV%g"/>`, at, top, bottom)
		fmt.Fprintf(b, `<text x="%.1f" y="%g" text-anchor="middle">10<tspan dy="-5" font-size="9">%d</tspan></text>`, at, bottom+19, decade)
	}
	for decade := y.low; decade <= y.high; decade += y.step {
		at := y.at(float64(decade))
		fmt.Fprintf(b, `<path stroke="#8884" d="M%g %.1fH%g"/>`, left, at, right)
		fmt.Fprintf(b, `<text x="%g" y="%.1f" text-anchor="end">%s</text>`, left-6, at+4, m.tick(decade))
	}
	fmt.Fprintf(b, `<text x="%g" y="%d" text-anchor="middle">states</text>`, (left+right)/2, plotHeight-6)
}

// legend names a series beside its mark, in the given place of a row above the frame.
func legend(r result.Row, place, places int) string {
	x := left + 6 + (right-left)*float64(place)/float64(max(places, len(styles)))
	return styleOf(r).point(x, top/2, true, r.Method) +
		fmt.Sprintf(`<text x="%.1f" y="%g">%s</text>`, x+10, top/2+4, html.EscapeString(method(r)))
}
