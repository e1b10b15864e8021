package vec

import "math"

// Interpolate reads the running totals of a series that repeats, at each position scale·x[i].
// There must be two or more, from 0, and the positions must be from 0 to 2^53.
func Interpolate(dst, x, totals []float64, scale float64) {
	n := len(totals) - 1
	steps, lap := float64(n), totals[1:][n-1]
	if x = x[:len(dst)]; Wide {
		interpolateWide(dst, x, &totals[0], scale, steps, lap)
		return
	}
	for i, v := range x {
		at := mul(v, scale)
		whole := math.Floor(at)
		laps := math.Floor(whole / steps)
		t := min(uint(whole-mul(laps, steps)), uint(n-1))
		dst[i] = mulAdd(at-whole, totals[t+1]-totals[t], mulAdd(laps, lap, totals[t]))
	}
}

// Prefetch has the processor start loading table[scale·x[i]], where it can. It changes no value.
func Prefetch(table, x []float64, scale float64) {
	if Wide {
		prefetchWide(table, x, scale)
	}
}
