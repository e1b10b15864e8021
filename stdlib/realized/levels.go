package realized

import (
	"math"
	"time"

	"github.com/gustnb/gust/stdlib/internal/vec"
)

// madeOf is the size of which each larger window is a run. Half days are runs of rows.
var madeOf = [Year + 1]Window{Day: HalfDay, Week: Day, Month: Day, Quarter: Month, Year: Quarter}

// level is the windows of one size.
type level struct {
	starts []time.Time
	rows   []int // the first of each window
	edges  []int // the first part of each window, and then the number of parts
}

type levels [Year + 1]level

func newLevels(times []time.Time) *levels {
	l, zone := new(levels), times[0].Location()
	for size := HalfDay; size <= Year; size++ {
		parts, this := l[madeOf[size]].rows, &l[size]
		if size == HalfDay {
			parts = halfDayRows(times)
		}
		var current time.Time
		for part, row := range parts {
			label := size.label(times[row].In(zone))
			if part > 0 && label.Equal(current) {
				continue
			}
			if size == HalfDay {
				part = row
			}
			this.starts, this.rows, this.edges = append(this.starts, size.start(label, zone)), append(this.rows, row), append(this.edges, part)
			current = label
		}
		if size == HalfDay {
			this.edges = append(this.edges, len(times))
		} else {
			this.edges = append(this.edges, len(parts))
		}
	}
	return l
}

// start returns the time at which the window of a label begins.
func (w Window) start(label time.Time, zone *time.Location) time.Time {
	if zone == time.UTC {
		return label
	}
	year, month, day := label.Date()
	start := time.Date(year, month, day, label.Hour(), 0, 0, 0, zone)
	if !w.label(start).Equal(label) { // the clocks skipped this midnight
		_, start = start.ZoneBounds()
	}
	return start
}

// halfDayRows returns the row at which each half day begins.
func halfDayRows(times []time.Time) (rows []int) {
	const halfDay = 12 * 60 * 60
	zone := times[0].Location()
	var offset, next int64    // next is the wall clock at which the current half day ends
	change := times[0].Unix() // when the offset must be looked up again
	for t, at := range times {
		if at.Unix() >= change {
			_, seconds := at.In(zone).Zone()
			offset, change = int64(seconds), math.MaxInt64
			if _, end := at.In(zone).ZoneBounds(); !end.IsZero() {
				change = end.Unix()
			}
		}
		if wall := at.Unix() + offset; t == 0 || wall >= next {
			rows, next = append(rows, t), wall-(wall%halfDay+halfDay)%halfDay+halfDay
		}
	}
	return rows
}

// windowSums is one thread's memory for a site.
type windowSums struct {
	of      [Year + 1][]moments
	returns []float64
}

func (l *levels) newSums() *windowSums {
	sums := new(windowSums)
	for size := range l {
		sums.of[size] = make([]moments, len(l[size].starts))
	}
	return sums
}

// sum finds a site's moments in every window, unless its output is somewhere infinite.
// It reads the output once, in stretches that stay in the first-level cache.
func (l *levels) sum(sums *windowSums, price, output []float64) (finite bool) {
	const stretch = 32 // half days
	var runs [stretch]vec.Run
	var within [stretch + 1]int
	edges, halves := l[HalfDay].edges, sums.of[HalfDay]
	for first := 0; first < len(halves); first += stretch {
		last := min(first+stretch, len(halves))
		from := max(0, edges[first]-1)
		values := output[from:edges[last]]
		least, most, n := vec.Extremes(values)
		if math.IsInf(least, -1) || math.IsInf(most, 1) {
			return false
		}
		if n == 0 {
			clear(halves[first:last])
			continue
		}
		if len(sums.returns) < len(values) {
			sums.returns = make([]float64, 2*len(values))
		}
		fillReturns(sums.returns, values)
		longest := 0
		for k, edge := range edges[first : last+1] {
			within[k], longest = edge-from, max(longest, edge-edges[first+max(k-1, 0)])
		}
		if longest > blockSize {
			for k := range last - first {
				halves[first+k] = momentsOf(price[from:][within[k]:within[k+1]], sums.returns[within[k]:])
			}
			continue
		}
		vec.SumRuns(runs[:last-first], price[from:], sums.returns, within[:])
		for k := range last - first {
			halves[first+k].centre(&runs[k])
		}
	}
	for size := Day; size <= Year; size++ {
		edges, parts := l[size].edges, sums.of[madeOf[size]]
		for k := range sums.of[size] {
			m := &sums.of[size][k]
			*m = parts[edges[k]]
			for part := edges[k] + 1; part < edges[k+1]; part++ {
				m.merge(&parts[part])
			}
		}
	}
	return true
}
