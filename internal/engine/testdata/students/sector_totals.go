package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

type holding struct {
	name, sector string
	value        float64
}

var holdings = []holding{
	{"Alpha", "tech", 120}, {"Beta", "energy", 80}, {"Gamma", "tech", 45.5}, {"Delta", "banks", 80},
}

func main() {
	totals := map[string]*struct {
		n   int
		sum float64
	}{}
	for _, h := range holdings {
		if totals[h.sector] == nil {
			totals[h.sector] = &struct {
				n   int
				sum float64
			}{}
		}
		totals[h.sector].n++
		totals[h.sector].sum += h.value
	}

	// cell
	sectors := slices.SortedFunc(maps.Keys(totals), func(a, b string) int {
		return cmp.Or(cmp.Compare(totals[b].sum, totals[a].sum), strings.Compare(a, b))
	})
	for rank, s := range sectors {
		fmt.Printf("%d. %-8s %+v\n", rank+1, s, *totals[s])
	}
	fmt.Printf("%#v\n", slices.MaxFunc(holdings, func(a, b holding) int { return cmp.Compare(a.value, b.value) }))
}
