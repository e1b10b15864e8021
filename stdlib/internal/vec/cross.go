package vec

// Dot returns the sum of x[i]·y[i].
func Dot(x, y []float64) float64 {
	y = y[:len(x)]
	var even, odd float64
	i := 0
	for ; i < len(x)-1; i += 2 {
		even += x[i] * y[i]
		odd += x[i+1] * y[i+1]
	}
	if i < len(x) {
		even += x[i] * y[i]
	}
	return even + odd
}

// Triangle returns the length of a packed lower triangle of n rows, which is also
// where row n starts.
func Triangle(n int) int { return n * (n + 1) / 2 }

// Cross adds the dot product of series i and j to dst[Triangle(i)+j], for all
// j ≤ i < n. Series i is block[i·length:(i+1)·length]. The block should fit in the cache.
func Cross(dst, block []float64, n, length int) {
	const rows, columns = 2, 4
	// A tile that hangs over the edge repeats the last series.
	series := func(i int) []float64 { return block[min(i, n-1)*length:][:length] }
	var tile [rows * columns]float64
	for i := 0; i < n; i += rows {
		for j := 0; j < i+rows; j += columns {
			crossTile(&tile, series(i), series(i+1), series(j), series(j+1), series(j+2), series(j+3))
			for r := i; r < min(i+rows, n); r++ {
				for c := j; c < min(j+columns, r+1); c++ {
					dst[Triangle(r)+c] += tile[(r-i)*columns+c-j]
				}
			}
		}
	}
}

// crossTile takes eight dot products at once, so that each load serves several.
func crossTile(tile *[8]float64, a, b, p, q, r, s []float64) {
	b, p, q, r, s = b[:len(a)], p[:len(a)], q[:len(a)], r[:len(a)], s[:len(a)]
	var ap, aq, ar, as, bp, bq, br, bs float64
	for t, x := range a {
		y := b[t]
		ap, bp = ap+x*p[t], bp+y*p[t]
		aq, bq = aq+x*q[t], bq+y*q[t]
		ar, br = ar+x*r[t], br+y*r[t]
		as, bs = as+x*s[t], bs+y*s[t]
	}
	*tile = [8]float64{ap, aq, ar, as, bp, bq, br, bs}
}

// Combine adds weights[k]·matrix[rows[k]·stride+i] to dst[i], for each k.
func Combine(dst, matrix []float64, stride int, rows []int, weights []float64) {
	for ; len(rows) >= 4; rows, weights = rows[4:], weights[4:] {
		combine4(dst, matrix[rows[0]*stride:], matrix[rows[1]*stride:], matrix[rows[2]*stride:], matrix[rows[3]*stride:], (*[4]float64)(weights))
	}
	for k, row := range rows {
		AddScaled(dst, matrix[row*stride:], weights[k])
	}
}

func combine4(dst, p, q, r, s []float64, weights *[4]float64) {
	p, q, r, s = p[:len(dst)], q[:len(dst)], r[:len(dst)], s[:len(dst)]
	a, b, c, d := weights[0], weights[1], weights[2], weights[3]
	for i := range dst {
		dst[i] += (a*p[i] + b*q[i]) + (c*r[i] + d*s[i])
	}
}

// AddScaled adds a·x[i] to dst[i].
func AddScaled(dst, x []float64, a float64) {
	for i, v := range x[:len(dst)] {
		dst[i] += a * v
	}
}
