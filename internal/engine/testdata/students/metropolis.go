package main

import (
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"
)

func chain(r *rand.Rand, logp func(float64) float64, x float64) iter.Seq2[float64, bool] {
	return func(yield func(float64, bool) bool) {
		for {
			y := x + r.NormFloat64()*.2
			accept := y > 0 && y < 1 && math.Log(r.Float64()) < logp(y)-logp(x)
			if accept {
				x = y
			}
			if !yield(x, accept) {
				return
			}
		}
	}
}

func main() {
	const heads, tails = 14, 6
	next, stop := iter.Pull2(chain(rand.New(rand.NewPCG(1, 9)), func(p float64) float64 {
		return heads*math.Log(p) + tails*math.Log1p(-p)
	}, .5))

	// cell
	var draws []float64
	accepted := 0
	for len(draws) < 2000 {
		x, ok, _ := next()
		draws = append(draws, x)
		if ok {
			accepted++
		}
	}
	stop()

	// cell
	for batch := range slices.Chunk(draws, 500) {
		fmt.Printf("%.4f ", stat.Mean(batch, nil))
	}
	fmt.Println(accepted)
}
