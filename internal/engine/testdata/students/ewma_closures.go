package main

import (
	"fmt"
	"math"
)

type Filter func(float64) float64

func (f Filter) Then(g Filter) Filter { return func(x float64) float64 { return g(f(x)) } }

// cell
func ewma(lambda float64) Filter {
	var level *float64
	return func(x float64) float64 {
		if level == nil {
			level = &x
		}
		*level = lambda**level + (1-lambda)*x
		return *level
	}
}

func main() {
	var filters []Filter
	for l := 0.5; l < 1; l += 0.2 {
		filters = append(filters, Filter(func(x float64) float64 { return x * x }).Then(ewma(l)).Then(math.Sqrt))
	}

	// cell
	for _, r := range []float64{.01, -.03, .002, .05} {
		for _, f := range filters {
			fmt.Printf("%8.5f", f(r))
		}
		fmt.Println()
	}
}
