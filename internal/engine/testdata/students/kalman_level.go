package main

import (
	"fmt"
	"math"
	"slices"
)

type State struct{ Mean, Var float64 }
type Model struct {
	State
	Q, R    float64
	History []State
}

// cell
func (m *Model) Step(y float64) {
	m.Var += m.Q
	if !math.IsNaN(y) {
		gain := m.Var / (m.Var + m.R)
		m.State = State{Mean: m.Mean + gain*(y-m.Mean), Var: (1 - gain) * m.Var}
	}
	m.History = append(m.History, m.State)
}

func main() {
	m := Model{State: State{Var: 1e3}, Q: .1, R: 1}
	for _, y := range []float64{2.1, 2.4, math.NaN(), 3.3, 2.9} {
		m.Step(y)
	}

	// cell
	for t, s := range slices.Backward(m.History) {
		fmt.Printf("%d %.3f\n", t, s)
	}
}
