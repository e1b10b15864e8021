package vec

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestExpAgainstTheStandardLibrary(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	x := []float64{0, 1e-300, 699.999, -699.999, 709, 710, -745, -746, math.Inf(1), math.Inf(-1), math.NaN()}
	for range 100_000 {
		x = append(x, random.NormFloat64(), 1400*random.Float64()-700)
	}
	got := make([]float64, len(x))
	Exp(got, x, 1, 0)
	for i, v := range x {
		// Each of the two may be out by two units.
		if want := math.Exp(v); math.IsNaN(got[i]) != math.IsNaN(want) || math.Abs(got[i]/want-1) > 0x1p-50 {
			t.Fatalf("exp(%v) = %v, want %v", v, got[i], want)
		}
	}
}

func TestLoops(t *testing.T) {
	for name, c := range map[string]struct {
		run  func(x []float64)
		want []float64
	}{
		"Affine":      {func(x []float64) { Affine(x, x, 2, 1) }, []float64{3, 5, 9}},
		"Grow":        {func(x []float64) { Grow(x, []float64{1, 2, 3}, 2, 1, -1) }, []float64{2, 9, 26}},
		"Log":         {func(x []float64) { Log(x, x) }, []float64{0, math.Ln2, 2 * math.Ln2}},
		"Spread":      {func(x []float64) { x[0], x[1] = Spread(x, 1) }, []float64{4, 10, 4}},
		"Rollback":    {func(x []float64) { Rollback(x, 0.5) }, []float64{1.5, 3, 4}},
		"RollbackPut": {func(x []float64) { RollbackPut(x, []float64{1, 2}, 0.5, 4, 2) }, []float64{2, 3, 4}},
	} {
		x := []float64{1, 2, 4}
		if c.run(x); !slices.Equal(x, c.want) {
			t.Errorf("%s gave %v, want %v", name, x, c.want)
		}
	}
}

func BenchmarkExp(b *testing.B) {
	x, dst := make([]float64, 1000), make([]float64, 1000)
	for i := range x {
		x[i] = float64(i) / 100
	}
	for b.Loop() {
		Exp(dst, x, 1, -5)
	}
}

func TestInterpolate(t *testing.T) {
	got := []float64{0, 0.25, 0.5, 0.75, 1.5, 1.75, 16}
	Interpolate(got, got, []float64{0, 4, 4, 10}, 2)
	if want := []float64{0, 2, 4, 4, 10, 12, 104}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
