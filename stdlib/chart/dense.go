package chart

import (
	"image"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

// columnWidth is the finest detail that a long line keeps, in points.
const columnWidth = 0.75

// thin returns the unbroken stretches of a line. If the line is long, then of
// each run of points within one narrow column it keeps the first, the lowest,
// the highest and the last, which look the same as all of them. Where a line is
// broken depends only on x and on which values are missing.
func thin(f field, x, y []float64) [][]vg.Point {
	long := len(x) > 2000
	var lines [][]vg.Point
	var line []vg.Point
	var first, low, high, last int // the run in the current column
	column, gap := math.NaN(), false
	endRun := func() {
		if math.IsNaN(column) {
			return
		}
		for _, k := range slices.Compact([]int{first, min(low, high), max(low, high), last}) {
			line = append(line, f.at(x[k], y[k]))
		}
	}
	for k := range x {
		if math.IsNaN(x[k] + y[k]) {
			gap = true
			continue
		}
		here := math.Floor(float64(f.x(x[k]) / columnWidth))
		if long && here == column {
			if y[k] < y[low] {
				low = k
			} else if y[k] > y[high] {
				high = k
			}
		} else {
			endRun()
			if gap && len(line) > 0 && (!long || math.Abs(here-column) > 1) {
				lines, line = append(lines, line), nil
			}
			column, first, low, high = here, k, k, k
		}
		last, gap = k, false
	}
	if endRun(); len(line) > 0 {
		lines = append(lines, line)
	}
	return lines
}

// envelope keeps, in each column of the lines, the highest point if side is 1 and
// the lowest if it is -1. A band's edge then covers all that lies within it.
func envelope(lines [][]vg.Point, side vg.Length) [][]vg.Point {
	for i, line := range lines {
		kept := line[:1]
		for _, p := range line[1:] {
			last := &kept[len(kept)-1]
			if math.Floor(float64(p.X/columnWidth)) != math.Floor(float64(last.X/columnWidth)) {
				kept = append(kept, p)
			} else if side*p.Y > side*last.Y {
				last.Y = p.Y
			}
		}
		lines[i] = kept
	}
	return lines
}

// bitmap holds marks that are too many to keep as vectors.
type bitmap struct {
	area  vg.Rectangle
	image *image.NRGBA
}

const pixelsPerPoint = 2

func newBitmap(area vg.Rectangle) *bitmap {
	size := area.Size()
	return &bitmap{area, image.NewNRGBA(image.Rect(0, 0, max(1, int(size.X*pixelsPerPoint)), max(1, int(size.Y*pixelsPerPoint))))}
}

func (b *bitmap) pixel(p vg.Point) (x, y float64) {
	size, pixels := b.area.Size(), b.image.Rect.Max
	return float64((p.X-b.area.Min.X)/size.X) * float64(pixels.X), float64((b.area.Max.Y-p.Y)/size.Y) * float64(pixels.Y)
}

// ink darkens a pixel, so that crowded places show as such.
func (b *bitmap) ink(x, y int, c color.NRGBA) {
	under := b.image.NRGBAAt(x, y).A
	c.A = under + uint8(int(255-under)*int(c.A)/255)
	b.image.SetNRGBA(x, y, c)
}

func (b *bitmap) dots(f field, xs, ys []float64, c color.NRGBA) {
	c = translucent(c, 0.35)
	for k := range xs {
		if at := f.at(xs[k], ys[k]); f.Contains(at) {
			x, y := b.pixel(at)
			for dx := -2; dx <= 2; dx++ {
				for dy := -2; dy <= 2; dy++ {
					if dx*dx+dy*dy <= 5 {
						b.ink(int(x)+dx, int(y)+dy, c)
					}
				}
			}
		}
	}
}

func (b *bitmap) lines(f field, lines [][]vg.Point, c color.NRGBA) {
	for _, line := range lines {
		if len(line) == 1 && f.Contains(line[0]) {
			x, y := b.pixel(line[0])
			b.ink(int(x), int(y), c)
		}
	}
	for _, line := range f.ClipLinesXY(lines...) {
		for k := 1; k < len(line); k++ {
			x0, y0 := b.pixel(line[k-1])
			x1, y1 := b.pixel(line[k])
			steps := math.Ceil(max(math.Abs(x1-x0), math.Abs(y1-y0), 1))
			for i := 0.0; i < steps; i++ {
				b.ink(int(x0+(x1-x0)*i/steps), int(y0+(y1-y0)*i/steps), c)
			}
		}
	}
}
