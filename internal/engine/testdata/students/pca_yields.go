package main

import (
	"fmt"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

func simulate(n int) *mat.Dense {
	r := rand.New(rand.NewPCG(2, 2))
	m := mat.NewDense(n, 4, nil)
	for i := range n {
		level, slope := r.NormFloat64(), r.NormFloat64()/3
		for j := range 4 {
			m.Set(i, j, level+slope*(float64(j)-1.5)+r.NormFloat64()/20)
		}
	}
	return m
}

func main() {
	x := simulate(100)
	x.Apply(func(_, _ int, v float64) float64 { return 100 * v }, x)
	var pc stat.PC
	fmt.Println(pc.PrincipalComponents(x, nil))

	// cell
	vars := pc.VarsTo(nil)
	floats.Scale(1/floats.Sum(vars), vars)
	fmt.Printf("%.4f\n", floats.CumSum(make([]float64, 4), vars))
	corr := &mat.SymDense{}
	stat.CorrelationMatrix(corr, x, nil)
	fmt.Printf("%.2f\n", mat.Formatted(corr, mat.Squeeze()))
}
