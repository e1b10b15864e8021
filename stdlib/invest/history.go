package invest

import (
	"slices"

	"github.com/gustnb/gust/stdlib/internal/outage"
)

// loss is the month and the life that a part of an outage falls in.
type loss struct{ life, month int32 }

// history is the outages of some lives. It can be drawn again without allocating.
type history struct {
	source  outage.Source
	spans   []outage.Span // a loss each
	losses  []loss
	energy  []float64 // the discounted MWh of each loss
	repairs float64   // their discounted cost
}

// draw takes the lives from first on, and returns the one after its last. It stops at
// limit, or once it has about as many losses as the first-level cache holds.
func (h *history) draw(l *life, first, limit int) (next int) {
	const enough = 512
	spans, losses, repairs := h.spans[:0], h.losses[:0], 0.0
	for next = first; next < limit && len(spans) < enough; next++ {
		spans = h.source.AppendLife(spans, float64(l.Years))
		for _, o := range spans[len(losses):] {
			month := min(int(o.From/hoursInMonth), len(l.discount)-1)
			repairs += l.discount[month]
			losses = append(losses, loss{int32(next), int32(month)})
		}
	}
	h.spans, h.losses = splitAtMonths(spans, losses)
	h.energy, h.repairs = slices.Grow(h.energy[:0], len(h.spans))[:len(h.spans)], l.repairCost*repairs
	l.meter.during(h.energy, h.spans)
	for i, lost := range h.losses {
		h.energy[i] *= l.discount[lost.month] * l.MW
	}
	return next
}

// splitAtMonths makes further losses of what lies past the end of each one's month.
func splitAtMonths(spans []outage.Span, losses []loss) ([]outage.Span, []loss) {
	for from, to := 0, len(spans); from < to; from, to = to, len(spans) {
		n, room := to, to-from
		spans, losses = slices.Grow(spans, room)[:to+room], slices.Grow(losses, room)[:to+room]
		for i := from; i < to; i++ {
			// Whether there is a rest is a matter of chance, so it is written first and counted after.
			lost, until := losses[i], spans[i].To
			end := float64((lost.month + 1) * hoursInMonth)
			spans[n], losses[n] = outage.Span{From: end, To: until}, loss{lost.life, lost.month + 1}
			if spans[i].To = min(until, end); until > end {
				n++
			}
		}
		spans, losses = spans[:n], losses[:n]
	}
	return spans, losses
}
