package main

import (
	"fmt"
	"maps"
	"slices"
)

type Currency string
type Pair struct{ From, To Currency }

var rates = map[Currency]map[Currency]float64{
	"USD": {"EUR": .92, "GBP": .79},
	"EUR": {"USD": 1.08, "GBP": .87},
	"GBP": {"USD": 1.27, "EUR": 1.16},
}

// cell
func cycles(path []Currency, amount float64, visit func([]Currency, float64)) {
	here := path[len(path)-1]
	for _, to := range slices.Sorted(maps.Keys(rates[here])) {
		if to == path[0] {
			visit(append(slices.Clone(path), to), amount*rates[here][to])
		} else if !slices.Contains(path, to) {
			cycles(append(path, to), amount*rates[here][to], visit)
		}
	}
}

func main() {
	used := map[Pair]int{}
	cycles([]Currency{"USD"}, 1, func(p []Currency, x float64) {
		fmt.Printf("%v %.4f %t\n", p, x, x > 1)
		for i, c := range p[1:] {
			used[Pair{p[i], c}]++
		}
	})

	// cell
	fmt.Println(used)
}
