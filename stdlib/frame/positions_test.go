package frame_test

import (
	"slices"
	"testing"

	"github.com/gustnb/gust/stdlib/frame"
)

// The expected rows are those of pandas' head, tail and iloc.
func TestNegativePositionsCountFromTheEnd(t *testing.T) {
	f, err := frame.New(frame.Col("n", []float64{0, 1, 2, 3}))
	if err != nil {
		t.Fatal(err)
	}
	for i, c := range []struct {
		rows *frame.Frame
		want []float64
	}{
		{f.Head(-1), []float64{0, 1, 2}}, {f.Tail(-1), []float64{1, 2, 3}}, {f.Tail(0), nil}, {f.Tail(9), []float64{0, 1, 2, 3}},
		{f.Tail(-9), nil}, {f.Tail(2), []float64{2, 3}}, {f.Slice(-2, 100), []float64{2, 3}}, {f.Slice(1, -1), []float64{1, 2}}, {f.Slice(3, -2), nil},
	} {
		if got, _ := c.rows.Floats("n"); !slices.Equal(got, c.want) {
			t.Errorf("case %d: got %v, want %v", i, got, c.want)
		}
	}
}
