package invest

import (
	"errors"
	"math"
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

// expect lets the memory that during will need arrive while other work goes on.
func (m meter) expect(spans []outage.Span) {
	vec.Prefetch(m.totals, unsafe.Slice((*float64)(unsafe.Pointer(unsafe.SliceData(spans))), 2*len(spans)), m.perHour)
}

// during sets dst to the full-load hours within each span. The record repeats.
func (m meter) during(dst []float64, spans []outage.Span) {
	totals, perHour, n := m.totals, m.perHour, len(m.totals)-1
	upTo := func(hour float64) float64 {
		at := hour * perHour
		t, laps := int(at), 0.0
		part := at - float64(t)
		if t >= n { // division is slow
			laps, t = float64(t/n)*totals[n], t%n
		}
		return laps + totals[t] + part*(totals[t+1]-totals[t])
	}
	for i, span := range spans {
		dst[i] = upTo(span.To) - upTo(span.From)
	}
}
