package infer_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/gustnb/gust/stdlib/infer"
	"github.com/gustnb/gust/stdlib/internal/expect"
	"github.com/gustnb/gust/stdlib/internal/realdata"
)

func TestRegressAgainstNIST(t *testing.T) {
	for name, digits := range map[string]float64{"Longley": 9, "Filip": 7, "Norris": 11, "Pontius": 11, "NoInt1": 13, "NoInt2": 13,
		"Wampler1": 8, "Wampler2": 9, "Wampler3": 8, "Wampler4": 7, "Wampler5": 5} {
		lines := strings.Split(string(expect.Must(os.ReadFile(realdata.Path(t, "nist-strd-linear/"+name+".dat")))), "\n")
		number := func(s string) float64 { return expect.Must(strconv.ParseFloat(s, 64)) }
		var coef, stdErr []float64
		for _, line := range lines[30:60] {
			if f := strings.Fields(line); len(f) == 3 && f[0][0] == 'B' {
				coef, stdErr = append(coef, number(f[1])), append(stdErr, number(f[2]))
			}
		}
		model := infer.Model{NoIntercept: strings.HasPrefix(name, "NoInt")}
		var y []float64
		x := make([][]float64, max(1, len(coef)-1))
		for _, line := range lines[60:] {
			f := strings.Fields(line)
			if len(f) == 0 {
				continue
			}
			y = append(y, number(f[0]))
			for j := range x {
				if len(f) > 2 {
					x[j] = append(x[j], number(f[j+1]))
				} else {
					x[j] = append(x[j], math.Pow(number(f[1]), float64(j+1)))
				}
			}
		}
		fit, worst := expect.Must(infer.Regress(model, y, x...)), 0.0
		for j, got := range fit.Coef {
			worst = max(worst, math.Abs(got/coef[j]-1))
			expect.Near(t, name+": a standard error", fit.StdErr[j], stdErr[j], 1e-6*stdErr[j]+1e-8*math.Abs(coef[j]))
		}
		t.Logf("%s: %.1f digits", name, -math.Log10(worst))
		expect.Near(t, name+": the worst relative error", worst, 0, math.Pow(10, -digits))
	}
}

func TestRegressAgainstStatsmodels(t *testing.T) {
	var file struct {
		X    [][]float64
		Y    []float64
		Fits []struct {
			Model infer.Model
			Want  infer.Regression
			Wald  float64
		}
	}
	if err := json.Unmarshal(expect.Must(os.ReadFile("testdata/regress.json")), &file); err != nil || len(file.Fits) != 8 {
		t.Fatal(len(file.Fits), err)
	}
	for _, c := range file.Fits {
		// A last row with a gap must change nothing.
		got := expect.Must(infer.Regress(c.Model, append(file.Y, 5), append(file.X[0], math.NaN()), append(file.X[1], 1)))
		what := fmt.Sprintf("with %+v, ", c.Model)
		for name, pair := range map[string][2][]float64{"Coef": {got.Coef, c.Want.Coef}, "StdErr": {got.StdErr, c.Want.StdErr},
			"P": {got.P, c.Want.P}, "Low": {got.Low, c.Want.Low}, "High": {got.High, c.Want.High}, "R2": {{got.R2}, {c.Want.R2}}} {
			for j, want := range pair[1] {
				expect.Near(t, what+name, pair[0][j], want, 1e-10)
			}
		}
		expect.Near(t, what+"Wald's statistic", expect.Must(infer.Wald(got.Coef, nil, got.Cov)).ChiSquare, c.Wald, 1e-9)
		if got.N != 60 || !math.IsNaN(got.Residuals[60]) {
			t.Errorf("%s%d rows are used", what, got.N)
		}
	}
}

func TestWaldWithASingularCovariance(t *testing.T) {
	// Two shares that add up to 1, and a third estimate that never varies.
	cov := mat.NewSymDense(3, []float64{0.01, -0.01, 0, -0.01, 0.01, 0, 0, 0, 0})
	test := expect.Must(infer.Wald([]float64{0.7, 0.3, 0}, []float64{0.5, 0.5, 0}, cov))
	expect.Near(t, "χ²", test.ChiSquare, 4, 1e-12)
	expect.Near(t, "p", test.P, math.Erfc(math.Sqrt2), 1e-12)
	if test.Rank != 1 || test.Untested != 0 {
		t.Errorf("got %+v", test)
	}
	expect.Near(t, "the untested share", expect.Must(infer.Wald([]float64{1, -1, math.Sqrt2}, nil, cov)).Untested, math.Sqrt(0.5), 1e-12)
	uneven := expect.Must(infer.Wald([]float64{1e9, 2e-9}, nil, mat.NewDiagDense(2, []float64{1e18, 1e-18})))
	expect.Near(t, "χ² in very different units", uneven.ChiSquare, 5, 1e-12)
}

func TestRegressAndWaldRefusals(t *testing.T) {
	y, x := []float64{1, 2, 4, 3}, []float64{1, 2, 3, 4}
	expect.Errors(t, map[string]error{
		"x2 is zero or a linear": expect.Err(infer.Regress(infer.Model{}, y, x, []float64{3, 5, 7, 9})),
		"2 complete rows":        expect.Err(infer.Regress(infer.Model{}, y[:2], x[:2])),
		"x1 has 3 values":        expect.Err(infer.Regress(infer.Model{}, y, x[:3])),
		"only NeweyWest":         expect.Err(infer.Regress(infer.Model{Lags: 2}, y, x)),
		"y[0] is +Inf":           expect.Err(infer.Regress(infer.Model{}, []float64{math.Inf(1)})),
		"cov is zero":            expect.Err(infer.Wald(y, nil, mat.NewSymDense(4, nil))),
		"a row of cov has 2":     expect.Err(infer.Wald(y, nil, mat.NewSymDense(2, nil))),
		"not positive":           expect.Err(infer.Wald(y[:2], nil, mat.NewSymDense(2, []float64{1, 2, 2, 1}))),
	})
}

func ExampleRegress() {
	speed, power := []float64{4, 6, 8, 10, 12}, []float64{0.1, 0.5, 1.0, 1.7, 2.0}
	fit, _ := infer.Regress(infer.Model{Errors: infer.White}, power, speed)
	fmt.Printf("%.3f MW for each m/s, from %d rows\n", fit.Coef[1], fit.N)
	// Output: 0.250 MW for each m/s, from 5 rows
}

func TestAnExactFitTestsNothing(t *testing.T) {
	x := []float64{1, 2, 3, 5, 8, 9, 11}
	for _, kind := range []infer.ErrorKind{infer.Classical, infer.White} {
		flat := expect.Must(infer.Regress(infer.Model{Errors: kind}, []float64{0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1}, x))
		line := expect.Must(infer.Regress(infer.Model{Errors: kind}, []float64{0.1, 0.2, 0.3, 0.5, 0.8, 0.9, 1.1}, x))
		if !math.IsNaN(flat.R2) || !math.IsNaN(flat.P[1]) || line.R2 != 1 || line.StdErr[0] != 0 || !math.IsNaN(line.P[0]) {
			t.Errorf("%v\n%v", flat, line)
		}
	}
	expect.Errors(t, map[string]error{"overflows": expect.Err(infer.Regress(infer.Model{}, []float64{1e200, 2, 3, 5, 8, 9, 11}, x))})
}
