package main

import (
	"fmt"
	"math/rand/v2"
	"sort"
	"time"
)

type Customer struct {
	Arrive time.Duration
	Wait   time.Duration
}

func exp(r *rand.Rand, mean time.Duration) time.Duration {
	return time.Duration(r.ExpFloat64() * float64(mean)).Round(time.Second)
}

func main() {
	r := rand.New(rand.NewPCG(4, 1))
	var clock, free, total time.Duration
	customers := make([]Customer, 300)

	// cell
	for i := range customers {
		clock += exp(r, 2*time.Minute)
		customers[i].Arrive = clock
		customers[i].Wait = max(free-clock, 0)
		free = clock + customers[i].Wait + exp(r, 1.5*60*time.Second)
		total += customers[i].Wait
	}

	// cell
	sort.SliceStable(customers, func(i, j int) bool { return customers[i].Wait > customers[j].Wait })
	fmt.Printf("%v %+v\n", total/time.Duration(len(customers)), customers[:2])
}
