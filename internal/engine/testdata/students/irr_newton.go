package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

var ErrNoSignChange = errors.New("cash flows never change sign")

type ConvergenceError struct{ Iterations int }

func (e *ConvergenceError) Error() string {
	return fmt.Sprint("no root after ", e.Iterations, " steps")
}

// cell
func irr(flows []float64, steps int) (float64, error) {
	if slices.Min(flows)*slices.Max(flows) >= 0 {
		return math.NaN(), ErrNoSignChange
	}
	r := 0.1
	for range steps {
		var f, df float64
		for t, c := range flows {
			f += c / math.Pow(1+r, float64(t))
			df -= float64(t) * c / math.Pow(1+r, float64(t+1))
		}
		if r -= f / df; math.Abs(f) < 1e-9 {
			return r, nil
		}
	}
	return 0, fmt.Errorf("irr: %w", &ConvergenceError{steps})
}

func main() {
	for i, flows := range [][]float64{{1, 2}, {-100, 90, 90}, {-100, 60, 60}} {
		var ce *ConvergenceError
		switch r, err := irr(flows, i*i*2); {
		case errors.Is(err, ErrNoSignChange):
			fmt.Println("bad:", err)
		case errors.As(err, &ce):
			fmt.Println(err, ce.Iterations)
		default:
			fmt.Printf("%.6f\n", r)
		}
	}
}
