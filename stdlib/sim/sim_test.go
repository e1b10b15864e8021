package sim

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	. "github.com/gustnb/gust/stdlib/internal/expect"
)

var (
	background = context.Background()
	motion     = GBM{Start: 50, Drift: 0.03, Vol: 0.3}
	deeney     = BrennanSchwartz{Start: 60, Speed: 0.25, Level: 46.9, Vol: 0.26}
	spiky      = JumpReversion{Start: 40, Speed: 20, Level: 50, Vol: 0.8, JumpRate: 25, JumpMean: 0.2, JumpSD: 0.15}
	// It breaks Feller's condition, so its variance often reaches zero.
	rough = Heston{Start: 100, Drift: 0.02, Variance: 0.09, Speed: 1.5, Level: 0.04, VolOfVol: 1, Rho: -0.7}
	all   = []Process{motion, Pair(motion, motion, 0.5), deeney, spiky, rough}
)

// matches compares a sample's mean and variance with exact ones, within four standard errors.
func matches(t *testing.T, name string, x []float64, want Moments) {
	t.Helper()
	n, squares := float64(len(x)), make([]float64, len(x))
	for i, v := range x {
		squares[i] = (v - want.Mean) * (v - want.Mean)
	}
	Near(t, name+" mean", stat.Mean(x, nil), want.Mean, 4*want.SD/math.Sqrt(n))
	Near(t, name+" variance", stat.Mean(squares, nil), want.SD*want.SD, 4*stat.StdDev(squares, nil)/math.Sqrt(n))
}

func TestSimulatorsMatchTheirMoments(t *testing.T) {
	for _, p := range []interface {
		Process
		Moments(float64) (Moments, error)
	}{motion, deeney, spiky, BrennanSchwartz{20, 3, 46.9, 0.9}, BrennanSchwartz{20, 0, 46.9, 0.3}, JumpReversion{40, 0, 50, 0.1, 2, -0.1, 0.1}} {
		for _, steps := range []int{1, 8} {
			end := Must(Simulate(background, p, Plan{Years: 2, Steps: steps, Paths: 100_000, Seed: steps})).Values[0][steps]
			matches(t, fmt.Sprintf("%+v in %d steps", p, steps), end, Must(p.Moments(2)))
			if floats.Min(end) <= 0 {
				t.Errorf("%+v has a price of %v", p, floats.Min(end))
			}
		}
	}
	// The stationary law is inverse gamma, with variance μ²σ²/(2α - σ²).
	Near(t, "stationary SD", Must(deeney.Moments(5000)).SD, 46.9*0.26/math.Sqrt(0.5-0.26*0.26), 1e-9)
}

func TestHestonMatchesItsMoments(t *testing.T) {
	for _, p := range []Heston{rough, {100, 0, 0.04, 2, 0.09, 0.2, 0.9}, {100, 0, 0, 2, 0.09, 0.5, -1}} {
		v := Must(Simulate(background, p, Plan{Years: 1, Steps: 4, Paths: 100_000, Seed: 1})).Values
		prices, variances, keep, xi2 := v[0][4], v[1][4], math.Exp(-p.Speed), p.VolOfVol*p.VolOfVol
		matches(t, "v", variances, Moments{p.Level + (p.Variance-p.Level)*keep, math.Sqrt(xi2 * (1 - keep) / p.Speed * (p.Variance*keep + p.Level*(1-keep)/2))})
		Near(t, "mean price", stat.Mean(prices, nil), 100*math.Exp(p.Drift), 4*stat.StdDev(prices, nil)/math.Sqrt(1e5))
		if floats.Min(variances) < 0 || floats.Min(prices) <= 0 {
			t.Errorf("%+v leaves its range", p)
		}
	}
	for _, xi := range []float64{0, 1e-9, 1e-6} {
		end := Must(Simulate(background, Heston{50, 0.03, 0.09, 1, 0.09, xi, 0.5}, Plan{Years: 1, Steps: 2, Paths: 50_000})).Values[0][2]
		matches(t, fmt.Sprint("Heston with VolOfVol ", xi), end, Must(motion.Moments(1)))
	}
}

func TestCorrelatedProductGrowsByItoTerm(t *testing.T) {
	for _, rho := range []float64{-1, -0.4, 1} {
		v := Must(Simulate(background, Pair(motion, GBM{2, 0, 0.2}, rho), Plan{Years: 1, Steps: 2, Paths: 100_000})).Values
		floats.Mul(v[0][2], v[1][2])
		matches(t, "product", v[0][2], Must(GBM{100, 0.03 + rho*0.06, math.Sqrt(0.13 + 2*rho*0.06)}.Moments(1)))
	}
}

func TestSummaryIsOfTheSamePathsOnAnyThreads(t *testing.T) {
	for _, p := range all {
		for _, antithetic := range []bool{false, true} {
			plan := Plan{Years: 1, Steps: 3, Paths: 2500, Seed: 7, Antithetic: antithetic}
			SameOnAnyThreads(t, func() any { return []any{Must(Simulate(background, p, plan)), Must(Summarize(background, p, plan))} })
			kept, s := Must(Simulate(background, p, plan)), Must(Summarize(background, p, plan))
			mean, sd := stat.MeanStdDev(kept.Values[0][3], nil)
			Near(t, "mean", s.Mean[0][3], mean, 1e-10)
			Near(t, "SD", s.SD[0][3], sd, 1e-10)
			Near(t, "highest", Must(kept.Quantile(0, 1))[3], floats.Max(kept.Values[0][3]), 0)
		}
	}
}

