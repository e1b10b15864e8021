package wind

import (
	"maps"
	"math"
	"slices"
)

// distanceFromUniform returns Kolmogorov's distance between weighted values in
// [0, 1] and the uniform distribution. It counts them into buckets, and sorts only
// the few buckets in which the largest gap could lie.
func distanceFromUniform(values, weights []float64, total float64) float64 {
	const buckets = 4096
	bucket := func(u float64) int { return min(int(u*buckets), buckets-1) }
	below := make([]float64, buckets+1) // the share in the buckets before each
	for i, u := range values {
		below[bucket(u)+1] += weights[i]
	}
	var distance float64
	for b := 1; b <= buckets; b++ {
		below[b] = below[b-1] + below[b]/total
		distance = max(distance, math.Abs(below[b]-float64(b)/buckets))
	}
	candidates := map[float64]float64{}
	for i, u := range values {
		if b := bucket(u); max(below[b+1]-float64(b)/buckets, float64(b+1)/buckets-below[b]) > distance {
			candidates[u] += weights[i]
		}
	}
	current, share := -1, 0.0
	for _, u := range slices.Sorted(maps.Keys(candidates)) {
		if b := bucket(u); b != current {
			current, share = b, below[b]
		}
		before := share
		share += candidates[u] / total
		distance = max(distance, u-before, share-u)
	}
	return distance
}
