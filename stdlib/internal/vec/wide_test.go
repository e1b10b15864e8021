package vec

import (
	"maps"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var edges = []float64{0, math.Copysign(0, -1), 1, -1, 2, math.Nextafter(2, 3), math.Sqrt2, math.Sqrt2 / 2, 5e-324, 0x1p-1022, 0x1p-1000, 1e-160,
	699.999, 700, -700, 710, -746, 0x1p500, -0x1p501, 0x1p1000, math.MaxFloat64, math.Inf(1), math.Inf(-1), math.NaN()}

// twins may write to x, and may return more results. x and y are of one length.
var twins = map[string]func(x, y []float64) []float64{
	"Affine":       func(x, y []float64) []float64 { Affine(x, y, 0.3, -7); return nil },
	"Grow":         func(x, y []float64) []float64 { Grow(x, y, 0.3, 0.7, -0.1); return nil },
	"Exp":          func(x, y []float64) []float64 { Exp(x, y, 0.3, -0.1); return nil },
	"Exp in place": func(x, _ []float64) []float64 { Exp(x, x, 1, 0); return nil },
	"Log":          func(x, _ []float64) []float64 { Affine(x, x, 1, 9); Log(x, x); return nil },
	"Log of edges": func(x, y []float64) []float64 { Log(x, y); return nil },
	"Asinh":        func(x, _ []float64) []float64 { Asinh(x, x); return nil },
	"Rollback":     func(x, _ []float64) []float64 { Rollback(x[:len(x)+1], 0.49); return nil },
	"RollbackPut":  func(x, y []float64) []float64 { RollbackPut(x[:len(x)+1], y, 0.49, 1, 0.3); return nil },
	"Sum":          func(x, _ []float64) []float64 { return []float64{Sum(x)} },
	"Dot":          func(x, y []float64) []float64 { return []float64{Dot(x, y)} },
	"AddScaled":    func(x, y []float64) []float64 { AddScaled(x, y, 0.3); return nil },
	"Combine": func(x, y []float64) []float64 {
		Combine(x, y[:len(y)+8], 2, []int{3, 0, 4, 1, 2}, []float64{0.3, -2, 7, 0.1, 5})
		return nil
	},
	"Cross": func(x, y []float64) []float64 {
		products := make([]float64, Triangle(5))
		Cross(products, slices.Concat(x, y, x), 5, len(x)/2)
		return products
	},
	"Differences": func(x, _ []float64) []float64 { Differences(x, 0.3); return nil },
	"Choose": func(x, y []float64) (chosen []float64) {
		for i := range y {
			y[i] = max(0, y[i])
		}
		indices := make([]int, len(x))
		n := Choose(slices.Clone(x), y, x, indices, -1, 1)
		for _, i := range indices[:n] {
			chosen = append(chosen, float64(i))
		}
		clear(x[n:])
		return append(chosen, float64(n))
	},
	"Spread": func(x, _ []float64) []float64 {
		sum, squares := Spread(x, 0.3)
		return []float64{sum, squares}
	},
	"Pairs.Sum": func(x, y []float64) []float64 {
		var s Pairs
		s.Sum(x, y, 0.3, -2)
		return []float64{s.X, s.Y, s.XX, s.YY, s.XY, s.N}
	},
	"Interpolate": func(x, _ []float64) []float64 {
		for i, v := range x {
			if x[i] = math.Abs(v); !(x[i] < 1e15) {
				x[i] = float64(i)
			}
		}
		Interpolate(x, x, []float64{0, 0.3, 0.3, 1.7}, 3)
		return nil
	},
	"SumRuns": func(x, y []float64) (sums []float64) {
		runs, n := make([]Run, 5), len(x)
		SumRuns(runs, x, y, []int{0, n / 7, n / 7, n / 3, n / 2, n})
		for _, r := range runs {
			sums = append(sums, r.X, r.Y, r.XX, r.YY, r.XY, r.N, r.X0, r.Y0)
		}
		return sums
	},
	"Extremes": func(x, _ []float64) []float64 {
		least, most, n := Extremes(x)
		return []float64{least, most, float64(n)}
	},
}

// use chooses the code that runs, until the test ends.
func use(t testing.TB, avx512, avx2 bool) {
	wasWide, wasNarrow := Wide, narrow
	t.Cleanup(func() { Wide, narrow = wasWide, wasNarrow })
	if avx512 && !Wide || avx2 && !narrow {
		t.Skip("that vector code is not in use here")
	}
	Wide, narrow = avx512, avx2
}

func TestTwinsGiveTheSameBits(t *testing.T) {
	t.Run("AVX-512", func(t *testing.T) { use(t, true, false); compareTwins(t, &Wide) })
	t.Run("AVX2", func(t *testing.T) { use(t, false, true); compareTwins(t, &narrow) })
}

func compareTwins(t *testing.T, vector *bool) {
	random := rand.New(rand.NewPCG(1, 2))
	for name, run := range twins {
		for trial := range 3000 {
			n, offset := trial%75+trial%100/97*500, trial%7
			values := make([]float64, 2*n+32) // x, and margins that must stay as they are
			for i := range values {
				values[i] = 3 * random.NormFloat64()
				if trial%2 == 0 && random.IntN(20) == 0 {
					values[i] = edges[random.IntN(len(edges))]
				}
			}
			var got [2][]float64
			for i := range got {
				*vector, got[i] = i == 1, slices.Clone(values)
				results := run(got[i][offset:][:n], got[i][n+16:][:n])
				got[i] = append(got[i], results...)
			}
			for i, want := range got[0] {
				if wide := got[1][i]; math.Float64bits(wide) != math.Float64bits(want) && (!math.IsNaN(wide) || !math.IsNaN(want)) {
					t.Fatalf("%s of length %d: number %d is %v, and %v in portable code", name, n, i, wide, want)
				}
			}
		}
	}
}

// avo takes AVX-512's registers when AVX2's run out, which a machine that has both would not notice.
func TestNarrowCodeKeepsToItsRegisters(t *testing.T) {
	code, err := os.ReadFile("wide_amd64.s")
	if err != nil {
		t.Fatal(err)
	}
	_, narrowCode, found := strings.Cut(string(code), "Narrow(")
	if register := regexp.MustCompile(`\b([XY](1[6-9]|[23]\d)|[ZK]\d+)\b`).FindString(narrowCode); !found || register != "" {
		t.Errorf("AVX2 code found: %v; it uses the register %q", found, register)
	}
}

func exact(x float64) *big.Float { return big.NewFloat(x).SetPrec(200) }

// exactExp sums the series at x/2¹⁶, and squares it back.
func exactExp(x float64) *big.Float {
	sum, term := exact(1), exact(1)
	for n := 1.0; n < 20; n++ {
		sum.Add(sum, term.Quo(term.Mul(term, exact(x/65536)), exact(n)))
	}
	for range 16 {
		sum.Mul(sum, sum)
	}
	return sum
}

func TestErrorsInTheLastPlace(t *testing.T) {
	minus := func(a *big.Float, b float64) float64 { d, _ := a.Sub(a, exact(b)).Float64(); return d }
	random := rand.New(rand.NewPCG(3, 4))
	for name, c := range map[string]struct {
		ours     func(dst, x []float64)
		standard func(float64) float64
		argument func() float64
		mistake  func(x, y float64) float64 // of y as the function's value at x
		limit    float64
	}{
		"Exp": {func(dst, x []float64) { Exp(dst, x, 1, 0) }, math.Exp, func() float64 { return 20 * random.NormFloat64() },
			func(x, y float64) float64 { return minus(exactExp(x), y) }, 1.05},
		"Log": {Log, math.Log, func() float64 { return math.Exp(math.Pow(random.NormFloat64(), 3)) },
			func(x, y float64) float64 { return minus(exactExp(y), x) / x }, 0.9},
		"Asinh": {Asinh, math.Asinh, func() float64 { return 3 * math.Pow(random.NormFloat64(), 3) },
			func(x, y float64) float64 {
				up := exactExp(y)
				return minus(up.Sub(up, exactExp(-y)), 2*x) / 2 / math.Cosh(y)
			}, 1.3},
	} {
		x, y := make([]float64, 10_000), make([]float64, 10_000)
		for i := range x {
			x[i] = c.argument()
		}
		c.ours(y, x)
		var ours, standard float64
		for i, v := range x {
			unit := math.Nextafter(math.Abs(y[i]), math.Inf(1)) - math.Abs(y[i])
			ours, standard = max(ours, math.Abs(c.mistake(v, y[i]))/unit), max(standard, math.Abs(c.mistake(v, c.standard(v)))/unit)
		}
		if t.Logf("%s is out by up to %.3f units, and package math by %.3f", name, ours, standard); !(ours < c.limit) {
			t.Errorf("%s should be within %v", name, c.limit)
		}
		c.ours(y[:len(edges)], edges)
		for i, v := range edges {
			if want := c.standard(v); math.IsNaN(y[i]) != math.IsNaN(want) || math.Abs(y[i]-want) > 0x1p-50*math.Abs(want) || want == 0 && math.Signbit(want) != math.Signbit(y[i]) {
				t.Errorf("%s(%v) = %v, want %v", name, v, y[i], want)
			}
		}
	}
}

func TestSumsSkipMissingValues(t *testing.T) {
	x, y := []float64{1, math.NaN(), 4, -2}, []float64{2, 3, 7, math.NaN()}
	var got Pairs
	got.Sum(x, y, 0, 1)
	if want := (Pairs{5, 7, 17, 37, 25, 2}); got != want {
		t.Errorf("Pairs.Sum gave %v, want %v", got, want)
	}
	if least, most, n := Extremes(x); least != -2 || most != 4 || n != 3 {
		t.Errorf("Extremes gave %v, %v, %v", least, most, n)
	}
}

func BenchmarkTwins(b *testing.B) {
	x, y := make([]float64, 513)[:512], make([]float64, 520)[:512]
	for i := range y {
		y[i] = float64(i+1) / 100
	}
	for _, name := range slices.Sorted(maps.Keys(twins)) {
		for _, code := range []string{"Go", "AVX2", "AVX-512"} {
			b.Run(name+"/"+code, func(b *testing.B) {
				use(b, code == "AVX-512", code == "AVX2")
				for b.Loop() {
					copy(x, y)
					twins[name](x, y)
				}
			})
		}
	}
}
