package sim

import (
	"testing"

	"github.com/gustnb/gust/stdlib/frame"
	. "github.com/gustnb/gust/stdlib/internal/expect"
	"github.com/gustnb/gust/stdlib/internal/realdata"
)

// series returns each variable of one path.
func series(p Process, years float64, steps, seed int) (variables [][]float64) {
	kept := Must(Simulate(background, p, Plan{Years: years, Steps: steps, Paths: 1, Seed: seed}))
	for v := range kept.Names {
		variables = append(variables, Must(kept.Path(v, 0)))
	}
	return variables
}

func TestCorrelatedIntervalsCover(t *testing.T) {
	covered := Coverage{}
	for seed := range 600 {
		fit := Must(FitCorrelated(series(Pair(motion, GBM{2, -0.1, 0.5}, -0.4), 25, 300, seed), 1.0/12))
		covered.Add("Drift", fit.Process.Motions[1].Drift, fit.StdErr.Motions[1].Drift, -0.1)
		covered.Add("Vol", fit.Process.Motions[0].Vol, fit.StdErr.Motions[0].Vol, 0.3)
		covered.Add("Rho", fit.Process.Rho[0][1], fit.StdErr.Rho[1][0], -0.4)
	}
	covered.Check(t)
}

// The second process takes long steps, where Euler's formulas would be biased.
func TestBrennanSchwartzIntervalsCover(t *testing.T) {
	for _, p := range []BrennanSchwartz{deeney, {46.9, 3, 46.9, 0.9}} {
		covered := Coverage{}
		for seed := range 300 {
			fit := Must(FitBrennanSchwartz(series(p, 300, 3600, seed)[0], 1.0/12))
			covered.Add("Speed", fit.Process.Speed, fit.StdErr.Speed, p.Speed)
			covered.Add("Level", fit.Process.Level, fit.StdErr.Level, p.Level)
			covered.Add("Vol", fit.Process.Vol, fit.StdErr.Vol, p.Vol)
		}
		covered.Check(t)
	}
}

func TestJumpReversionIntervalsCover(t *testing.T) {
	covered := Coverage{}
	for seed := range 100 {
		fit := Must(FitJumpReversion(background, series(spiky, 5, 5*365, seed)[0], 1.0/365))
		p, e := fit.Process, fit.StdErr
		covered.Add("Speed", p.Speed, e.Speed, spiky.Speed)
		covered.Add("Level", p.Level, e.Level, spiky.Level)
		covered.Add("Vol", p.Vol, e.Vol, spiky.Vol)
		covered.Add("JumpRate", p.JumpRate, e.JumpRate, spiky.JumpRate)
		covered.Add("JumpMean", p.JumpMean, e.JumpMean, spiky.JumpMean)
		covered.Add("JumpSD", p.JumpSD, e.JumpSD, spiky.JumpSD)
		for _, ratio := range []float64{e.Speed / p.Speed, e.Level / p.Level, e.Vol / p.Vol, e.JumpRate / p.JumpRate, e.JumpMean / p.JumpMean, e.JumpSD / p.JumpSD} {
			Near(t, "a relative error", ratio, 0, 0.3) // so that wide intervals cannot pass
		}
	}
	covered.Check(t)
}

func TestVolatilityOfAmericanRetailPrices(t *testing.T) {
	f := Must(frame.Read(realdata.Path(t, "eia-retail-price/MER_T09_08.csv"), frame.Missing("Not Available", "Not Applicable")))
	yearly := Must(f.Where("MSN == 'ESTCUUS' and YYYYMM % 100 == 13 and YYYYMM > 200500 and YYYYMM < 201600"))
	Near(t, "Vol", Must(FitGBM(Must(yearly.Floats("Value")), 1)).Process.Vol, 0.0312, 5e-5)
}
