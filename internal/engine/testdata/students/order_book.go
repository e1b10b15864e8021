package main

import (
	"cmp"
	"container/heap"
	"fmt"
)

type Order struct {
	ID, Qty int
	Price   float64
}
type Asks []*Order

func (a Asks) Len() int { return len(a) }
func (a Asks) Less(i, j int) bool {
	return cmp.Or(cmp.Compare(a[i].Price, a[j].Price), a[i].ID-a[j].ID) < 0
}
func (a Asks) Swap(i, j int) { a[i], a[j] = a[j], a[i] }
func (a *Asks) Push(x any)   { *a = append(*a, x.(*Order)) }
func (a *Asks) Pop() any {
	old := *a
	o := old[len(old)-1]
	*a = old[:len(old)-1]
	return o
}

func main() {
	asks := &Asks{}
	for i, p := range []float64{101, 100.5, 102, 100.5} {
		heap.Push(asks, &Order{ID: i, Qty: 10 * (i + 1), Price: p})
	}

	// cell
	for want := 65; want > 0 && asks.Len() > 0; {
		best := (*asks)[0]
		fill := min(want, best.Qty)
		want, best.Qty = want-fill, best.Qty-fill
		fmt.Println("fill", fill, "of", *best)
		if best.Qty == 0 {
			heap.Pop(asks)
		}
	}
	fmt.Println(asks.Len(), (*asks)[0])
}
