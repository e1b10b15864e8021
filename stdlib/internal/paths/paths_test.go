package paths

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestAntitheticPairsCancelAndTalliesMerge(t *testing.T) {
	b := Scheme{Start: []float64{0}, Scratch: 1, Step: func(b *Block) { b.Normals(b.State[0]) }}.NewBlock(true)
	b.Reset(10, 1)
	b.Step()
	x := b.State[0]
	var pairs, all Tally
	pairs.Add(b.Units(x, b.Scratch[0]))
	all.Add(x[:3])
	all.Add(x[3:])
	if pairs != (Tally{N: 5}) || !(math.Abs(all.SD()-stat.StdDev(x, nil)) < 1e-14) || all.SD() == 0 {
		t.Errorf("pairs %+v, all %+v", pairs, all)
	}
}
