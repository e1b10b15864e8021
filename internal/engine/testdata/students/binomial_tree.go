package main

import (
	"fmt"
	"math"
)

func american(s, k, r, σ float64, n int) float64 {
	Δt := 1 / float64(n)
	u := math.Exp(σ * math.Sqrt(Δt))
	p := (math.Exp(r*Δt) - 1/u) / (u - 1/u)
	type node struct{ step, ups int }
	memo := make(map[node]float64)
	var value func(node) float64
	value = func(at node) (v float64) {
		if v, ok := memo[at]; ok {
			return v
		}
		defer func() { memo[at] = v }()
		exercise := max(k-s*math.Pow(u, float64(2*at.ups-at.step)), 0)
		if at.step == n {
			return exercise
		}
		hold := p*value(node{at.step + 1, at.ups + 1}) + (1-p)*value(node{at.step + 1, at.ups})
		return max(exercise, hold*math.Exp(-r*Δt))
	}
	return value(node{})
}

func main() {
	for n := 1; n <= 64; n <<= 1 {
		fmt.Printf("%3d %.5f\n", n, american(100, 100, .05, .2, n))
	}
}
