package main

import (
	"fmt"
	"math"
	"strconv"
)

var brackets = []struct {
	upTo, rate float64
}{{12_570, 0}, {50_270, .2}, {125_140, .4}, {math.MaxFloat64, .45}}

func tax(income float64) (due, marginal float64) {
	var floor float64
	for _, b := range brackets {
		if income <= floor {
			break
		}
		due, marginal, floor = due+(min(income, b.upTo)-floor)*b.rate, b.rate, b.upTo
	}
	return
}

// cell
func commas(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", commas(n/1e3), n%1e3)
}

func main() {
	for _, income := range []int{1e4, 3e4, 8e4, 2e6} {
		due, m := tax(float64(income))
		fmt.Printf("%*s %10s %v\n", 10, commas(income), commas(int(due)), m)
	}
	fmt.Println(tax(60000))
}
