package frontier_test

import (
	"fmt"
	"testing"

	"github.com/gustnb/gust/stdlib/frontier"
	"github.com/gustnb/gust/stdlib/infer"
	"github.com/gustnb/gust/stdlib/internal/expect"
)

func BenchmarkMoments(b *testing.B) {
	p := fleetPanel(53, 365)
	for b.Loop() {
		expect.Must(p.Moments(b.Context(), frontier.Output))
	}
}

func BenchmarkSolve(b *testing.B) {
	for _, n := range []int{53, 225, 500} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			problem := expect.Must(fleetPanel(n, 365).Moments(b.Context(), frontier.Output)).Problem
			b.ReportAllocs()
			for b.Loop() {
				expect.Must(frontier.Solve(problem))
			}
		})
	}
}

func BenchmarkBootstrap(b *testing.B) {
	p := fleetPanel(53, 365)
	for b.Loop() {
		expect.Must(frontier.Bootstrap(b.Context(), p, infer.Resampling{Blocks: infer.Moving, Length: 7}))
	}
}
