package main

import (
	"fmt"
	"math"
)

func solve(a [][]float64, b []float64) []float64 {
	n := len(b)
	for c := range n {
		p := c
		for r := c + 1; r < n; r++ {
			if math.Abs(a[r][c]) > math.Abs(a[p][c]) {
				p = r
			}
		}
		a[c], a[p], b[c], b[p] = a[p], a[c], b[p], b[c]
		for r := range a {
			if f := a[r][c] / a[c][c]; r != c {
				for k := range a[r] {
					a[r][k] -= f * a[c][k]
				}
				b[r] -= f * b[c]
			}
		}
	}
	for i := n - 1; i >= 0; i-- {
		b[i] /= a[i][i]
	}
	return b
}

func main() {
	a := [][]float64{{.2, -.1, -.05}, {-.3, .9, -.2}, {-.1, -.2, .7}}
	demand := [3]float64{10, 20, 30}
	saved := demand

	// cell
	fmt.Printf("%.3f %v\n", solve(a, demand[:]), saved)
}
