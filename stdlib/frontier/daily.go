package frontier

import (
	"context"
	"fmt"

	"github.com/gustnb/gust/stdlib/internal/parallel"
	"github.com/gustnb/gust/stdlib/internal/vec"
)

const maxDailyBytes = 1 << 30

// daily holds each day's sums, from which the moments of any set of days follow
// without a look at its hours. They are centred on the whole sample's mean, so that
// little cancels.
type daily struct {
	centre      []float64
	days, width int
	sums        []float64 // for each day: its hours, each site's sum, and the triangle of products
}

func (p *Panel) daily(ctx context.Context, m Measure, centre []float64) (daily, error) {
	starts, n := p.dayStarts(), len(centre)
	d := daily{centre: centre, days: len(starts) - 1, width: 1 + n + vec.Triangle(n)}
	if bytes := 8 * float64(d.days) * float64(d.width); bytes > maxDailyBytes {
		return d, fmt.Errorf("frontier: daily sums for %d sites and %d days take %.1f GiB, and the limit is 1; use fewer of either", n, d.days, bytes/(1<<30))
	}
	d.sums = make([]float64, d.days*d.width)
	return d, parallel.ForWith(ctx, d.days, func() []float64 { return make([]float64, n*blockHours) }, func(block []float64, day int) error {
		row := d.sums[day*d.width:][:d.width]
		row[0] = float64(starts[day+1] - starts[day])
		return p.addProducts(ctx, row[1+n:], row[1:1+n], block, m, centre, starts[day], starts[day+1])
	})
}

// portfolioSeries returns a mix's mean deviation and mean squared deviation on each day.
func (d daily) portfolioSeries(weights []float64) (level, square []float64) {
	n := len(weights)
	for day := range d.days {
		row, sum := d.sums[day*d.width:], 0.0
		for i, w := range weights {
			products := row[1+n+vec.Triangle(i):]
			sum += w * (2*vec.Dot(weights[:i], products) + w*products[i])
		}
		level, square = append(level, vec.Dot(weights, row[1:])/row[0]), append(square, sum/row[0])
	}
	return level, square
}

// tally is a resample: the days that it has, and how often.
type tally struct {
	days   []int
	counts []float64
}

// count takes in the days drawn, of which there are as many as there are days.
func (t *tally) count(drawn []int) {
	t.days, t.counts = t.days[:0], t.counts[:len(drawn)]
	clear(t.counts)
	for _, day := range drawn {
		t.counts[day]++
	}
	for day, count := range t.counts {
		if count > 0 {
			t.counts[len(t.days)], t.days = count, append(t.days, day)
		}
	}
}

// total adds up the days of several resamples, a strip of columns at a time, so
// that all of them use each strip while it is in the cache.
func (d daily) total(totals [][]float64, tallies []tally) {
	const strip = 128
	for from := 0; from < d.width; from += strip {
		for b, t := range tallies {
			part := totals[b][from:min(from+strip, d.width)]
			clear(part)
			vec.Combine(part, d.sums[from:], d.width, t.days, t.counts)
		}
	}
}

// setMoments gives a problem the means and covariances of a total.
func (d daily) setMoments(s *scaled, total []float64) {
	n := len(d.centre)
	vec.Affine(total, total, 1/total[0], 0)
	shift, products := total[1:1+n], total[1+n:]
	for i := range n {
		s.mean[i] = d.centre[i] + shift[i]
		for j, product := range products[vec.Triangle(i):][:i+1] {
			v := product - shift[i]*shift[j]
			s.cov[i*n+j], s.cov[j*n+i] = v, v
		}
		s.cov[i*n+i] = max(0, s.cov[i*n+i])
	}
	s.rescale()
}
