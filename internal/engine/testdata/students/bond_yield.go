package main

import (
	"fmt"
	"math"
)

type Bond struct {
	Face, Coupon float64
	Years, Freq  int
}

// cell
func (b Bond) Price(y float64) (pv float64) {
	n, f := b.Years*b.Freq, float64(b.Freq)
	for t := 1; t <= n; t++ {
		pv += b.Face * b.Coupon / f / math.Pow(1+y/f, float64(t))
	}
	pv += b.Face / math.Pow(1+y/f, float64(n))
	return
}

// cell
func (b Bond) Yield(price float64) float64 {
	lo, hi := 0.0, 1.0
	for hi-lo > 1e-10 {
		if mid := (lo + hi) / 2; b.Price(mid) > price {
			lo = mid
		} else {
			hi = mid
		}
	}
	return lo
}

func main() {
	b := Bond{Face: 1_000, Coupon: .05, Years: 10, Freq: 2}

	// cell
	for _, p := range []float64{900, 1000, 1100} {
		fmt.Printf("%+v at %v yields %.4f%%\n", b, p, 100*b.Yield(p))
	}
}
