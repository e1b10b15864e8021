package engine

import (
	"context"
	"testing"
)

func benchmarkCell(b *testing.B, setUp, source string) {
	e := New()
	if _, err := e.Run(context.Background(), Cell{Source: setUp}); err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		if _, err := e.Run(context.Background(), Cell{Source: source}); err != nil {
			b.Fatal(err)
		}
	}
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
