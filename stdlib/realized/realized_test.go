package realized

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"
	_ "time/tzdata"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/stat"
)

// randomPanel has staggered starts, missing values, idle spells and missing rows.
func randomPanel(seed uint64, sites, rows int, zone *time.Location) Panel {
	random := rand.New(rand.NewPCG(seed, 0))
	var p Panel
	at := time.Date(2022, 12, 20, 0, 0, 0, 0, zone)
	for range rows {
		if at = at.Add(30 * time.Minute); random.IntN(200) == 0 {
			at = at.Add(5 * time.Hour)
		}
		p.Times, p.Price = append(p.Times, at), append(p.Price, 40+30*random.NormFloat64())
	}
	for s := range sites {
		output := make([]float64, rows)
		for t := range output {
			if t < s*rows/(2*sites) || random.IntN(50) == 0 {
				output[t] = math.NaN()
			} else if t/100%7 != 3 {
				output[t] = 50 * random.Float64()
			}
		}
		p.Names, p.Output = append(p.Names, fmt.Sprint("farm ", s)), append(p.Output, output)
	}
	return p
}

func TestWindowsAgainstGonum(t *testing.T) {
	keys := map[Window]func(time.Time) string{
		HalfDay: func(t time.Time) string { return t.Format("2006-01-02 PM") },
		Day:     func(t time.Time) string { return t.Format(time.DateOnly) },
		Week:    func(t time.Time) string { return fmt.Sprint(t.ISOWeek()) },
		Month:   func(t time.Time) string { return t.Format("2006-01") },
		Quarter: func(t time.Time) string { return fmt.Sprint(t.Year(), int(t.Month()-1)/3) },
		Year:    func(t time.Time) string { return t.Format("2006") },
	}
	for _, name := range []string{"Europe/London", "America/Santiago"} { // Santiago skips a midnight
		zone, err := time.LoadLocation(name)
		if err != nil {
			t.Fatal(err)
		}
		p := randomPanel(1, 2, 16000, zone)
		windows, err := ByWindow(t.Context(), p)
		if err != nil || len(windows) != 6 {
			t.Fatal(len(windows), err)
		}
		for _, w := range windows {
			x, y := map[string][]float64{}, map[string][]float64{}
			for i := 1; i < len(p.Times); i++ {
				dq := math.Asinh(p.Output[1][i]) - math.Asinh(p.Output[1][i-1])
				if key := keys[w.Window](p.Times[i]); !math.IsNaN(dq) && p.Times[i].Sub(p.Times[i-1]) == 30*time.Minute {
					x[key], y[key] = append(x[key], math.Asinh(p.Price[i])-math.Asinh(p.Price[i-1])), append(y[key], dq)
				}
			}
			for k, start := range w.Starts {
				key, want := keys[w.Window](start), math.NaN()
				if len(x[key]) >= 3 {
					want = stat.Correlation(x[key], y[key], nil)
				}
				if w.N[1][k] != len(x[key]) || !cmp.Equal(w.Rho[1][k], want, cmpopts.EquateNaNs(), cmpopts.EquateApprox(0, 1e-12)) {
					t.Fatalf("%s, %v %v: ρ %v of %d, want %v of %d", name, w.Window, start, w.Rho[1][k], w.N[1][k], want, len(x[key]))
				}
				delete(x, key)
			}
			if len(x) > 0 {
				t.Errorf("%s, %v: %d windows are missing", name, w.Window, len(x))
			}
		}
	}
}

func TestSummariesOfWindows(t *testing.T) {
	nan := math.NaN()
	w := Windowed{Starts: make([]time.Time, 3), Rho: [][]float64{{0.5, nan, nan}, {-0.25, 0.75, nan}}, N: [][]int{{5, 0, 0}, {5, 5, 2}}}
	lowest, highest := w.Range()
	got := [][]float64{w.Mean(), lowest, highest, w.All(), {w.ChanceSD()}}
	want := [][]float64{{0.125, 0.75, nan}, {-0.25, 0.75, nan}, {0.5, 0.75, nan}, {0.5, -0.25, 0.75}, {0.5}}
	if diff := cmp.Diff(want, got, cmpopts.EquateNaNs()); diff != "" {
		t.Error(diff)
	}
}

func TestMonthlyRowsAreAdjacent(t *testing.T) {
	p := randomPanel(1, 1, 24, time.UTC)
	for i := range p.Times {
		p.Times[i], p.Output[0][i] = time.Date(2020, time.Month(1+i+i/12), 1, 0, 0, 0, 0, time.UTC), float64(i%5)
	}
	if sites, err := BySite(t.Context(), p); err != nil || sites.N[0] != 22 {
		t.Errorf("24 months with one gap: %v returns, %v", sites.N, err)
	}
}

func TestAnyNumberOfThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	p := randomPanel(2, 9, 2000, time.UTC)
	var results [][]any
	for _, threads := range []int{1, 8} {
		runtime.GOMAXPROCS(threads)
		sites, err1 := BySite(t.Context(), p)
		windows, err2 := ByWindow(t.Context(), p)
		split, err3 := SplitSample(t.Context(), p)
		if err1 != nil || err2 != nil || err3 != nil {
			t.Fatal(err1, err2, err3)
		}
		results = append(results, []any{sites, windows, split})
	}
	if diff := cmp.Diff(results[0], results[1], cmpopts.EquateNaNs()); diff != "" {
		t.Error(diff)
	}
}

