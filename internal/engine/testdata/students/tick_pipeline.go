package main

import (
	"context"
	"fmt"
)

func ticks(ctx context.Context) <-chan int {
	out := make(chan int)
	go func() {
		defer close(out)
		for seed := uint32(1); ; {
			seed = seed*1664525 + 1013904223
			select {
			case out <- 100 + int(seed>>28):
			case <-ctx.Done():
				return
			}
		}
	}()
	return out
}

// cell
type Candle struct{ Open, High, Low, Close int }

func candle(in <-chan int, n int) Candle {
	p := <-in
	c := Candle{p, p, p, p}
	for range n - 1 {
		c.Close = <-in
		c.High, c.Low = max(c.High, c.Close), min(c.Low, c.Close)
	}
	return c
}

func main() {
	ctx, cancel := context.WithCancel(context.Background())
	feed := ticks(ctx)
	for range 4 {
		fmt.Printf("%+v\n", candle(feed, 5))
	}
	cancel()
	for range feed {
	}

	// cell
	fmt.Println(ctx.Err())
}
