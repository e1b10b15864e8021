// Package vec holds the library's hot loops, each over whole slices.
//
// They are portable Go, with no calls or allocation in the usual case, so that
// each can have a twin in assembly. A destination may be the source itself, and
// every other slice must be at least as long as the first.
package vec

import "math"

// Affine sets dst[i] = a·x[i] + b.
func Affine(dst, x []float64, a, b float64) {
	for i, v := range x[:len(dst)] {
		dst[i] = a*v + b
	}
}

// Grow sets x[i] = (a·x[i] + b)·factor[i] + c.
func Grow(x, factor []float64, a, b, c float64) {
	for i, f := range factor[:len(x)] {
		x[i] = (a*x[i]+b)*f + c
	}
}

// Log sets dst[i] to the natural logarithm of x[i].
func Log(dst, x []float64) {
	for i, v := range x[:len(dst)] {
		dst[i] = math.Log(v)
	}
}

// Spread returns the sum and the sum of squares of x[i] - centre.
func Spread(x []float64, centre float64) (sum, squares float64) {
	var s0, s1, q0, q1 float64
	for ; len(x) >= 2; x = x[2:] {
		a, b := x[0]-centre, x[1]-centre
		s0, s1, q0, q1 = s0+a, s1+b, q0+a*a, q1+b*b
	}
	for _, v := range x {
		s0, q0 = s0+(v-centre), q0+(v-centre)*(v-centre)
	}
	return s0 + s1, q0 + q1
}

// Rollback takes a binomial lattice one step back, in place:
// v[i] = weight·(v[i] + v[i+1]), for all but the last of v.
func Rollback(v []float64, weight float64) {
	below := v[0]
	for i, above := range v[1:] {
		v[i], below = weight*(below+above), above
	}
}

// RollbackPut is [Rollback] where a put may be exercised for strike - scale·grid[i].
func RollbackPut(v, grid []float64, weight, strike, scale float64) {
	below, upper := v[0], v[1:]
	grid, v = grid[:len(upper)], v[:len(upper)]
	for i, above := range upper {
		value := weight * (below + above)
		if now := strike - scale*grid[i]; now > value {
			value = now
		}
		v[i], below = value, above
	}
}
