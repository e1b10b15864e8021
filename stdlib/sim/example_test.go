package sim_test

import (
	"context"
	"fmt"

	"github.com/gustnb/gust/stdlib/sim"
)

func ExampleSummarize() {
	price := sim.BrennanSchwartz{Start: 80, Speed: 0.25, Level: 46.9, Vol: 0.26}
	s, _ := sim.Summarize(context.Background(), price, sim.Plan{Years: 5, Steps: 60, Paths: 100_000, Seed: 1, Antithetic: true})
	exact, _ := price.Moments(5)
	fmt.Printf("simulated %.0f, exact %.2f\n", s.Mean[0][60], exact.Mean)
	// Output: simulated 56, exact 56.38
}

func ExampleFitGBM() {
	fit, _ := sim.FitGBM([]float64{100, 110, 100, 110, 100}, 1)
	fmt.Printf("%.3f from %d changes\n", fit.Process.Vol, fit.N)
	// Output: 0.110 from 4 changes
}
