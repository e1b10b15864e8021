package main

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/optimize"
)

type garch struct{ omega, alpha, beta float64 }

func (g garch) nll(rs []float64) float64 {
	if g.omega <= 0 || g.alpha < 0 || g.beta < 0 || g.alpha+g.beta >= 1 {
		return math.Inf(1)
	}
	h, sum := g.omega/(1-g.alpha-g.beta), 0.
	for _, r := range rs {
		sum += math.Log(h) + r*r/h
		h = g.omega + g.alpha*r*r + g.beta*h
	}
	return sum / 2
}

func main() {
	rng := rand.New(rand.NewPCG(3, 4))
	rs := make([]float64, 200)
	for t, h := 0, 1.0; t < len(rs); t++ {
		rs[t] = math.Sqrt(h) * rng.NormFloat64()
		h = 0.1 + 0.2*rs[t]*rs[t] + 0.7*h
	}

	// cell
	problem := optimize.Problem{Func: func(x []float64) float64 { return garch{x[0], x[1], x[2]}.nll(rs) }}
	res, err := optimize.Minimize(problem, []float64{.1, .1, .7}, &optimize.Settings{FuncEvaluations: 120}, &optimize.NelderMead{})
	fmt.Printf("%.3f %.3f %v %v\n", res.X, res.F, res.Status, err)
}
