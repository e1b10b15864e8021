package option

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

// table2 is the base case of Azevedo, El Kalak and Karoglou.
var table2 = Project{Revenue: 40005667.32, Cost: 432554484.65, Rate: 0.04, PriceDrift: 0.02, OutputDrift: 0.0000618, PriceVol: 0.50837, OutputVol: 0.23019}

func TestPerpetualAgainstThePaper(t *testing.T) {
	printed := []float64{1634305947, 1641851938, 1649918199, 1658527370, 1667705465, 1677482447, 1687892934, 1698977118, 1710781933}
	for i, want := range printed {
		// The paper rounds y, which moves the value by up to three parts in a million.
		if v, err := PerpetualAsPublished(table2.WithRho(float64(i-4) / 100)); err != nil || !(math.Abs(v.Value/want-1) < 3e-6) {
			t.Errorf("row %d: %v, %v; want %v", i, v.Value, err, want)
		}
	}
	for rho, want := range map[float64]float64{-0.04: 1287.2e6, 0.04: 2282.3e6} {
		if v, err := PerpetualCorrected(table2.WithRho(rho)); err != nil || !(math.Abs(v.Value-want) < 0.05e6) {
			t.Errorf("corrected at %v: %v, %v; want %v", rho, v.Value, err, want)
		}
	}
}

// The value solves eq. 21 while waiting, and meets the NPV at the threshold.
func TestPerpetualSolvesItsEquation(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		p := Project{Cost: 100, PriceDrift: 0.2*random.Float64() - 0.15, PriceVol: 0.1 + random.Float64()/2, OutputVol: random.Float64() / 3, Rho: random.Float64() - 0.5}
		p.Rate = max(p.drift(), 0) + 0.01 + random.Float64()/10
		at := func(revenue float64) Perpetual {
			p.Revenue = revenue
			v, err := PerpetualCorrected(p)
			if err != nil {
				t.Fatal(err)
			}
			return v
		}
		threshold := at(0).Threshold
		r, h := 0.8*threshold, 1e-4*threshold
		below, f, above := at(r-h).Value, at(r).Value, at(r+h).Value
		variance := p.PriceVol*p.PriceVol + p.OutputVol*p.OutputVol + 2*p.Rho*p.PriceVol*p.OutputVol
		residual := variance/2*r*r*(above-2*f+below)/(h*h) + p.drift()*r*(above-below)/(2*h) - p.Rate*f
		near := at(threshold * (1 - 1e-6))
		if !(math.Abs(residual) < 1e-4*f) || near.InvestNow || !(math.Abs(near.Value/near.NPV-1) < 1e-8) {
			t.Fatalf("%+v: residual %v, near the threshold %+v", p, residual, near)
		}
	}
}

func TestPerpetualWithoutUncertainty(t *testing.T) {
	// Growing at 2%, revenue 2 is best taken up at r·I = 4, after ln(2)/0.02 years, which discounts by a quarter.
	for drift, want := range map[float64]float64{0.02: (4/0.02 - 100) / 4, 0: 0, -0.01: 0} {
		v, err := PerpetualCorrected(Project{Revenue: 2, Cost: 100, Rate: 0.04, PriceDrift: drift})
		if err != nil || !(math.Abs(v.Value-want) < 1e-12) {
			t.Errorf("drift %v: %v, %v; want %v", drift, v.Value, err, want)
		}
	}
}

func TestPerpetualNamesBadInput(t *testing.T) {
	for want, change := range map[string]func(*Project){
		"r ≤ α + y:":   func(p *Project) { p.Rate, p.PriceDrift, p.OutputDrift = 0.05, 0.045, 0.005 },
		"ρσ_Pσ_Q":      func(p *Project) { p.Rho = 0.5 },
		"Rho is 2":     func(p *Project) { p.Rho = 2 },
		"Cost is 0":    func(p *Project) { p.Cost = 0 },
		"Drift is NaN": func(p *Project) { p.PriceDrift = math.NaN() },
	} {
		p := table2
		change(&p)
		if _, err := PerpetualAsPublished(p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v does not mention %q", err, want)
		}
	}
}

func ExamplePerpetualAsPublished() {
	v, err := PerpetualAsPublished(Project{
		Revenue: 40005667.32, Cost: 432554484.65, Rate: 0.04,
		PriceDrift: 0.02, OutputDrift: 0.0000618, PriceVol: 0.50837, OutputVol: 0.23019,
	})
	fmt.Printf("β₁ %.6f, threshold %.0f, value %.0f, %v\n", v.Beta, v.Threshold, v.Value, err)
	// Output: β₁ 1.103872, threshold 91653119, value 1667709153, <nil>
}
