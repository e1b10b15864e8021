package infer

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"testing"

	. "github.com/gustnb/gust/stdlib/internal/expect"
)

// testdata/means.py made the values.
func TestMeansAgainstSciPy(t *testing.T) {
	var file struct {
		Tests []struct {
			A, B []float64
			Want MeanTest
		}
		P         []float64
		Corrected map[string][]float64
	}
	if err := json.Unmarshal(Must(os.ReadFile("testdata/means.json")), &file); err != nil || len(file.Tests) == 0 {
		t.Fatal(err)
	}
	for _, c := range file.Tests {
		test := map[string]func(a, b []float64) (MeanTest, error){"Paired": Paired, "Welch": Welch}[c.Want.Method]
		got, want := Must(test(append(c.A, math.NaN()), append(c.B, math.NaN()))), c.Want
		for name, pair := range map[string][2]float64{"T": {got.T, want.T}, "DF": {got.DF, want.DF}, "P": {got.P, want.P}, "Low": {got.Low, want.Low},
			"High": {got.High, want.High}, "PGreater": {got.PGreater, want.PGreater}, "PLess": {got.PLess, want.PLess}} {
			Near(t, want.Method+" "+name, pair[0], pair[1], 1e-9)
		}
	}
	for name, correct := range map[string]func([]float64) ([]float64, error){"bonferroni": Bonferroni, "holm": Holm, "fdr_bh": BenjaminiHochberg} {
		got := Must(correct(append(file.P, math.NaN())))
		for i := range file.P {
			Near(t, name, got[i], file.Corrected[name][i], 1e-15)
		}
		if !math.IsNaN(got[len(file.P)]) {
			t.Errorf("%s filled in a missing p-value", name)
		}
	}
}

func TestAllPairsKeepsGoingPastATwin(t *testing.T) {
	a, b := []float64{1, 2, 4}, []float64{2, 5, 6}
	c := Must(AllPairs([]string{"a", "b", "twin"}, [][]float64{a, b, a}, Paired))
	k := Must(c.Index("a", "b"))
	Near(t, "gap", c.Gaps().At(0, 1), -2, 1e-15)
	Near(t, "Holm", c.HolmP[k], 2*Must(Paired(a, b)).P, 1e-15)
	if c.Untested != 1 || Must(c.Frame()).Len() != 3 || c.Table().Rows != 2 {
		t.Errorf("%+v", c)
	}
}

func TestMeansErrors(t *testing.T) {
	Errors(t, map[string]error{
		"equally long":     Err(Paired([]float64{1, 2}, []float64{1})),
		"1 complete pairs": Err(Paired([]float64{1, 2}, []float64{1, math.NaN()})),
		"values that vary": Err(Paired([]float64{0.1, 0.2, 0.3}, []float64{0.2, 0.3, 0.4})),
		"b[0] is +Inf":     Err(Welch([]float64{1, 2}, []float64{math.Inf(1), 1})),
		"p[1] is 1.2":      Err(Holm([]float64{0.1, 1.2})),
		`a is "y"`:         Err(AllPairs([]string{"x", "y"}, [][]float64{{1}, {2}}, Welch)),
	})
}

func ExamplePaired() {
	test, _ := Paired([]float64{5, 7, 8, 6}, []float64{4, 5, 7, 4})
	fmt.Printf("gap %.1f, t = %.2f, p = %.4f\n", test.Gap, test.T, test.P)
	// Output: gap 1.5, t = 5.20, p = 0.0138
}
