package main

import (
	"fmt"
)

type Rating int

const (
	A Rating = iota
	B
	Default
	numRatings
)

func (r Rating) String() string { return [...]string{"A", "B", "D"}[r] }

// cell
type Matrix [numRatings][numRatings]float64

func (m Matrix) Mul(o Matrix) (out Matrix) {
	for i := range m {
		for j := range o[0] {
			for k := range numRatings {
				out[i][j] += m[i][k] * o[k][j]
			}
		}
	}
	return out
}

func main() {
	p := Matrix{A: {.9, .09, .01}, B: {.1, .8, .1}, Default: {Default: 1}}
	q := p

	// cell
	for year := 2; year <= 5; year++ {
		q = q.Mul(p)
	}
	for r := A; r < numRatings; r++ {
		fmt.Printf("%v %.4f %.2f\n", r, q[r], p[r][Default])
	}
	fmt.Println(p == q, map[Rating]int{A: 1, Default: 2})
}
