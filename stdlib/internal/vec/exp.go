package vec

import "math"

const (
	expSteps = 256
	// ln 2 in two parts; the first has few enough bits that its multiples are exact.
	ln2High = 0x1.62e42fep-1
	ln2Low  = math.Ln2 - ln2High
	// Adding this rounds to a whole number, and leaves it in the low bits.
	roundingShift = 0x1.8p52
)

// powersOfTwo[j] is 2^(j/expSteps), as bits.
var powersOfTwo = func() (t [expSteps]uint64) {
	for j := range t {
		t[j] = math.Float64bits(math.Exp2(float64(j) / expSteps))
	}
	return t
}()

// Exp sets dst[i] = exp(a·x[i] + b), to within two units in the last place.
//
// It splits the argument into k·ln2/256 + r, looks up 2^(k/256), and takes
// exp(r) from its series.
func Exp(dst, x []float64, a, b float64) {
	for i, v := range x[:len(dst)] {
		v = a*v + b
		if !(math.Abs(v) < 700) {
			dst[i] = math.Exp(v)
			continue
		}
		shifted := v*(expSteps/math.Ln2) + roundingShift
		index, k := math.Float64bits(shifted), shifted-roundingShift
		r := v - k*(ln2High/expSteps) - k*(ln2Low/expSteps)
		power := math.Float64frombits(powersOfTwo[index%expSteps] + index/expSteps<<52)
		r2 := r * r
		dst[i] = power + power*(r+r2*(0.5+r*(1.0/6)+r2*(1.0/24)))
	}
}
