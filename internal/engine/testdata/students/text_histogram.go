package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

type Histogram struct {
	Lo, Width float64
	Counts    [8]uint16
}

func (h *Histogram) Add(x float64) { h.Counts[min(max(int((x-h.Lo)/h.Width), 0), len(h.Counts)-1)]++ }
func (h *Histogram) String() string {
	var sb strings.Builder
	for i, c := range h.Counts {
		fmt.Fprintf(&sb, "%+5.1f |%s\n", h.Lo+float64(i)*h.Width, strings.Repeat("█", int(c>>3)))
	}
	return sb.String()
}

func main() {
	h := Histogram{Lo: -2, Width: .5}
	r := rand.New(rand.NewChaCha8([32]byte{1}))
	for range 600 {
		h.Add(r.NormFloat64())
	}

	// cell
	fmt.Print(&h)
	fmt.Println(h)
}