func TestIntervalAndP(t *testing.T) {
	// With 4 observations, t has two degrees of freedom and p is exactly 1 - |ρ|.
	e := momentsOf([]float64{1, 2, 3, 4}, []float64{1, 3, 2, 4}).estimate()
	want := Estimate{Rho: 0.8, Covariance: 4.0 / 3, N: 4, Low: math.Tanh(math.Log(3) - 1.959964), High: math.Tanh(math.Log(3) + 1.959964), P: 0.2}
	if diff := cmp.Diff(want, e, cmpopts.EquateApprox(0, 1e-7)); diff != "" {
		t.Error(diff)
	}
}

func TestCompareHoldsItsLevel(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 0))
	rejected := 0
	for range 1000 {
		p := Panel{Names: []string{"a", "b"}, Output: make([][]float64, 2)}
		for range 400 {
			price, weather := random.NormFloat64(), random.NormFloat64()
			p.Price = append(p.Price, math.Sinh(price))
			for s := range p.Output {
				p.Output[s] = append(p.Output[s], math.Sinh(price+weather+random.NormFloat64()))
			}
		}
		d, err := Compare(p, "a", "b")
		if err != nil {
			t.Fatal(err)
		}
		if d.P < 0.05 {
			rejected++
		}
	}
	if rejected < 30 || rejected > 80 { // 50 ± 3 standard errors, and a little for the finite sample
		t.Errorf("a true null was rejected %d times in 1000", rejected)
	}
}

// Price and output are uncorrelated but jump at the same times, which fools the classical test.
func TestRobustErrorsHoldTheirLevel(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 0))
	walk := func(volatility []float64) []float64 {
		x, level := make([]float64, len(volatility)), 0.0
		for i, v := range volatility {
			level += v * random.NormFloat64()
			x[i] = math.Sinh(level)
		}
		return x
	}
	volatility := make([]float64, 2000)
	for i := range volatility {
		volatility[i] = 0.01 * math.Exp(0.6*random.NormFloat64())
	}
	p := Panel{Price: walk(volatility)}
	for s := range 1000 {
		p.Names, p.Output = append(p.Names, fmt.Sprint(s)), append(p.Output, walk(volatility))
	}
	classical, err1 := BySite(t.Context(), p)
	robust, err2 := BySiteRobust(t.Context(), p)
	fooled, _ := classical.Significant(0.05)
	rejected, _ := robust.Significant(0.05)
	if err1 != nil || err2 != nil || fooled < 150 || rejected < 25 || rejected > 80 {
		t.Errorf("of 1000 true nulls the classical test rejects %d and the robust %d; %v, %v", fooled, rejected, err1, err2)
	}
}

func TestSplitFindsLastingDifferences(t *testing.T) {
	p := randomPanel(4, 12, 4000, time.UTC)
	for s, output := range p.Output {
		for i := range output {
			output[i] = math.Sinh(math.Asinh(output[i]) + float64(s-6)/20*math.Asinh(p.Price[i]))
		}
	}
	if split, err := SplitSample(t.Context(), p); err != nil || split.Across.Rho < 0.95 || split.Across.N != 12 {
		t.Error(split, err)
	}
	p.Names, p.Output = p.Names[:2], p.Output[:2]
	if split, err := SplitSample(t.Context(), p); err != nil || !math.IsNaN(split.Across.P) || split.Across.N != 2 {
		t.Error("with two sites:", split, err)
	}
}

func TestErrorsNameTheCause(t *testing.T) {
	price := []float64{1, 5, 2, 8, 3}
	correlation := func(x, y []float64) error { _, err := Correlation(x, y); return err }
	panel := func(change func(*Panel)) error {
		p := randomPanel(5, 2, 100, time.UTC)
		change(&p)
		_, err := BySite(t.Context(), p)
		return err
	}
	_, unknown := Compare(randomPanel(5, 2, 100, time.UTC), "farm 0", "farm 9")
	for want, err := range map[string]error{
		"output is constant":        correlation(price, []float64{7, 7, 7, 7, 7}),
		"price is constant":         correlation([]float64{7, 7, 7, 7, 7}, price),
		"5 values and output has 4": correlation(price, price[1:]),
		"2 returns in common":       correlation(price, []float64{1, 2, math.NaN(), 4, 6}),
		"+Inf at index 1":           correlation(price, []float64{1, math.Inf(1), 3, 4, 6}),
		`"farm 1" is constant`:      panel(func(p *Panel) { clear(p.Output[1]) }),
		`"farm 1" has 99`:           panel(func(p *Panel) { p.Output[1] = p.Output[1][1:] }),
		"times must increase":       panel(func(p *Panel) { slices.Reverse(p.Times) }),
		`no site "farm 9"`:          unknown,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v does not mention %q", err, want)
		}
	}
}

func BenchmarkByWindow(b *testing.B) {
	p := randomPanel(1, 60, 219000, time.UTC)
	for b.Loop() {
		if _, err := ByWindow(b.Context(), p); err != nil {
			b.Fatal(err)
		}
	}
}

func ExampleCorrelation() {
	price := []float64{42, 55, -3, 38, 61, 47}
	output := []float64{20, 12, 48, 25, 0, 9}
	e, err := Correlation(price, output)
	fmt.Printf("ρ = %.2f from %d returns, %v\n", e.Rho, e.N, err)
	// Output: ρ = -0.34 from 5 returns, <nil>
}

func TestSitesAreCorrectedForTheirNumber(t *testing.T) {
	price := []float64{1, 5, 2, 8, 3, 9, 4, 6}
	sites, err := BySite(t.Context(), Panel{Price: price, Names: []string{"near", "far"}, Output: [][]float64{{2, 5, 3, 7, 2, 9, 5, 6}, {3, 4, 6, 5, 2, 4, 7, 3}}})
	if err != nil || sites.HolmP[0] != 2*sites.P[0] || sites.HolmP[1] != sites.P[1] {
		t.Errorf("%v\n%v", err, sites)
	}
}
