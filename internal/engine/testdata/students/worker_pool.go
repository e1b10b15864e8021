package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"sync"
)

type result struct {
	id   int
	hits int
}

func worker(jobs <-chan int, results chan<- result, wg *sync.WaitGroup) {
	defer wg.Done()
	for id := range jobs {
		r, res := rand.New(rand.NewPCG(uint64(id), 0)), result{id: id}
		for range 1000 {
			if math.Hypot(r.Float64(), r.Float64()) < 1 {
				res.hits++
			}
		}
		results <- res
	}
}

func main() {
	jobs, results := make(chan int, 8), make(chan result)
	var wg sync.WaitGroup
	for w := 0; w < 3; w++ {
		wg.Add(1)
		go worker(jobs, results, &wg)
	}
	for i := range cap(jobs) {
		jobs <- i
	}
	close(jobs)
	go func() { wg.Wait(); close(results) }()

	// cell
	var hits [8]int
	for r := range results {
		hits[r.id] = r.hits
	}
	fmt.Println(hits)
}
