package main

import (
	"fmt"
	"math"
)

type Maybe[T any] struct {
	Value T
	Valid bool
}

func Some[T any](v T) Maybe[T] { return Maybe[T]{v, true} }
func (m Maybe[T]) String() string {
	if !m.Valid {
		return "NA"
	}
	return fmt.Sprint(m.Value)
}

// cell
type Series = []Maybe[float64]

func fill(s Series) (out []float64) {
	last := s[0].Value
	for _, m := range s {
		if m.Valid {
			last = m.Value
		}
		out = append(out, last)
	}
	return
}

func main() {
	s := Series{Some(100.), {}, Some(120.), Some(90.), {}, Some(130.)}
	fmt.Println(s, Some("ok"))

	// cell
	peak, worst := math.Inf(-1), 0.0
	for _, p := range fill(s) {
		peak = max(peak, p)
		worst = min(worst, p/peak-1)
	}
	fmt.Println(worst)
}
