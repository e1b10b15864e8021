package main

import (
	"fmt"
	"math/big"
)

func compound(principal, rate *big.Rat, years int) *big.Rat {
	growth := new(big.Rat).Add(big.NewRat(1, 1), rate)
	total := new(big.Rat).Set(principal)
	for ; years > 0; years-- {
		total.Mul(total, growth)
	}
	return total
}

func main() {
	total := compound(big.NewRat(1000, 1), big.NewRat(7, 200), 10)
	fmt.Println(total.FloatString(2), total)

	// cell
	var tickets big.Int
	fmt.Println(tickets.Binomial(49, 6), tickets.BitLen())
	a, b := 0.1, 0.2
	fmt.Println(a+b == 0.3, 0.1+0.2 == 0.3, float32(a)+float32(b), 7/2*2.0)
}
