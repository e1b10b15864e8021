// Package order holds the library's one rule for quantiles.
package order

import "math"

// Quantile interpolates between sorted values, as NumPy and R do by default.
// There must be at least one, and q must be from 0 to 1.
func Quantile(sorted []float64, q float64) float64 {
	whole, part := math.Modf(q * float64(len(sorted)-1))
	i := int(whole)
	if part == 0 || sorted[i] == sorted[i+1] {
		return sorted[i]
	}
	return (1-part)*sorted[i] + part*sorted[i+1] // unlike a difference, this is right at an infinity
}
