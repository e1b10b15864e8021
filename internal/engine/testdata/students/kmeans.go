package main

import (
	"cmp"
	"fmt"
	"math"
	"math/rand"
	"slices"
)

type Point struct{ X, Y float64 }

func (p Point) dist(q Point) float64 { return math.Hypot(p.X-q.X, p.Y-q.Y) }

func main() {
	r := rand.New(rand.NewSource(8))
	var points []Point
	for i := range 60 {
		points = append(points, Point{float64(i%3*4) + r.NormFloat64(), r.NormFloat64()})
	}
	r.Shuffle(len(points), func(i, j int) { points[i], points[j] = points[j], points[i] })
	centres := slices.Clone(points[:3])

	// cell
	for moved := true; moved; {
		groups := make([][]Point, len(centres))
		for _, p := range points {
			best := slices.MinFunc(centres, func(a, b Point) int { return cmp.Compare(p.dist(a), p.dist(b)) })
			k := slices.Index(centres, best)
			groups[k] = append(groups[k], p)
		}
		old := slices.Clone(centres)
		clear(centres)
		for k, g := range groups {
			c := &centres[k]
			for _, p := range g {
				c.X += p.X / float64(len(g))
				c.Y += p.Y / float64(len(g))
			}
		}
		moved = !slices.Equal(old, centres)
	}

	// cell
	fmt.Printf("%.3f\n", centres)
}
