package main

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

type Sample []float64

func (s Sample) moments() (n, mean, variance float64) {
	for _, x := range s {
		n++
		d := x - mean
		mean += d / n
		variance += d * (x - mean)
	}
	return n, mean, variance / (n - 1)
}

// cell
func welch(a, b Sample) (res struct{ T, DF, P float64 }) {
	na, ma, va := a.moments()
	nb, mb, vb := b.moments()
	va /= na
	vb /= nb
	res.T = (ma - mb) / math.Sqrt(va+vb)
	res.DF = (va + vb) * (va + vb) / (va*va/(na-1) + vb*vb/(nb-1))
	res.P = 2 * distuv.StudentsT{Sigma: 1, Nu: res.DF}.Survival(math.Abs(res.T))
	return
}

func main() {
	a, b := Sample{5.1, 4.9, 6.2, 5.8, 6}, Sample{4.1, 4.5, 5, 3.9}
	fmt.Printf("%+.4v\n", welch(a, b))

	// cell
	fmt.Printf("%.3f %.3f\n", stat.Variance(a, nil), floats.Sum(append(a[:2:2], b...)))
}
