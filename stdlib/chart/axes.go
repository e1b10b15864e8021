package chart

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// axis is one direction of a plot.
type axis struct {
	label    string
	min, max float64
	log      bool
	rules    []float64
	names    []string // of the categories at 0, 1, 2, ..., if it has them
	// ticks returns the marks for an axis of the given length; nil means plain numbers.
	ticks func(min, max float64, length vg.Length) []plot.Tick
}

// extent is the range of the values seen so far.
type extent struct {
	min, max float64
	any      bool
}

func (e *extent) include(values ...float64) {
	for _, v := range values {
		switch {
		case math.IsNaN(v):
		case !e.any:
			*e = extent{v, v, true}
		case v < e.min:
			e.min = v
		case v > e.max:
			e.max = v
		}
	}
}

var errAllMissing = errors.New("chart: every value is NaN, so there is nothing to draw")

// numberAxis fits an axis round e with a margin, unless limits are given.
func numberAxis(label string, e extent, limits [2]float64, log bool, rules []float64) (axis, error) {
	if !e.any {
		return axis{}, errAllMissing
	}
	e.include(rules...)
	a := axis{label: label, min: limits[0], max: limits[1], log: log, rules: slices.Clone(rules)}
	fixed := limits != [2]float64{}
	if log && (e.min <= 0 || fixed && a.min <= 0) {
		return axis{}, fmt.Errorf("chart: the axis %q is logarithmic and reaches down to %v; it needs values above 0", label, min(e.min, a.min))
	}
	switch {
	case fixed:
	case log:
		margin := max(math.Exp(0.04*(math.Log(e.max)-math.Log(e.min))), 1.05)
		a.min, a.max = e.min/margin, e.max*margin
	default:
		margin := 0.04 * (e.max - e.min)
		if size := max(math.Abs(e.min), math.Abs(e.max)); margin <= 1e-14*size || size < 1/largest {
			margin = max(0.05*size, 1/largest)
			if size == 0 {
				margin = 1
			}
		}
		a.min, a.max = e.min-margin, e.max+margin
	}
	return a, nil
}

func (s Spec) xAxis(e extent) (axis, error) { return numberAxis(s.X, e, s.XRange, s.LogX, s.XRules) }
func (s Spec) yAxis(e extent) (axis, error) { return numberAxis(s.Y, e, s.YRange, s.LogY, s.YRules) }

func (s Spec) refuseLog(kind string) error {
	if s.LogX || s.LogY {
		return fmt.Errorf("chart: %s has no logarithmic axes; take logarithms of the values instead", kind)
	}
	return nil
}

// categoryAxis runs from the top down when it is upright, as a list reads.
func categoryAxis(label string, names []string) axis {
	a := axis{label: label, min: -0.5, max: float64(len(names)) - 0.5}
	for _, name := range names {
		a.names = append(a.names, shortName(name))
	}
	return a
}

func (a axis) apply(to *plot.Axis, length vg.Length, upright bool) {
	to.Min, to.Max, to.Padding = a.min, a.max, 0
	to.Color, to.Width = muted, 0.6
	to.Tick.Color, to.Tick.Width, to.Tick.Length = muted, 0.6, 3
	to.Label.Text, to.Label.Padding = plain(a.label), 4
	to.Label.TextStyle.Font, to.Label.TextStyle.Color = textStyle(10, ink).Font, ink
	to.Tick.Label.Font, to.Tick.Label.Color = textStyle(labelSize, ink).Font, ink

	spacing := vg.Length(65)
	if upright {
		spacing = 32
	}
	count := max(4, min(10, int(length/spacing)))
	var ticks []plot.Tick
	switch {
	case a.names != nil:
		ticks = a.categoryTicks(to, length, upright)
	case a.ticks != nil:
		ticks = a.ticks(a.min, a.max, length)
	case a.log:
		to.Scale, ticks = plot.LogScale{}, logTicks(a.min, a.max, count)
	default:
		ticks = numberTicks(a.min, a.max, count)
	}
	to.Tick.Marker = plot.ConstantTicks(ticks)
}

