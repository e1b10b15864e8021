package invest

import (
	"cmp"
	"context"
	"math"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	. "github.com/gustnb/gust/stdlib/internal/expect"
	"github.com/gustnb/gust/stdlib/internal/progress"
	"github.com/gustnb/gust/stdlib/internal/random"
	"github.com/gustnb/gust/stdlib/internal/realdata"
	"github.com/gustnb/gust/stdlib/sim"
	"github.com/gustnb/gust/stdlib/source"
	"github.com/gustnb/gust/stdlib/wind"
)

var (
	background = context.Background()
	choices    = []Choice{Construct(2), Extend(2), Repower(2.5), Repower(3)}
	failing    = wind.Failures{PerYear: 2, Shape: 1.2, RepairHours: 24, DelayHours: 72}
)

// steady is the slides' site, with a constant load of 40% and no failures.
func steady() Site {
	return Site{Load: wind.Record{Period: time.Hour, Values: []float64{0.4, math.NaN()}}, Price: sim.BrennanSchwartz{Start: 46.9, Speed: 0.25, Level: 46.9, Vol: 0.26},
		Rate: 0.0272, CostPerMW: 1.3e6, CostSD: 0.25, UpkeepPerMW: 68000, LeadYears: 5, AtDecision: true}
}

// gusty has 20 years of hourly load, and failures.
func gusty() Site {
	s := steady()
	s.Load.Values, s.Failures, s.RepairCost = make([]float64, 20*hoursInYear), failing, 5000
	random.New(1).Uniforms(s.Load.Values)
	return s
}

func annuity(rate float64, years int) float64 { return -math.Expm1(-rate*float64(years)) / rate }

// With a constant price only the cost is random, and the option is a normal model's.
func TestPlanningAgainstAClosedForm(t *testing.T) {
	s := steady()
	s.Price.Vol, s.DecommissionPerMW, s.Refusal, s.AtDecision = 0, 1e5, 0.3, false
	covered := Coverage{}
	for seed := range 400 {
		p := Must(PlanningOption(background, s, Nested{Outer: 1000, Seed: seed}, choices[:2]...))
		for i, c := range choices[:2] {
			removal := []float64{math.Exp(-0.0272 * 20), math.Exp(-0.0272*10) - 1}[i]
			mean, sd := 2*((0.4*8760*46.9-68000)*annuity(0.0272, c.Years)-1e5*removal-c.CostShare*1.3e6), 2*c.CostShare*1.3e6/4
			want := 0.7 * math.Exp(-0.0272*5) * (mean*distuv.UnitNormal.CDF(mean/sd) + sd*distuv.UnitNormal.Prob(mean/sd))
			covered.Add(c.Name, p.Options[i].Value, p.Options[i].StdErr, want)
		}
	}
	covered.Check(t)
}

// unbiased checks that the inner simulation's errors average zero, and are small.
func unbiased(t *testing.T, simulated, exact []float64) {
	t.Helper()
	misses := floats.SubTo(make([]float64, len(exact)), simulated, exact)
	mean, sd := stat.MeanStdDev(misses, nil)
	Near(t, "the mean miss", mean, 0, 4*sd/math.Sqrt(float64(len(misses))))
	Near(t, "the size of a miss", sd, 0, 40_000)
}

func TestNestedMatchesTheExactInnerValue(t *testing.T) {
	s := steady()
	simulated, exact := Must(PlanningOption(background, s, Nested{100, 2000, 1}, choices[:2]...)), Must(PlanningOption(background, s, Nested{100, 0, 1}, choices[:2]...))
	for i, c := range choices[:2] {
		unbiased(t, simulated.Options[i].Profits, exact.Options[i].Profits)
		for k, price := range exact.Prices {
			// In continuous time, but for each month's price being that of its start.
			gap := (price - 46.9) * annuity(0.2772, c.Years) * math.Exp(0.25/24)
			want := 2 * (0.4*8760*(46.9*annuity(0.0272, c.Years)+gap) - 68000*annuity(0.0272, c.Years) - c.CostShare*exact.CostsPerMW[k])
			Near(t, c.Name, exact.Options[i].Profits[k], want, 50)
		}
	}
}

