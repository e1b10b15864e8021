package realized

import "math"

// moments are the means and centred sums of squares and products of pairs (x, y).
// A constant series has a sum of squares of exactly zero, also after merging.
type moments struct {
	n            int
	meanX, meanY float64
	xx, yy, xy   float64
}

// blockSize bounds the cancellation in blockMoments, which grows with the block.
const blockSize = 64

// momentsOf skips the pairs that have a NaN.
func momentsOf(x, y []float64) moments {
	var m moments
	for lo := 0; lo < len(x); lo += blockSize {
		hi := min(lo+blockSize, len(x))
		m.merge(blockMoments(x[lo:hi], y[lo:hi]))
	}
	return m
}

// blockMoments makes one pass, measuring from the first pair.
func blockMoments(x, y []float64) moments {
	var count int
	var x0, y0, sx, sy, xx, yy, xy float64
	for t, a := range x {
		b := y[t]
		if math.IsNaN(a + b) {
			continue
		}
		if count == 0 {
			x0, y0 = a, b
		}
		a, b = a-x0, b-y0
		count++
		sx, sy, xx, yy, xy = sx+a, sy+b, xx+a*a, yy+b*b, xy+a*b
	}
	if count == 0 {
		return moments{}
	}
	dx, dy := sx/float64(count), sy/float64(count)
	return moments{count, x0 + dx, y0 + dy, xx - sx*dx, yy - sy*dy, xy - sx*dy}
}

// merge adds another sample, by the update of Chan, Golub and LeVeque.
func (m *moments) merge(o moments) {
	if o.n == 0 {
		return
	}
	if m.n == 0 {
		*m = o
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
	return max(-1, min(1, m.xy/(math.Sqrt(m.xx)*math.Sqrt(m.yy))))
}
