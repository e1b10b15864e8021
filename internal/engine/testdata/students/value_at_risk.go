package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

func losses(n int) []float64 {
	t := distuv.StudentsT{Mu: 0, Sigma: 0.01, Nu: 4, Src: rand.NewPCG(5, 6)}
	out := make([]float64, n)
	for i := range out {
		out[i] = -1e6 * t.Rand()
	}
	return out
}

func main() {
	xs := losses(2000)
	sort.Float64s(xs)
	mu, sd := stat.MeanStdDev(xs, nil)

	// cell
	for _, level := range [...]float64{0.95, 0.99} {
		v := stat.Quantile(level, stat.Empirical, xs, nil)
		i, _ := slices.BinarySearch(xs, v)
		normal := distuv.Normal{Mu: mu, Sigma: sd}.Quantile(level)
		fmt.Printf("%g%%: %9.0f %9.0f %9.0f\n", level*100, v, stat.Mean(xs[i:], nil), normal)
	}
}
