package option

import (
	"context"
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	. "github.com/gustnb/gust/stdlib/internal/expect"
	"github.com/gustnb/gust/stdlib/sim"
)

var (
	put    = Contract{Kind: Put, Strike: 40, Rate: 0.06}
	motion = sim.GBM{Start: 36, Drift: 0.06, Vol: 0.2}
	rough  = sim.Heston{Start: 36, Drift: 0.06, Variance: 0.09, Speed: 1.5, Level: 0.04, VolOfVol: 1, Rho: -0.7}
)

// A rule priced on its own few paths would see the future, and come out too high.
func TestFewPathsHaveNoForesight(t *testing.T) {
	values := make([]float64, 1000)
	for seed := range values {
		values[seed] = Must(LeastSquares(background, put, motion, sim.Plan{Years: 1, Steps: 10, Paths: 30, Seed: seed})).Value
	}
	exact := Must(Bermudan(Vanilla{Put, 36, 40, 0.06, 0, 0.2, 1}, 2000, 10)).Value
	if mean := stat.Mean(values, nil); !(3.844 < mean && mean < exact) {
		t.Errorf("the mean is %v, and the true value %v", mean, exact)
	}
}

func TestLeastSquaresEdges(t *testing.T) {
	plan := sim.Plan{Years: 1, Steps: 10, Paths: 3000, Seed: 1}
	value := func(c Contract, p sim.Process) float64 { return Must(LeastSquares(background, c, p, plan)).Value }
	Near(t, "never in the money", value(Contract{Kind: Put, Strike: 1}, motion), 0, 0)
	Near(t, "times a million", value(Contract{Kind: Put, Strike: 40e6, Rate: 0.06}, sim.GBM{Start: 36e6, Drift: 0.06, Vol: 0.2}), 1e6*value(put, motion), 1e-3)
	Near(t, "no volatility", value(put, sim.GBM{Start: 36, Drift: 0.06}), 40*math.Exp(-0.006)-36, 1e-12)
	plan.Years = 0
	Near(t, "no time", value(put, rough), 4, 1e-12)
}

func TestLeastSquaresOnEveryProcess(t *testing.T) {
	plan := sim.Plan{Years: 1, Steps: 10, Paths: 5000, Seed: 2, Antithetic: true}
	for _, p := range []sim.Process{motion, rough, sim.Pair(motion, motion, 1), sim.BrennanSchwartz{Start: 36, Speed: 2, Level: 45, Vol: 0.3},
		sim.JumpReversion{Start: 36, Speed: 2, Level: 40, Vol: 0.2, JumpRate: 3, JumpMean: 0.1, JumpSD: 0.1}} {
		SameOnAnyThreads(t, func() any { return Must(LeastSquares(background, put, p, plan)) })
		if s := Must(LeastSquares(background, put, p, plan)); s.Value < s.European+3*s.StdErr {
			t.Errorf("%+v: early exercise adds nothing: %+v", p, s)
		}
	}
}

func TestLeastSquaresInTwoVariables(t *testing.T) {
	plan := sim.Plan{Years: 1, Steps: 10, Paths: 100_000, Seed: 3, Antithetic: true}
	// A product of two motions is one motion, so the lattice can value it.
	s := Must(LeastSquares(background, Contract{Kind: Put, Strike: 40, Rate: 0.06, On: Product}, sim.Pair(sim.GBM{Start: 18, Drift: 0.05, Vol: 0.3}, sim.GBM{Start: 2, Vol: 0.1}, -0.5), plan))
	Near(t, "product", s.Value, Must(Bermudan(Vanilla{Put, 36, 40, 0.06, 0.025, math.Sqrt(0.07), 1}, 2000, 10)).Value, 0.01+3*s.StdErr)

	for _, strike := range []float64{30, 40} {
		c := Contract{Kind: Put, Strike: strike, Rate: 0.06, Dates: 1}
		s = Must(LeastSquares(background, c, rough, plan))
		Near(t, "Heston", s.Value, Must(HestonEuropean(c, rough, 1)), 0.005+3*s.StdErr)
	}

	// The benchmark call on the greater of two assets is worth 13.90. A rule of few terms loses about 1% of it.
	asset := sim.GBM{Start: 100, Drift: -0.05, Vol: 0.2}
	plan.Years, plan.Steps = 3, 9
	s = Must(LeastSquares(background, Contract{Kind: Call, Strike: 100, Rate: 0.05, On: Maximum}, sim.Pair(asset, asset, 0), plan))
	Near(t, "maximum", s.Value, 13.90, 0.14+3*s.StdErr)
}

func TestHestonLimits(t *testing.T) {
	want := Must(BlackScholes(Vanilla{Put, 36, 40, 0.06, 0, 0.2, 1})).Value
	for _, xi := range []float64{0, 1e-10, 1e-7} {
		for _, speed := range []float64{0, 2} {
			p := sim.Heston{Start: 36, Drift: 0.06, Variance: 0.04, Speed: speed, Level: 0.04, VolOfVol: xi, Rho: -0.5}
			Near(t, fmt.Sprintf("%+v", p), Must(HestonEuropean(put, p, 1)), want, 1e-6)
		}
	}
	Near(t, "no time", Must(HestonEuropean(put, rough, 0)), 4, 0)
	Near(t, "no variance", Must(HestonEuropean(put, sim.Heston{Start: 36, Drift: 0.06, VolOfVol: 1}, 1)), 40*math.Exp(-0.06)-36, 1e-12)
}

func TestSimulationErrors(t *testing.T) {
	plan := sim.Plan{Years: 1, Steps: 10, Paths: 100}
	cancelled, cancel := context.WithCancel(background)
	cancel()
	Errors(t, map[string]error{
		"Strike is 0":    Err(LeastSquares(background, Contract{Kind: Put}, motion, plan)),
		"Dates is 3":     Err(LeastSquares(background, Contract{Kind: Put, Strike: 1, Dates: 3}, motion, plan)),
		"Dates is -1":    Err(LeastSquares(background, Contract{Kind: Put, Strike: 1, Dates: -1}, motion, plan)),
		"sim.Correlated": Err(LeastSquares(background, Contract{Kind: Put, Strike: 1, On: Product}, rough, plan)),
		"Paths is 1":     Err(LeastSquares(background, put, motion, sim.Plan{Years: 1, Steps: 1, Paths: 1})),
		"overflow":       Err(LeastSquares(background, put, sim.GBM{Start: 1, Drift: 1000}, plan)),
		"canceled":       Err(LeastSquares(cancelled, put, motion, plan)),
		"Rho is 2":       Err(HestonEuropean(put, sim.Heston{Start: 1, Rho: 2}, 1)),
		"years is -1":    Err(HestonEuropean(put, rough, -1)),
	})
}

func BenchmarkLeastSquares(b *testing.B) {
	for b.Loop() {
		Must(LeastSquares(background, put, motion, sim.Plan{Years: 1, Steps: 50, Paths: 100_000, Antithetic: true}))
	}
}

func ExampleLeastSquares() {
	put := Contract{Kind: Put, Strike: 40, Rate: 0.06}
	price := sim.GBM{Start: 36, Drift: 0.06, Vol: 0.2}
	s, _ := LeastSquares(context.Background(), put, price, sim.Plan{Years: 1, Steps: 50, Paths: 50_000, Seed: 1, Antithetic: true})
	fmt.Printf("%.1f, of which early exercise adds %.1f\n", s.Value, s.Value-s.European)
	// Output: 4.5, of which early exercise adds 0.6
}
