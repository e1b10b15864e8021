package engine

import (
	"context"
	"fmt"
	"testing"
)

func benchmarkCell(b *testing.B, cells ...string) {
	e := New()
	run := func(source string) {
		if _, err := e.Run(context.Background(), Cell{Source: source}); err != nil {
			b.Fatal(err)
		}
	}
	for _, source := range cells[:len(cells)-1] {
		run(source)
	}
	for b.Loop() {
		run(cells[len(cells)-1])
	}
}

// BenchmarkOneLineCellAfter5000 declares 500 variables, functions and types with methods, and runs each cell again.
func BenchmarkOneLineCellAfter5000(b *testing.B) {
	cells := []string{"x := 1"}
	for i := range 5000 / 4 {
		for _, source := range []string{
			"v%d := []float64{1, 2}",
			"func f%d() float64 { return v%[1]d[0] + float64(x) }",
			"type T%d struct{ N float64 }; func (t T%[1]d) String() string { return fmt.Sprint(t.N) }",
			"T%d{f%[1]d()}.String()",
		} {
			cells = append(cells, fmt.Sprintf(source, i%500))
		}
	}
	benchmarkCell(b, append(cells, "x + 1")...)
}

func BenchmarkOneLineCell(b *testing.B) { benchmarkCell(b, "x := 1", "x + 1") }

func BenchmarkLoopOfAMillion(b *testing.B) {
	benchmarkCell(b, "func sum(n int) (s float64) { for i := range n { s += float64(i) * 0.5 }; return s }", "sum(1_000_000)")
}

func BenchmarkLoopOverASlice(b *testing.B) {
	benchmarkCell(b, "xs := make([]float64, 1_000_000)", "total := 0.0\nfor i, x := range xs { total += x * xs[i] }")
}

func BenchmarkCalls(b *testing.B) {
	benchmarkCell(b, "func fib(n int) int { if n < 2 { return n }; return fib(n-1) + fib(n-2) }", "fib(24)")
}

func BenchmarkDeepRecursion(b *testing.B) {
	benchmarkCell(b, "func depth(n int) int { if n == 0 { return 0 }; return depth(n-1) + 1 }", "depth(100_000)")
}
