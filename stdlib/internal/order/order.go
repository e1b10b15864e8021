// Package order holds the library's one rule for quantiles.
package order

// Quantile interpolates between sorted values, as NumPy and R do by default.
// There must be at least one, and q must be from 0 to 1.
func Quantile(sorted []float64, q float64) float64 {
	position := q * float64(len(sorted)-1)
	below := int(position)
	return sorted[below] + (position-float64(below))*(sorted[min(below+1, len(sorted)-1)]-sorted[below])
}
