package invest

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gustnb/gust/stdlib/internal/outage"
	"github.com/gustnb/gust/stdlib/internal/paths"
	"github.com/gustnb/gust/stdlib/wind"
)

const (
	hoursInYear  = 8760
	hoursInMonth = hoursInYear / 12
	// The number of lives whose outages stand for all, where there is no inner simulation.
	outageLives = 1000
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

// upTo returns the full-load hours from the start to the given hour.
func (m *meter) upTo(hour float64) float64 {
	at, n := hour*m.perHour, len(m.totals)-1
	laps, t := 0, int(at)
	if t >= n { // division is slow
		laps, t = t/n, t%n
	}
	return float64(laps)*m.totals[n] + m.totals[t] + (at-float64(int(at)))*(m.totals[t+1]-m.totals[t])
}

// life is the cash flows of one choice, discounted to the decision. A month's
// cash comes at its middle, and its price is that of its start.
type life struct {
	Choice
	meter      meter
	failures   outage.Model
	repairCost float64
	discount   []float64 // for each month
	energy     []float64 // discounted MWh in each month, without failures
	fixedCost  float64   // upkeep and decommissioning
}

func newLife(s Site, c Choice, m meter) life {
	l := life{Choice: c, meter: m, failures: outage.Model(s.Failures), repairCost: s.RepairCost}
	l.failures.PerYear *= c.FailureFactor
	for month := range 12 * c.Years {
		start, discount := float64(month*hoursInMonth), math.Exp(-s.Rate*(float64(month)+0.5)/12)
		l.discount, l.energy = append(l.discount, discount), append(l.energy, discount*c.MW*(m.upTo(start+hoursInMonth)-m.upTo(start)))
	}
	removal := math.Exp(-s.Rate * float64(c.Years))
	if c.KeepsOld {
		removal--
	}
	l.fixedCost = c.MW * (s.UpkeepPerMW/12*floats.Sum(l.discount) + s.DecommissionPerMW*removal)
	return l
}

// loss is the discounted MWh that an outage takes from one month.
type loss struct {
	month    int
	from, to float64 // hours
	energy   float64
}

// history is the outages of one life. It can be drawn again without allocating.
type history struct {
	source  outage.Source
	outages []outage.Span
	losses  []loss
	repairs float64 // their discounted cost
}

func (h *history) draw(l *life) {
	h.outages, h.losses, h.repairs = h.source.AppendLife(h.outages[:0], float64(l.Years)), h.losses[:0], 0
	for _, o := range h.outages {
		month := min(int(o.From/hoursInMonth), len(l.discount)-1)
		h.repairs += l.repairCost * l.discount[month]
		for from := o.From; from < o.To; month++ {
			to := min(o.To, float64((month+1)*hoursInMonth))
			h.losses, from = append(h.losses, loss{month: month, from: from, to: to}), to
		}
	}
	// In a loop with no branch to mispredict, the waits for the meter's memory overlap.
	for i := range h.losses {
		lost := &h.losses[i]
		lost.energy = l.discount[lost.month] * l.MW * (l.meter.upTo(lost.to) - l.meter.upTo(lost.from))
	}
}

// line is the expected value of a life, before its investment, as a function of
// the price at the decision.
type line struct {
	atLevel, slope float64 // the value is atLevel + slope·(price - level)
	stdErr         float64 // of atLevel, from the outages drawn
}

// line uses that the expected price returns to its level exponentially, and that
// failures do not depend on it.
func (l *life) line(ctx context.Context, s Site, seed int) (line, error) {
	energy, repairs, stdErr := slices.Clone(l.energy), 0.0, 0.0
	if l.failures.PerYear > 0 {
		var h history
		h.source.Reset(l.failures, seed, lineOutages)
		costs := make([]float64, outageLives)
		for i := range costs {
			if err := ctx.Err(); err != nil {
				return line{}, err
			}
			h.draw(l)
			costs[i], repairs = h.repairs, repairs+h.repairs/outageLives
			for _, lost := range h.losses {
				energy[lost.month] -= lost.energy / outageLives
				costs[i] += lost.energy * s.Price.Level
			}
		}
		var t paths.Tally
		t.Add(costs)
		stdErr = t.StdErr()
	}
	result := line{atLevel: s.Price.Level*floats.Sum(energy) - l.fixedCost - repairs, stdErr: stdErr}
	for month, e := range energy {
		result.slope += e * math.Exp(-s.Price.Speed*float64(month)/12)
	}
	return result, nil
}
