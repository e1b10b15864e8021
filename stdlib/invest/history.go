package invest

import (
	"slices"

	"github.com/gustnb/gust/stdlib/internal/outage"
)

// loss is the month and the life that a part of an outage falls in.
type loss struct{ life, month int32 }

func (l loss) monthEnd() float64 { return float64((int(l.month) + 1) * hoursInMonth) }

// history is the outages of some lives. It can be drawn again without allocating.
type history struct {
	source  outage.Source
	spans   []outage.Span // a loss each
	losses  []loss
	energy  []float64 // the discounted MWh of each loss
	repairs float64   // their discounted cost
	long    []int32   // scratch
}

// draw takes the lives from first on, and returns the one after its last. It stops at
// limit, or once it has about as many losses as the first-level cache holds.
func (h *history) draw(l *life, first, limit int) (next int) {
	const enough = 512
	spans, losses, repairs := h.spans[:0], h.losses[:0], 0.0
	for next = first; next < limit && len(spans) < enough; next++ {
		spans = h.source.AppendLife(spans, float64(l.Years))
		l.meter.expect(spans[len(losses):])
		for _, o := range spans[len(losses):] {
			month := min(int(o.From/hoursInMonth), len(l.discount)-1)
			repairs += l.discount[month]
			losses = append(losses, loss{int32(next), int32(month)})
		}
	}
	h.spans, h.losses = spans, losses
	h.splitAtMonths()
	h.energy, h.repairs = l.meter.during(h.spans, h.energy), l.repairCost*repairs
	for i, lost := range h.losses {
		h.energy[i] *= l.discount[lost.month] * l.MW
	}
	return next
}

// splitAtMonths makes further losses of what lies past the end of each one's month.
func (h *history) splitAtMonths() {
	// Which outages run over is a matter of chance, so each is listed first and counted after.
	long, n := slices.Grow(h.long[:0], len(h.spans))[:len(h.spans)], 0
	for i, lost := range h.losses {
		if long[n] = int32(i); h.spans[i].To > lost.monthEnd() {
			n++
		}
	}
	for _, i := range long[:n] {
		lost, until := h.losses[i], h.spans[i].To
		for h.spans[i].To = lost.monthEnd(); until > lost.monthEnd(); {
			from := lost.monthEnd()
			lost.month++
			h.spans, h.losses = append(h.spans, outage.Span{From: from, To: min(until, lost.monthEnd())}), append(h.losses, lost)
		}
	}
	h.long = long
}
