package main

import (
	"fmt"
	"math/rand/v2"
)

func main() {
	r := rand.New(rand.NewPCG(11, 12))
	outcomes := map[string]int{}
	longest := 0

	// cell
games:
	for game := 0; game < 200; game++ {
		wealth := 5
		for step := 1; ; step++ {
			wealth += 2*r.IntN(2) - 1
			longest = max(longest, step)
			switch {
			case wealth == 0:
				outcomes["ruin"]++
				continue games
			case wealth == 12:
				outcomes["goal"]++
				if outcomes["goal"] == 60 {
					break games
				}
				continue games
			}
		}
	}

	// cell
	fmt.Println(outcomes, longest)
}
