package main

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

var names = []string{"stocks", "bonds", "gold"}

func main() {
	cov := mat.NewSymDense(3, []float64{.04, .002, .001, .002, .01, 0, .001, 0, .03})
	var chol mat.Cholesky
	if ok := chol.Factorize(cov); !ok {
		panic("not positive definite")
	}

	// cell
	var w mat.VecDense
	if err := chol.SolveVecTo(&w, mat.NewVecDense(3, slices.Repeat([]float64{1}, 3))); err != nil {
		panic(err)
	}
	w.ScaleVec(1/mat.Sum(&w), &w)

	// cell
	for i, name := range names {
		fmt.Printf("%-7s%6.2f%%\n", name, 100*w.AtVec(i))
	}
	fmt.Printf("vol %.4f\n", math.Sqrt(mat.Inner(&w, cov, &w)))
}
