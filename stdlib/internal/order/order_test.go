package order

import "testing"

func TestQuantile(t *testing.T) {
	for q, want := range map[float64]float64{0: 1, 0.25: 1.75, 0.5: 3, 1: 8} {
		if got := Quantile([]float64{1, 2, 4, 8}, q); got != want {
			t.Errorf("at %v it is %v, want %v", q, got, want)
		}
	}
	if got := Quantile([]float64{7}, 0.9); got != 7 {
		t.Errorf("of one value it is %v", got)
	}
}
