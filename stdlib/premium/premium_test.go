package premium

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/gustnb/gust/stdlib/realized"
)

// randomPanel has sites that start and stop at random, and the given share of holes.
func randomPanel(seed uint64, sites, rows int, holes float64) (realized.Panel, []float64) {
	random := rand.New(rand.NewPCG(seed, 0))
	series := func(from, to int) []float64 {
		x := make([]float64, rows)
		for t := range x {
			if x[t] = 100*random.Float64() - 5; t < from || t >= to || random.Float64() < holes {
				x[t] = math.NaN()
			}
		}
		return x
	}
	p := realized.Panel{Price: series(0, rows)}
	var rho []float64
	for s := range sites {
		from := random.IntN(rows * 3 / 4)
		p.Names, p.Output = append(p.Names, fmt.Sprint(s)), append(p.Output, series(from, from+rows/4+random.IntN(rows)))
		rho = append(rho, random.Float64())
	}
	return p, rho
}

func TestPairsAgainstTheDefinition(t *testing.T) {
	disjoint := 0
	for seed := range uint64(30) {
		p, rho := randomPanel(seed, 7, 200, float64(seed%3)/10)
		r, err := Pairs(t.Context(), p, Options{Rho: rho})
		if err != nil {
			t.Fatal(err)
		}
		disjoint += r.Disjoint
		peak := func(s int) float64 { return floats.Max(slices.DeleteFunc(slices.Clone(p.Output[s]), math.IsNaN)) }
		for i := range rho {
			for j := range rho {
				if rho[i] <= rho[j] {
					continue
				}
				var gap, price []float64
				for k, x := range p.Price {
					if u := p.Output[i][k]/peak(i) - p.Output[j][k]/peak(j); !math.IsNaN(u + x) {
						gap, price = append(gap, u), append(price, x)
					}
				}
				var want Pair
				if n := len(gap); n > 0 {
					premium, level := floats.Dot(gap, price)/float64(n), stat.Mean(gap, nil)*stat.Mean(price, nil)
					want = Pair{p.Names[i], p.Names[j], n, rho[i] - rho[j], premium, level, premium - level}
				}
				got, _ := r.Pair(p.Names[j], p.Names[i])
				if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-10)); diff != "" {
					t.Fatalf("seed %d: %s", seed, diff)
				}
			}
		}
	}
	if disjoint == 0 {
		t.Error("no pair without a common period was tried")
	}
}

func TestAnyNumberOfThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	p, _ := randomPanel(1, 12, 1000, 0.05)
	one, err1 := Pairs(t.Context(), p, Options{Quantile: 0.95})
	runtime.GOMAXPROCS(8)
	eight, err8 := Pairs(t.Context(), p, Options{Quantile: 0.95})
	if diff := cmp.Diff(one, eight); diff != "" || err1 != nil || err8 != nil {
		t.Error(diff, err1, err8)
	}
}

func TestScalings(t *testing.T) {
	p := realized.Panel{Price: []float64{10, 10, 10}, Names: []string{"a", "b"}, Output: [][]float64{{0, 2, 10}, {1, 1, 1}}}
	for want, o := range map[float64]Options{10 * (0.4 - 1): {}, 10 * (4.0/6 - 1): {Quantile: 0.75}, 10 * (0.2 - 0.5): {Capacity: []float64{20, 2}}} {
		o.Rho = []float64{0.1, 0}
		if r, err := Pairs(t.Context(), p, o); err != nil || !(math.Abs(r.Mean-want) < 1e-12) {
			t.Errorf("%+v: %v, %v; want %v", o, r.Mean, err, want)
		}
	}
	for want, o := range map[string]Options{
		"2 returns in common":       {},
		"Quantile is 99":            {Quantile: 99},
		"1 values for 2 sites":      {Capacity: []float64{1}},
		`capacity of site "b" is 0`: {Capacity: []float64{1, 0}, Rho: []float64{0, 0}},
	} {
		if _, err := Pairs(t.Context(), p, o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v does not mention %q", err, want)
		}
	}
}

func BenchmarkPairs(b *testing.B) {
	p, rho := randomPanel(1, 60, 219000, 0)
	for b.Loop() {
		if _, err := Pairs(b.Context(), p, Options{Rho: rho}); err != nil {
			b.Fatal(err)
		}
	}
}

// Two sites with the same load factor: one blows when power is dear, one when it is cheap.
var twoSites = realized.Panel{
	Price:  []float64{20, 60, 20, 60},
	Names:  []string{"evening", "night"},
	Output: [][]float64{{0, 10, 0, 10}, {10, 0, 10, 0}},
}

func ExamplePairs() {
	r, err := Pairs(context.Background(), twoSites, Options{})
	fmt.Println(r.Pairs[0].High, r.Mean, r.MeanLevel, r.MeanCovariance, err)
	// Output: evening 20 0 20 <nil>
}

func ExampleCapture() {
	c, err := Capture(twoSites)
	fmt.Println(c.Price, c.Rate, err)
	// Output: [60 20] [1.5 0.5] <nil>
}

func ExampleResult_Frame() {
	fmt.Println(sure(sure(Pairs(context.Background(), twoSites, Options{})).Frame()))
	fmt.Println(sure(sure(Capture(twoSites)).Frame()))
	// Output:
	// high     low    n  rho_gap  premium  level  covariance
	// evening  night  4        2       20      0          20
	// site     capture_price  mean_price  capture_rate  n
	// evening             60          40           1.5  4
	// night               20          40           0.5  4
}
