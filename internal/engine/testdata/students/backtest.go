package main

import (
	"cmp"
	"fmt"
	"math"
)

type Strategy interface {
	fmt.Stringer
	Position(history []float64) int
}
type hold struct{}
type momentum struct{ lag, trades, last int }

func (hold) String() string         { return "hold" }
func (hold) Position([]float64) int { return 1 }
func (m *momentum) String() string  { return fmt.Sprintf("momentum(%d), %d trades", m.lag, m.trades) }
func (m *momentum) Position(h []float64) (pos int) {
	if len(h) > m.lag {
		pos = cmp.Compare(h[len(h)-1], h[len(h)-1-m.lag])
	}
	if pos != m.last {
		m.trades, m.last = m.trades+1, pos
	}
	return
}

var _ Strategy = (*momentum)(nil)

func main() {
	var prices []float64
	for t := range 100 {
		prices = append(prices, 100+10*math.Sin(float64(t)/7)+float64(t)/10)
	}

	// cell
	pnl := map[Strategy]float64{}
	for _, s := range []Strategy{hold{}, &momentum{lag: 2}, &momentum{lag: 15}} {
		for t := 1; t < len(prices); t++ {
			pnl[s] += float64(s.Position(prices[:t])) * (prices[t] - prices[t-1])
		}
		_, active := s.(*momentum)
		fmt.Printf("%-26s %7.2f %v\n", s, pnl[s], active)
	}
}
