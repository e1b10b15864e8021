package invest

import (
	"errors"
	"math"
	"slices"
	"unsafe"

	"github.com/gustnb/gust/stdlib/internal/outage"
	"github.com/gustnb/gust/stdlib/internal/vec"
	"github.com/gustnb/gust/stdlib/wind"
)

// meter reads off the full-load hours of a record between any two times.
type meter struct {
	totals  []float64 // up to the start of each period, and to the end
	perHour float64   // periods
	missing int
}

func newMeter(load wind.Record) (meter, error) {
	m := meter{totals: make([]float64, len(load.Values)+1), perHour: 1 / load.Period.Hours()}
	var sum float64
	for _, share := range load.Values {
		if math.IsNaN(share) {
			m.missing++
		} else {
			sum += share
		}
	}
	if m.missing == len(load.Values) {
		return meter{}, errors.New("invest: Load has no values that are not missing")
	}
	for t, share := range load.Values {
		if math.IsNaN(share) {
			share = sum / float64(len(load.Values)-m.missing)
		}
		m.totals[t+1] = m.totals[t] + share/m.perHour
	}
	return m, nil
}

// hoursOf returns the start and the end of each span in turn, in the spans' own memory.
func hoursOf(spans []outage.Span) []float64 {
	return unsafe.Slice((*float64)(unsafe.Pointer(unsafe.SliceData(spans))), 2*len(spans))
}

// expect lets the memory that during will need arrive while other work goes on.
func (m meter) expect(spans []outage.Span) { vec.Prefetch(m.totals, hoursOf(spans), m.perHour) }

// during returns the full-load hours within each span, in the memory of room if that is enough. The record repeats.
func (m meter) during(spans []outage.Span, room []float64) []float64 {
	readings := slices.Grow(room[:0], 2*len(spans))[:2*len(spans)]
	vec.Interpolate(readings, hoursOf(spans), m.totals, m.perHour)
	for i := range spans {
		readings[i] = readings[2*i+1] - readings[2*i]
	}
	return readings[:len(spans)]
}
