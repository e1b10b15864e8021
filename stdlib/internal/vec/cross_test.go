package vec

import "testing"

// Small whole numbers make every sum exact, in any order.
func TestCrossAndCombineAgreeWithPlainLoops(t *testing.T) {
	for n := 1; n <= 11; n++ {
		for length := range 10 {
			block := make([]float64, n*length)
			for i := range block {
				block[i] = float64(i*i%17 - 8)
			}
			cross, combined := make([]float64, Triangle(n)), make([]float64, length)
			Cross(cross, block, n, length)
			var rows []int
			var weights []float64
			for i := range n {
				rows, weights = append(rows, n-1-i), append(weights, float64(n-1-i))
				for j := range i + 1 {
					var want float64
					for k := range length {
						want += block[i*length+k] * block[j*length+k]
					}
					if dot := Dot(block[i*length:][:length], block[j*length:]); cross[Triangle(i)+j] != want || dot != want {
						t.Fatalf("%d by %d, at (%d, %d): Cross gives %v and Dot %v, want %v", n, length, i, j, cross[Triangle(i)+j], dot, want)
					}
				}
			}
			Combine(combined, block, length, rows, weights)
			for k, got := range combined {
				var want float64
				for i := range n {
					want += float64(i) * block[i*length+k]
				}
				if got != want {
					t.Fatalf("%d by %d, at %d: Combine gives %v, want %v", n, length, k, got, want)
				}
			}
		}
	}
}
