package random

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/gustnb/gust/stdlib/internal/vec"
)

func TestGeneratorsGiveTheirPublishedSequences(t *testing.T) {
	var word uint64
	a, b, c, d := uint64(1), uint64(2), uint64(3), uint64(4)
	for _, want := range []uint64{41943041, 58720359, 3588806011781223, 3591011842654386} {
		if word, a, b, c, d = xoshiro(a, b, c, d); word != want {
			t.Errorf("xoshiro256++ gave %d, want %d", word, want)
		}
	}
	if got := new(splitMix).next(); got != 0xe220a8397b1dcdaf {
		t.Errorf("SplitMix64 gave %x", got)
	}
}

func TestTopLayerHasTheSameArea(t *testing.T) {
	top, base := edge[layers-1]*(1-height[layers-1]), edge[0]*height[1]
	if !(math.Abs(top/base-1) < 1e-9) {
		t.Errorf("top %v, base %v", top, base)
	}
}

func TestDrawsFollowTheirDistribution(t *testing.T) {
	const n, bins = 4_000_000, 2000
	x, s := make([]float64, n), New(1)
	chiSquare := func(name string, cdf func(float64) float64) {
		counts, sum := make([]float64, bins), 0.0
		for _, v := range x {
			counts[int(cdf(v)*bins)]++
		}
		for _, c := range counts {
			sum += (c - n/bins) * (c - n/bins) / (n / bins)
		}
		if math.Abs(sum-bins) > 4*math.Sqrt(2*bins) {
			t.Errorf("%s: χ² = %v on %d bins", name, sum, bins)
		}
		for _, lag := range []int{1, lanes} {
			if rho := stat.Correlation(x[lag:], x[:n-lag], nil); math.Abs(rho) > 4/math.Sqrt(n) {
				t.Errorf("%s: correlation %v at lag %d", name, rho, lag)
			}
		}
	}
	s.Uniforms(x)
	chiSquare("uniforms", func(u float64) float64 { return u })
	for i := range x {
		x[i] = float64(s.IntN(bins))
	}
	chiSquare("integers", func(k float64) float64 { return (k + 0.5) / bins })
	for i := range x {
		x[i] = s.Normal()
	}
	chiSquare("single normals", distuv.UnitNormal.CDF)
	s.Normals(x)
	chiSquare("normals", distuv.UnitNormal.CDF)
	for _, limit := range []float64{3.5, tailStart, 4.4} {
		got := float64(len(slices.DeleteFunc(slices.Clone(x), func(v float64) bool { return math.Abs(v) < limit })))
		if want := n * math.Erfc(limit/math.Sqrt2); math.Abs(got-want) > 4*math.Sqrt(want) {
			t.Errorf("%v draws beyond %v, want about %v", got, limit, want)
		}
	}
}

func TestKeysGiveDifferentStreams(t *testing.T) {
	seen := map[float64]bool{}
	for seed := range 20 {
		for a := range 20 {
			for _, key := range [][]int{{a}, {a, 0}, {a, 1}, {a, 2}} {
				u := New(seed, key...).Uniform()
				if seen[u] || u != New(seed, key...).Uniform() {
					t.Fatalf("seed %d, key %v", seed, key)
				}
				seen[u] = true
			}
		}
	}
}

func TestVectorCodeDrawsTheSame(t *testing.T) {
	if !vec.Wide {
		t.Skip("the vector code is not in use here")
	}
	defer func() { vec.Wide = true }()
	wide, portable := New(1), New(1)
	for n := range 1500 {
		got, want := make([]float64, n+8), make([]float64, n+8)
		vec.Wide = true
		wide.Normals(got[:n])
		vec.Wide = false
		if portable.Normals(want[:n]); !slices.Equal(got, want) || *wide != *portable {
			t.Fatalf("a fill of %d differs", n)
		}
	}
}

func TestSinglesAreSingleDraws(t *testing.T) {
	together, apart := New(5), New(5)
	for n := range 70 {
		got, want := make([]float64, n+8), make([]float64, n+8)
		for i := range n {
			want[i] = apart.Uniform()
		}
		if together.Singles(got[:n]); !slices.Equal(got, want) || *together != *apart {
			t.Fatalf("a fill of %d differs", n)
		}
	}
}

func BenchmarkNormals(b *testing.B) {
	x, s := make([]float64, 1000), New(1)
	for b.Loop() {
		s.Normals(x)
	}
}
