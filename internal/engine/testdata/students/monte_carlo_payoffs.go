package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"
)

type Payoff interface {
	Pay(path []float64) float64
}
type European struct{ K float64 }
type Asian struct{ K float64 }
type Barrier struct {
	Payoff
	Level float64
}

// cell
func (e European) Pay(p []float64) float64 { return max(p[len(p)-1]-e.K, 0) }
func (a Asian) Pay(p []float64) float64    { return max(0, stat.Mean(p, nil)-a.K) }
func (b Barrier) Pay(p []float64) float64 {
	if slices.ContainsFunc(p, func(s float64) bool { return s > b.Level }) {
		return 0
	}
	return b.Payoff.Pay(p)
}

func main() {
	r := rand.New(rand.NewPCG(7, 7))
	book := []Payoff{European{100}, Asian{100}, Barrier{European{100}, 120}}
	sums := make([]float64, len(book))

	// cell
	for range 500 {
		path := []float64{100}
		for t := range 12 {
			path = append(path, path[t]*math.Exp(0.01/12+0.2*math.Sqrt(1.0/12)*r.NormFloat64()))
		}
		for i, p := range book {
			sums[i] += p.Pay(path)
		}
	}

	// cell
	for i, p := range book {
		fmt.Printf("%T %v %.4f\n", p, p, sums[i]/500)
	}
}
