// Package vec holds the library's hot loops, each over whole slices.
//
// Each is portable Go, with a twin in AVX-512 assembly that gives the same bits.
// Exp, Log and Asinh also have one in AVX2.
// A destination may be the source itself, and every other slice must be at least
// as long as the first.
package vec

// Affine sets dst[i] = a·x[i] + b.
func Affine(dst, x []float64, a, b float64) {
	if x = x[:len(dst)]; Wide {
		affineWide(dst, x, a, b)
		return
	}
	for i, v := range x {
		dst[i] = mulAdd(a, v, b)
	}
}

// Grow sets x[i] = (a·x[i] + b)·factor[i] + c.
func Grow(x, factor []float64, a, b, c float64) {
	if factor = factor[:len(x)]; Wide {
		growWide(x, factor, a, b, c)
		return
	}
	for i, f := range factor {
		x[i] = mulAdd(mulAdd(a, x[i], b), f, c)
	}
}

// Differences takes from each of v the value before it, and before from the first.
func Differences(v []float64, before float64) {
	if Wide {
		differencesWide(v, before)
		return
	}
	for i, now := range v {
		v[i], before = now-before, now
	}
}

// Choose finds each i for which sign·(x[i] - strike) > 0 and paid[i] is 0, and returns their
// number. It puts x[i] and i at the start of values and indices, and may spoil the rest of those.
func Choose(x, paid, values []float64, indices []int, sign, strike float64) (n int) {
	if paid, values, indices = paid[:len(x)], values[:len(x)], indices[:len(x)]; Wide {
		return chooseWide(x, paid, values, indices, sign, strike, &[lanes]int{0, 1, 2, 3, 4, 5, 6, 7})
	}
	// Writing first and counting after leaves no branch to mispredict.
	for i, v := range x {
		indices[n], values[n] = i, v
		n += count(sign*(v-strike) > 0) & count(paid[i] == 0)
	}
	return n
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

// Rollback takes a binomial lattice one step back, in place:
// v[i] = weight·(v[i] + v[i+1]), for all but the last of v.
func Rollback(v []float64, weight float64) {
	below := v[0]
	if Wide {
		rollbackWide(v, v[1:], weight)
		return
	}
	for i, above := range v[1:] {
		v[i], below = weight*(below+above), above
	}
}

// RollbackPut is [Rollback] where a put may be exercised for strike - scale·grid[i].
func RollbackPut(v, grid []float64, weight, strike, scale float64) {
	below, upper := v[0], v[1:]
	if grid, v = grid[:len(upper)], v[:len(upper)]; Wide {
		rollbackPutWide(v, upper, grid, weight, strike, scale)
		return
	}
	for i, above := range upper {
		value := weight * (below + above)
		if now := strike - mul(scale, grid[i]); now > value {
			value = now
		}
		v[i], below = value, above
	}
}
