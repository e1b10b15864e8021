package check

import (
	"math"
	"testing"
)

func TestRules(t *testing.T) {
	if err := All("p", Finite("a", -1), Positive("a", 1), NotNegative("a", 0), Between("a", 1, 0, 1), Count("a", 1, 1, 2),
		Series("a", []float64{0, math.NaN()}, 0), SameLength("a", 1, "b", 1)); err != nil {
		t.Error(err)
	}
	for want, err := range map[string]error{
		"p: a is NaN; it must be finite":                              Finite("a", math.NaN()),
		"p: a is +Inf; it must be finite and above 0":                 Positive("a", math.Inf(1)),
		"p: a is -1; it must be finite and at least 0":                NotNegative("a", -1),
		"p: a is NaN; it must be from 0 to 1":                         Between("a", math.NaN(), 0, 1),
		"p: a is 3; it must be from 1 to 2":                           Count("a", 3, 1, 2),
		"p: a[0] is -Inf; it must be finite, or NaN if it is missing": Series("a", []float64{math.Inf(-1)}, math.Inf(-1)),
		"p: a has 1 values and b has 2; they must be equally long":    SameLength("a", 1, "b", 2),
	} {
		if got := All("p", nil, err); got == nil || got.Error() != want {
			t.Errorf("got %v, want %s", got, want)
		}
	}
}