// categoryTicks turns names that do not fit side by side, and skips some if they still do not.
func (a axis) categoryTicks(to *plot.Axis, length vg.Length, upright bool) []plot.Tick {
	room, need := length/vg.Length(len(a.names)), vg.Length(8)
	widest := widestName(a.names)
	switch {
	case upright:
		to.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}}
	case widest < 25 || widest+4 < room:
		need = widest + 4
	default:
		to.Tick.Label.Rotation, to.Tick.Label.XAlign, to.Tick.Label.YAlign = math.Pi/2, draw.XRight, draw.YCenter
	}
	if room < labelSize+1 && need == 8 {
		to.Tick.Label.Font.Size = 7.5
	}
	var ticks []plot.Tick
	for i := 0; i < len(a.names); i += max(1, int(math.Ceil(float64(need/room)))) {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: a.names[i]})
	}
	return ticks
}

func widestName(names []string) vg.Length {
	var widest vg.Length
	for _, name := range names {
		widest = max(widest, textStyle(labelSize, ink).Width(name))
	}
	return widest
}

// field is the data area of a plot.
type field struct {
	draw.Canvas
	x, y func(float64) vg.Length
}

func (f field) at(x, y float64) vg.Point { return vg.Point{X: f.x(x), Y: f.y(y)} }

func (f field) line(style draw.LineStyle, points ...vg.Point) {
	f.StrokeLines(style, f.ClipLinesXY(points)...)
}

// box returns the visible part of the rectangle with corners a and b.
func (f field) box(a, b vg.Point) vg.Path {
	clamp := func(p vg.Point) vg.Point {
		return vg.Point{X: max(f.Min.X, min(f.Max.X, p.X)), Y: max(f.Min.Y, min(f.Max.Y, p.Y))}
	}
	return vg.Rectangle{Min: clamp(a), Max: clamp(b)}.Path()
}

type plotterFunc func(draw.Canvas, *plot.Plot)

func (f plotterFunc) Plot(c draw.Canvas, p *plot.Plot) { f(c, p) }

// plotBody returns a chart's body: axes and a grid, with what paint draws on them.
func plotBody(x, y axis, paint func(field)) func(draw.Canvas) {
	return func(area draw.Canvas) {
		if size := area.Size(); size.X < 20 || size.Y < 20 {
			return
		}
		p := plot.New()
		p.BackgroundColor = nil
		x.apply(&p.X, max(area.Size().X-45-widestName(y.names), 10), false)
		y.apply(&p.Y, max(area.Size().Y-30, 10), true)
		p.Add(plotterFunc(func(c draw.Canvas, p *plot.Plot) {
			f := field{Canvas: c}
			f.x, f.y = p.Transforms(&c)
			grid, rule := draw.LineStyle{Color: faint, Width: 0.5}, draw.LineStyle{Color: muted, Width: 0.7}
			f.rules(grid, gridLines(x, p.X), gridLines(y, p.Y))
			paint(f)
			f.rules(rule, x.rules, y.rules)
		}))
		p.Draw(area)
	}
}

func gridLines(a axis, drawn plot.Axis) []float64 {
	var values []float64
	if a.names == nil {
		for _, tick := range drawn.Tick.Marker.Ticks(a.min, a.max) {
			values = append(values, tick.Value)
		}
	}
	return values
}

func (f field) rules(style draw.LineStyle, xs, ys []float64) {
	for _, x := range xs {
		if at := f.x(x); f.ContainsX(at) {
			f.StrokeLine2(style, at, f.Min.Y, at, f.Max.Y)
		}
	}
	for _, y := range ys {
		if at := f.y(y); f.ContainsY(at) {
			f.StrokeLine2(style, f.Min.X, at, f.Max.X, at)
		}
	}
}
