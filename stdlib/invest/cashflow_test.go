package invest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	. "github.com/gustnb/gust/stdlib/internal/expect"
)

var greenberg = TwoStage{PilotCost: 50, Turbines: 50, TurbineCost: 1.2, TurbineProfit: 0.2, Life: 20, CostOfCapital: 0.06, Years: 2, Rate: 0.02, Vol: 0.031}

func TestGreenbergsProject(t *testing.T) {
	for vol, want := range map[float64][5]float64{0.031: {15.7146, 15.6707, 57.05, 7.05, 0}, 0.4: {1.4990, 0.9333, 59.48, 9.48, 2.43}} {
		s := Must(greenberg.WithVol(vol).Value())
		Near(t, "S₀", s.Option.Spot, 114.70, 0.005)
		s.Option.Spot = 114.7 // the paper rounds it before going on
		d1, d2, _ := s.Option.D()
		Near(t, "d₁", d1, want[0], 5e-5)
		Near(t, "d₂", d2, want[1], 5e-5)
		Near(t, "call", s.Call, want[2], 0.005)
		Near(t, "net", s.Net, want[3], 0.005)
		Near(t, "right to abandon", s.Abandonment, want[4], 0.005)
		Near(t, "DCF as published", s.DCFAsPublished, -1.3, 0.05)
		Near(t, "DCF corrected", s.DCFCorrected, 7.05, 0.005)
	}
}

// Flows are built as a polynomial with known roots.
func TestIRRsFindsEveryRate(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		flows, rates := []float64{0, -100}, []float64{}
		for rate := -0.9; len(rates) < 1+r.IntN(5); rates = append(rates, rate) {
			rate += 0.02 + r.Float64()
			flows = append(flows, 0)
			for i := len(flows) - 1; i > 0; i-- {
				flows[i] -= (1 + rate) * flows[i-1]
			}
		}
		if got := Must(IRRs(flows)); !slices.EqualFunc(got, rates, func(a, b float64) bool { return math.Abs(a-b) < 1e-8 }) {
			t.Fatalf("got %v, want %v", got, rates)
		}
	}
}

func TestAnnuitiesAndLevelizedCost(t *testing.T) {
	for _, rate := range []float64{-0.02, 0, 1e-12, 0.06} {
		loan := append([]float64{-Must(Annuity(rate, 360))}, slices.Repeat([]float64{1}, 360)...)
		Near(t, "NPV of a loan", Must(NPV(rate, loan))/loan[0], 0, 1e-12)
		Near(t, "IRR of a loan", Must(IRR(loan)), rate, 1e-12)
		price := Must(LevelizedCost(Plant{Capital: 900, YearlyCost: 30, CostPerMWh: 2, Decommissioning: 50, YearlyMWh: 10, Degradation: 0.1, Years: 2, Rate: rate}))
		Near(t, "NPV at the levelized cost", Must(NPV(rate, []float64{-900, 10*(price-2) - 30, 9*(price-2) - 80})), 0, 1e-9)
	}
}

func TestCashFlowErrors(t *testing.T) {
	Errors(t, map[string]error{
		"rate is -1":      Err(NPV(-1, []float64{1})),
		"flows[1] is NaN": Err(NPV(0, []float64{1, math.NaN()})),
		"no IRR":          Err(IRR([]float64{1, 2})),
		"[0.1 0.2]":       Err(IRR([]float64{-100, 230, -132})),
		"periods is -1":   Err(Annuity(0.1, -1)),
		"overflows":       Err(Annuity(-0.9, 1000)),
		"YearlyMWh is 0":  Err(LevelizedCost(Plant{Years: 1})),
		"Vol is -1":       Err(greenberg.WithVol(-1).Value()),
	})
}

func ExampleIRR() {
	rate, _ := IRR([]float64{-100, 60, 60})
	fmt.Printf("%.2f%%\n", 100*rate)
	// Output: 13.07%
}
