package bulk

import (
	"runtime"
	"testing"
)

func TestSlicesKeepTheirValues(t *testing.T) {
	var all [][]int64
	sizes := []int{0, 1, worthwhile/8 - 1, worthwhile / 8, worthwhile/8 + 1, hugePage + 3}
	for k, n := range sizes {
		v := Unset[int64](n)
		for i := range v {
			v[i] = int64(k<<32 + i)
		}
		all = append(all, v)
		runtime.GC()
		clear(Unset[int64](n)) // would take the same memory, had it been freed
	}
	for k, v := range all {
		if len(v) != sizes[k] || cap(v) != sizes[k] {
			t.Fatalf("length %d and capacity %d, want %d", len(v), cap(v), sizes[k])
		}
		for i, x := range v {
			if x != int64(k<<32+i) {
				t.Fatalf("slice %d has %d at %d", k, x, i)
			}
		}
	}
}
