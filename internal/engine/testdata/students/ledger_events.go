package main

import (
	"container/list"
	"fmt"
)

type (
	Event interface{ isEvent() }
	Buy   struct{ Qty, Price int }
	Sell  struct{ Qty, Price int }
	Split int
)

func (Buy) isEvent()   {}
func (Sell) isEvent()  {}
func (Split) isEvent() {}

func main() {
	lots, gain := list.New(), 0
	events := []Event{Buy{10, 100}, Buy{5, 120}, Split(2), Sell{25, 70}, nil}

	// cell
	for _, e := range events {
		switch e := e.(type) {
		case Buy:
			lots.PushBack(&e)
		case Split:
			for el := lots.Front(); el != nil; el = el.Next() {
				lot := el.Value.(*Buy)
				lot.Qty *= int(e)
				lot.Price /= int(e)
			}
		case Sell:
			for e.Qty > 0 {
				lot := lots.Front().Value.(*Buy)
				n := min(lot.Qty, e.Qty)
				gain += n * (e.Price - lot.Price)
				e.Qty -= n
				if lot.Qty -= n; lot.Qty == 0 {
					lots.Remove(lots.Front())
				}
			}
		default:
			fmt.Println("unknown", e)
		}
	}

	// cell
	fmt.Println(gain, lots.Back().Value, events)
}