func TestAntitheticErrorsAreSmallerAndHonest(t *testing.T) {
	covered := Coverage{}
	for seed := range 500 {
		s := Must(Summarize(background, motion, Plan{Years: 1, Steps: 1, Paths: 2000, Seed: seed, Antithetic: true}))
		covered.Add("mean", s.Mean[0][1], s.StdErr[0][1], 50*math.Exp(0.03))
		if s.StdErr[0][1] > s.SD[0][1]/math.Sqrt(2000)/2 {
			t.Fatal("antithetic draws did not halve the error")
		}
	}
	covered.Check(t)
}

func TestAMillionPathsAreNotStored(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2)) // each thread has scratch space
	result := testing.Benchmark(func(b *testing.B) {
		for b.Loop() {
			s := Must(Summarize(background, deeney, Plan{Years: 1, Steps: 12, Paths: 1_000_000}))
			Near(t, "mean", s.Mean[0][12], Must(deeney.Moments(1)).Mean, 4*s.StdErr[0][12])
		}
	})
	if result.AllocedBytesPerOp() > 4<<20 {
		t.Errorf("it allocated %d bytes", result.AllocedBytesPerOp())
	}
}

func TestBadInput(t *testing.T) {
	plan := Plan{Years: 1, Steps: 1, Paths: 2}
	run := func(p Process) error { return Err(Simulate(background, p, plan)) }
	cancelled, cancel := context.WithCancel(background)
	cancel()
	Errors(t, map[string]error{
		"Start is 0":         run(GBM{}),
		"Vol is NaN":         run(GBM{Start: 1, Vol: math.NaN()}),
		"process is nil":     run(nil),
		"overflow":           run(GBM{Start: 1, Drift: 1000}),
		"Rho[1][0] is 1.5":   run(Pair(motion, motion, 1.5)),
		"Motions[1].Start":   run(Pair(motion, GBM{}, 0)),
		"semidefinite":       run(Correlated{[]GBM{motion, motion, motion}, [][]float64{{1, 0.9, 0.9}, {0.9, 1, -0.9}, {0.9, -0.9, 1}}}),
		"Level is 0":         run(BrennanSchwartz{Start: 1}),
		"too high for a ste": run(BrennanSchwartz{1, 1e9, 1, 0}),
		"JumpSD is -1":       run(JumpReversion{Start: 1, Level: 1, JumpSD: -1}),
		"Variance is -1":     run(Heston{Start: 1, Variance: -1}),
		"Steps is 0":         Err(Summarize(background, motion, Plan{Years: 1, Paths: 2})),
		"even":               Err(Summarize(background, motion, Plan{Years: 1, Steps: 1, Paths: 5, Antithetic: true})),
		"keeps none":         Err(Simulate(background, motion, Plan{Years: 1, Steps: 1000, Paths: 1e6})),
		"canceled":           Err(Summarize(cancelled, motion, plan)),
		"path is 2":          Err(Must(Simulate(background, motion, plan)).Path(0, 2)),
		"prices[1] is -2":    Err(FitGBM([]float64{1, -2, 3}, 1)),
		"stepYears is 0":     Err(FitGBM([]float64{1, 2, 3}, 0)),
		"has 1 pairs":        Err(FitGBM([]float64{1, 2, math.NaN(), 3}, 1)),
		"do not revert":      Err(FitBrennanSchwartz([]float64{1, 2, 5, 11, 23, 50, 101, 230, 500, 1100, 2500}, 1)),
		"constant":           Err(FitBrennanSchwartz([]float64{3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3}, 1)),
		"no jumps":           Err(FitJumpReversion(background, series(JumpReversion{50, 20, 50, 0.8, 0, 0, 0}, 2, 730, 1)[0], 1.0/365)),
	})
}

func BenchmarkKeptPaths(b *testing.B) {
	for b.Loop() {
		Must(Simulate(background, deeney, Plan{Years: 20, Steps: 240, Paths: 100_000}))
	}
}

func BenchmarkBrennanSchwartz(b *testing.B) {
	for b.Loop() {
		Must(Summarize(background, deeney, Plan{Years: 20, Steps: 240, Paths: 100_000}))
	}
}

// With no reversion the process is a geometric Brownian motion, whatever its level.
func TestMomentsFarBelowTheLevel(t *testing.T) {
	want := Must(GBM{50, 0, 0.2}.Moments(1))
	for level := 1.0; level < 1e20; level *= 10 {
		got := Must(BrennanSchwartz{50, 0, level, 0.2}.Moments(1))
		Near(t, "the mean", got.Mean, want.Mean, 1e-12)
		Near(t, "the SD", got.SD, want.SD, 1e-8)
	}
}
