package main

import (
	"fmt"
	"math/bits"
	"sort"
)

type Project struct {
	Name      string
	Cost, NPV int
}
type byRatio []Project

func (p byRatio) Len() int           { return len(p) }
func (p byRatio) Swap(i, j int)      { p[i], p[j] = p[j], p[i] }
func (p byRatio) Less(i, j int) bool { return p[i].NPV*p[j].Cost < p[j].NPV*p[i].Cost }

func main() {
	ps := []Project{{"mill", 5, 9}, {"dam", 4, 7}, {"port", 6, 12}, {"road", 3, 4}}
	sort.Sort(sort.Reverse(byRatio(ps)))
	fmt.Println(ps)

	// cell
	best, bestSet := 0, uint(0)
	for set := uint(0); set < 1<<len(ps); set++ {
		cost, npv := 0, 0
		for i, p := range ps {
			if set&(1<<i) != 0 {
				cost, npv = cost+p.Cost, npv+p.NPV
			}
		}
		if cost <= 12 && npv > best {
			best, bestSet = npv, set
		}
	}
	fmt.Printf("%d %04b %d\n", best, bestSet, bits.OnesCount(bestSet))
}
