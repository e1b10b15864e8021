package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

func median(xs []float64) float64 {
	s := slices.Sorted(slices.Values(xs))
	if n := len(s); n%2 == 0 {
		return (s[n/2-1] + s[n/2]) / 2
	}
	return s[len(s)/2]
}

// cell
func bootstrap(r *rand.Rand, xs []float64, n int, statistic func([]float64) float64) []float64 {
	out := make([]float64, 0, n)
	for range n {
		sample := make([]float64, len(xs))
		for i := range sample {
			sample[i] = xs[r.IntN(len(xs))]
		}
		out = append(out, statistic(sample))
	}
	slices.Sort(out)
	return out
}

func main() {
	r := rand.New(rand.NewPCG(1, 2))
	wages := []float64{21, 34, 28, 90, 45, 31, 27, 38, 52, 19}

	// cell
	meds := bootstrap(r, wages, 400, median)
	fmt.Println(median(wages), meds[10], meds[389])
	fmt.Println(bootstrap(r, wages, 5, slices.Max))
}
