package main

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
)

type Config struct {
	rate   float64
	epochs int
}
type Opt func(*Config)

func WithRate(r float64) Opt { return func(c *Config) { c.rate = r } }

// cell
func fit(x [][2]float64, y []bool, opts ...Opt) (w [2]float64) {
	cfg := Config{rate: .1, epochs: 200}
	for _, o := range opts {
		o(&cfg)
	}
	for range cfg.epochs {
		for i, row := range x {
			e := -1 / (1 + math.Exp(-floats.Dot(w[:], row[:])))
			if y[i] {
				e++
			}
			floats.AddScaled(w[:], cfg.rate*e, row[:])
		}
	}
	return
}

func main() {
	x := [][2]float64{{1, .1}, {1, .4}, {1, .5}, {1, .6}, {1, .9}}
	y := []bool{false, true, false, true, true}

	// cell
	fmt.Printf("%.4f %.4f\n", fit(x, y), fit(x, y, WithRate(.5)))
}