// With failures by pure chance, their number and their cost are known.
func TestFailuresCostWhatTheyShould(t *testing.T) {
	s := steady()
	s.Price.Vol, s.CostSD, s.RepairCost, s.Failures = 0, 0, 5000, wind.Failures{PerYear: 5, Shape: 1, RepairHours: 24, DelayHours: 72}
	running := 1 / (1 + 10*96.0/8760)
	want := (running*(2*0.4*8760*46.9-10*5000)-2*68000)*annuity(0.0272, 10) - 0.52e6
	for _, n := range []Nested{{20, 200, 1}, {2, 0, 1}} {
		got := Must(PlanningOption(background, s, n, Extend(2))).Options[0]
		Near(t, "extension", got.Value, want, 4*got.StdErr)
		Near(t, "its error", got.StdErr, 0, 3000)
	}
	s = gusty()
	unbiased(t, Must(PlanningOption(background, s, Nested{30, 1000, 1}, Extend(2))).Options[0].Profits, Must(PlanningOption(background, s, Nested{30, 0, 1}, Extend(2))).Options[0].Profits)
}

func TestASmallInnerSampleBiasesUp(t *testing.T) {
	value := func(inner int) float64 {
		return Must(PlanningOption(background, steady(), Nested{5000, inner, 1}, Construct(2))).Options[0].Value
	}
	if one, four, exact := value(1), value(4), value(0); !(one > four+20_000 && four > exact+10_000) {
		t.Errorf("one life %v, four %v, exact %v", one, four, exact)
	}
}

func TestPlanningOnAnyThreads(t *testing.T) {
	s := gusty()
	for _, n := range []Nested{{20, 30, 1}, {1500, 0, 1}} {
		SameOnAnyThreads(t, func() any { return Must(PlanningOption(background, s, n, choices...)) })
	}
	p := Must(PlanningOption(background, steady(), Nested{500, 0, 1}, choices[1:]...))
	if !(floats.Max(p.Values()) < p.Best.Value && p.Best.Value < floats.Sum(p.Values())) || p.Missing != 1 {
		t.Error(p)
	}
}

func TestPlanningReportsProgressAndStops(t *testing.T) {
	ctx, cancel := context.WithCancel(background)
	defer cancel()
	ctx = progress.With(ctx, func(progress.Report) { cancel() })
	Errors(t, map[string]error{"canceled": Err(PlanningOption(ctx, steady(), Nested{10_000, 100_000, 1}, choices...))})
}

func TestPlanningErrors(t *testing.T) {
	with := func(change func(*Site)) error {
		s := steady()
		change(&s)
		return Err(PlanningOption(background, s, Nested{Outer: 10}, choices...))
	}
	Errors(t, map[string]error{
		"Load.Values[0] is 850": with(func(s *Site) { s.Load.Values[0] = 850 }),
		"no values":             with(func(s *Site) { s.Load.Values = nil }),
		"Refusal is 50":         with(func(s *Site) { s.Refusal = 50 }),
		"Start is 0":            with(func(s *Site) { s.Price.Start = 0 }),
		"Shape is 0":            with(func(s *Site) { s.Failures.PerYear = 1 }),
		"Outer is 0":            Err(PlanningOption(background, steady(), Nested{}, choices...)),
		"choices[0].MW is 0":    Err(PlanningOption(background, steady(), Nested{Outer: 10}, Choice{})),
	})
}

// The reference values are rough, and are for a constant load at each window's mean.
func TestDeeneyAtMalinHead(t *testing.T) {
	f := Must(source.MetEireann(realdata.Path(t, "malin-head-daily-monthly/dly1575.csv")))
	load := Must(Must(wind.Cubic(wind.Turbine{RatedKW: 2000, CutIn: 3, RatedSpeed: 11.1, CutOut: 20})).Load(Must(f.Floats("speed_ms"))))
	windows := Must(Must(wind.NewRecord(Must(f.Times("start_utc")), load)).Windows(20))
	slices.SortFunc(windows, func(a, b wind.Window) int { return cmp.Compare(a.Mean, b.Mean) })
	for i, want := range map[int][]float64{0: {0.44, 1.10, 0.55, 0.66}, len(windows) - 1: {1.34, 1.70, 1.67, 2.00}} {
		s := steady()
		s.Load = windows[i].Record
		t.Log(windows[i], "as it blew:", Must(PlanningOption(background, s, Nested{Outer: 200_000}, choices...)).Values())
		s.Load.Values = []float64{windows[i].Mean}
		for c, value := range Must(PlanningOption(background, s, Nested{Outer: 200_000}, choices...)).Values() {
			Near(t, choices[c].Name, value/1e6, want[c], 0.015)
		}
	}
}

// The slides' run: 100 × 100, with failures, on hourly wind, for all four options.
func BenchmarkPlanningOption(b *testing.B) {
	s := gusty()
	for b.Loop() {
		Must(PlanningOption(background, s, Nested{100, 100, 1}, choices...))
	}
}
