package main

import (
	"fmt"
	"iter"
	"slices"
)

type Window[T any] struct {
	items []T
	size  int
}

func NewWindow[T any](size int) *Window[T] { return &Window[T]{size: size} }
func (w *Window[T]) Add(x T) bool {
	if w.items = append(w.items, x); len(w.items) > w.size {
		w.items = w.items[1:]
	}
	return len(w.items) == w.size
}
func (w *Window[T]) All() iter.Seq2[int, T] { return slices.All(w.items) }

// cell
type Bar struct{ Price, Volume float64 }

func main() {
	w := NewWindow[Bar](3)
	bars := []Bar{{10, 100}, {11, 50}, {12, 75}, {9, 300}, {10, 20}}

	// cell
	for _, b := range bars {
		if !w.Add(b) {
			continue
		}
		var pv, v float64
		for _, b := range w.All() {
			pv += b.Price * b.Volume
			v += b.Volume
		}
		fmt.Printf("%v vwap %.3f\n", b, pv/v)
	}
	fmt.Printf("%+v\n", *w)
}
