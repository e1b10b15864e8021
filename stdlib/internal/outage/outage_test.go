package outage

import (
	"math"
	"testing"

	"github.com/gustnb/gust/stdlib/internal/random"
)

func TestBatchesGiveWhatSingleDrawsWould(t *testing.T) {
	var source Source
	source.Reset(Model{PerYear: 3, Shape: 1.5, RepairHours: 48, DelayHours: 120}, 7, 1)
	stream, scale := random.New(7, 1), hoursInYear/3/math.Gamma(1+1/1.5)
	running := func() float64 { return scale * math.Pow(-math.Log(stream.Uniform()), 1/1.5) }
	for life := range 50 {
		now := 0.0
		for _, got := range source.AppendLife(nil, 10) {
			from := now + running()
			now = min(10*hoursInYear, from+48-120*math.Log(stream.Uniform()))
			if !(math.Abs(got.From-from)+math.Abs(got.To-now) < 1e-8) {
				t.Fatalf("life %d has %v, want %v to %v", life, got, from, now)
			}
		}
		if now+running() < 10*hoursInYear {
			t.Fatalf("life %d ends early", life)
		}
	}
}
