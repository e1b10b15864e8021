package realized

import (
	"math"

	"github.com/gustnb/gust/stdlib/internal/vec"
)

// moments are the means and centred sums of squares and products of pairs (x, y).
// A constant series has a sum of squares of exactly zero, also after merging.
type moments struct {
	n            int
	meanX, meanY float64
	xx, yy, xy   float64
}

// blockSize bounds the cancellation in set, which grows with the block.
const blockSize = 64

// momentsOf skips the pairs that have a NaN.
func momentsOf(x, y []float64) (m moments) {
	m.set(x, y)
	return m
}

// set makes one pass, measuring each block from its first pair.
func (m *moments) set(x, y []float64) {
	if len(x) > blockSize {
		var block moments
		*m = block
		for lo := 0; lo < len(x); lo += blockSize {
			hi := min(lo+blockSize, len(x))
			block.set(x[lo:hi], y[lo:hi])
			m.merge(&block)
		}
		return
	}
	for t, x0 := range x {
		if y0 := y[t]; !math.IsNaN(x0 + y0) {
			var s vec.Pairs
			s.Sum(x[t:], y[t:], x0, y0)
			dx, dy := s.X/s.N, s.Y/s.N
			m.n, m.meanX, m.meanY = int(s.N), x0+dx, y0+dy
			m.xx, m.yy, m.xy = s.XX-s.X*dx, s.YY-s.Y*dy, s.XY-s.X*dy
			return
		}
	}
	*m = moments{}
}

// merge adds another sample, by the update of Chan, Golub and LeVeque.
func (m *moments) merge(o *moments) {
	if o.n == 0 {
		return
	}
	if m.n == 0 {
		*m = *o
		return
	}
	share := float64(o.n) / float64(m.n+o.n)
	weight := float64(m.n) * share
	dx, dy := o.meanX-m.meanX, o.meanY-m.meanY
	m.n += o.n
	m.meanX += dx * share
	m.meanY += dy * share
	m.xx += o.xx + dx*dx*weight
	m.yy += o.yy + dy*dy*weight
	m.xy += o.xy + dx*dy*weight
}

// rho is NaN where there is no correlation.
func (m moments) rho() float64 {
	if m.n < minReturns || m.xx <= 0 || m.yy <= 0 {
		return math.NaN()
	}
	rho := m.xy / (math.Sqrt(m.xx) * math.Sqrt(m.yy))
	if math.Abs(rho) > 1 {
		return math.Copysign(1, rho)
	}
	return rho
}
