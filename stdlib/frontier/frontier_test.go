package frontier_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/gustnb/gust/stdlib/frontier"
	"github.com/gustnb/gust/stdlib/internal/expect"
	"github.com/gustnb/gust/stdlib/internal/realdata"
)

// numbers returns those in a file, in order.
func numbers(t testing.TB, name string) (values []float64) {
	text := string(expect.Must(os.ReadFile(realdata.Path(t, name))))
	for _, field := range strings.Fields(strings.ReplaceAll(text, ",", " ")) {
		if v, err := strconv.ParseFloat(field, 64); err == nil {
			values = append(values, v)
		}
	}
	return values
}

func orLibrary(t testing.TB, set int) frontier.Problem {
	v := numbers(t, fmt.Sprintf("orlib-portfolio/port%d.txt", set))
	n := int(v[0])
	mean, cov := make([]float64, n), mat.NewSymDense(n, nil)
	for i := range mean {
		mean[i] = v[1+2*i]
	}
	for rest := v[1+2*n:]; len(rest) > 0; rest = rest[3:] {
		i, j := int(rest[0])-1, int(rest[1])-1
		cov.SetSym(i, j, rest[2]*v[2+2*i]*v[2+2*j])
	}
	return frontier.Problem{Mean: mean, Cov: cov}
}

// Solving the optimality conditions of every point in 50-digit decimals shows that 484
// of the files' 10,000 variances lie above the minimum by more than the rounding of both
// columns, and none below: their solver stopped short. For each set, this is the point
// that is furthest off, its exact variance, and the file's excess in units of the last digit.
var orLibraryWorst = []struct{ mean, variance, excess float64 }{
	{0.0096523685, 0.0029678554052972, 0.90},
	{0.0065156449, 0.0003208036438000, 0.52},
	{0.0077004294, 0.0010291306814368, 0.71},
	{0.0090789069, 0.0022323553248490, 1.67},
	{0.0038152008, 0.0009990843605671, 1.14},
}

func TestORLibrary(t *testing.T) {
	for i, file := range orLibraryWorst {
		set := i + 1
		f := expect.Must(frontier.Solve(orLibrary(t, set)))
		expect.Near(t, "the exact variance", math.Pow(expect.Must(f.AtMean(file.mean)).SD, 2), file.variance, 2e-16)
		points := numbers(t, fmt.Sprintf("orlib-portfolio/portef%d.txt", set))
		if len(points) != 4000 {
			t.Fatalf("set %d has %d values", set, len(points))
		}
		var worst float64
		for ; len(points) > 0; points = points[2:] {
			p := expect.Must(f.AtMean(points[0]))
			// Both columns have ten decimals, and the variance moves by 2λ for a unit of mean.
			// Ours may exceed the file's only by that rounding.
			gap, lastDigit := p.SD*p.SD-points[1], 1e-10*(1+2*math.Abs(p.Lambda))
			if gap > 0.5*lastDigit || gap < -file.excess*lastDigit {
				t.Errorf("set %d: at a mean of %v the variance is %.12f, want %v", set, points[0], p.SD*p.SD, points[1])
			}
			worst = max(worst, math.Abs(gap))
			expect.Near(t, "the residual", p.Residual, 0, 1e-12)
		}
		t.Logf("set %d: the largest gap in variance is %.2g", set, worst)
	}
}

func TestCriticalLineExample(t *testing.T) {
	v, want := numbers(t, "cla-bailey-lopez-de-prado/CLA_Data.csv"), numbers(t, "cla-bailey-lopez-de-prado/results.csv")
	points := expect.Must(frontier.Solve(frontier.Problem{Mean: v[:10], Lower: v[10:20], Upper: v[20:30], Cov: mat.NewSymDense(10, v[30:])})).TurningPoints()
	if len(points) != 10 {
		t.Fatalf("there are %d turning points, want 10", len(points))
	}
	for k, p := range points {
		for i, got := range append([]float64{p.Mean, p.SD, p.Lambda}, p.Weights...) {
			expect.Near(t, fmt.Sprintf("column %d of point %d", i, k), got, want[13*k+i], 0.0005)
		}
	}
}

func diagonal(variances ...float64) mat.Symmetric { return mat.NewDiagDense(len(variances), variances) }

func wantWeights(t *testing.T, what string, p frontier.Portfolio, want ...float64) {
	t.Helper()
	for j, w := range want {
		expect.Near(t, fmt.Sprintf("weight %d of %s", j, what), p.Weights[j], w, 1e-12)
	}
}

func TestClosedForms(t *testing.T) {
	solve := func(p frontier.Problem) *frontier.Frontier { return expect.Must(frontier.Solve(p)) }

	// Independent sites: the least variance goes by 1/σ², and the best ratio by μ/σ².
	f := solve(frontier.Problem{Mean: []float64{1, 2, 3}, Cov: diagonal(1, 2, 4)})
	wantWeights(t, "the least variance", f.MinVariance(), 4.0/7, 2.0/7, 1.0/7)
	wantWeights(t, "the best ratio", expect.Must(f.MaxRatio()), 4.0/11, 4.0/11, 3.0/11)
	wantWeights(t, "the lowest mean", expect.Must(f.AtMean(1)), 1, 0, 0)
	wantWeights(t, "the highest SD", expect.Must(f.AtSD(2)), 0, 0, 1)

	f = solve(frontier.Problem{Mean: []float64{-0.10, 0.05}, Cov: diagonal(1, 2), Lower: []float64{-1}, Upper: []float64{2}})
	wantWeights(t, "a short sale", expect.Must(f.AtMean(0.20)), -1, 2)

	f = solve(frontier.Problem{Mean: []float64{0.3, 0.1 + 0.2, math.Nextafter(0.3, 1)}, Cov: diagonal(1, 2, 4)})
	if points := f.TurningPoints(); len(points) != 1 {
		t.Errorf("tied means give %d turning points, want 1", len(points))
	}
	wantWeights(t, "tied means", f.MaxMean(), 4.0/7, 2.0/7, 1.0/7)

	twins := mat.NewSymDense(3, []float64{1, 1, 0, 1, 1, 0, 0, 0, 1})
	f = solve(frontier.Problem{Mean: []float64{1, 2, 1}, Cov: twins})
	wantWeights(t, "twins, one better", f.MinVariance(), 0, 0.5, 0.5)
	wantWeights(t, "twins, between the branches", expect.Must(f.AtMean(1.25)), 0.25, 0.25, 0.5)
	same := solve(frontier.Problem{Mean: []float64{2, 2, 1}, Cov: twins}).MinVariance()
	expect.Near(t, "the weight of identical sites", same.Weights[0]+same.Weights[1], 0.5, 1e-12)

	f = solve(frontier.Problem{Mean: []float64{1, 2}, Cov: mat.NewSymDense(2, []float64{1, -1, -1, 1})})
	if hedge := expect.Must(f.MaxRatio()); !math.IsInf(hedge.Ratio(), 1) {
		t.Errorf("a perfect hedge has a ratio of %v", hedge.Ratio())
	}
	wantWeights(t, "one site", expect.Must(solve(frontier.Problem{Mean: []float64{2}, Cov: diagonal(9)}).AtSD(3)), 1)
	wantWeights(t, "a dark site", expect.Must(solve(frontier.Problem{Mean: []float64{0, 1}, Cov: diagonal(0, 1)}).MaxRatio()), 0, 1)
}

func TestRefusals(t *testing.T) {
	try := func(change func(*frontier.Problem)) error {
		p := frontier.Problem{Mean: []float64{1, 2}, Cov: diagonal(1, 1), Names: []string{"Hill", "Bay"}}
		change(&p)
		return expect.Err(frontier.Solve(p))
	}
	groups := func(g ...frontier.Group) error { return try(func(p *frontier.Problem) { p.Groups = g }) }
	f := expect.Must(frontier.Solve(frontier.Problem{Mean: []float64{-1, -2}, Cov: diagonal(1, 4)}))
	expect.Errors(t, map[string]error{
		"mean of Bay is NaN":            try(func(p *frontier.Problem) { p.Mean[1] = math.NaN() }),
		"variance of Bay is NaN":        try(func(p *frontier.Problem) { p.Cov = diagonal(1, math.NaN()) }),
		"not positive semidefinite":     try(func(p *frontier.Problem) { p.Cov = mat.NewSymDense(2, []float64{1, 2, 2, 1}) }),
		"is nil":                        try(func(p *frontier.Problem) { p.Cov = nil }),
		"Cov, is nil":                   try(func(p *frontier.Problem) { p.Cov = (*mat.DiagDense)(nil) }),
		"frontier is empty":             expect.Err(new(frontier.Frontier).AtMean(1)),
		"panel is empty":                expect.Err((*frontier.Panel)(nil).Hours(1, 6)),
		"Cov is 1 by 1":                 try(func(p *frontier.Problem) { p.Cov = diagonal(1) }),
		"allow only 0 to 0.8":           try(func(p *frontier.Problem) { p.Upper = []float64{0.4} }),
		"upper bound of Bay":            try(func(p *frontier.Problem) { p.Upper = []float64{1, -1} }),
		"lower bound of Hill":           try(func(p *frontier.Problem) { p.Lower = []float64{math.Inf(-1)} }),
		"Lower has 3 values":            try(func(p *frontier.Problem) { p.Lower = make([]float64, 3) }),
		"a site of Groups[0] is 2":      groups(frontier.Group{Sites: []int{2}}),
		"lists Hill twice":              groups(frontier.Group{Sites: []int{0, 0}}),
		"give every group its share":    groups(frontier.Group{Sites: []int{0}, Share: 0.6}, frontier.Group{Sites: []int{1}, Share: 0.6}),
		"mean is negative":              expect.Err(f.MaxRatio()),
		"means are from -2 to -1":       expect.Err(f.AtMean(0)),
		"mean of NaN":                   expect.Err(f.AtMean(math.NaN())),
		"SDs are from 0.894427191 to 1": expect.Err(f.AtSD(1.5)),
	})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := frontier.SolveContext(ctx, frontier.Problem{Mean: []float64{1}, Cov: diagonal(1)}); !errors.Is(err, context.Canceled) {
		t.Errorf("after a cancel the error is %v", err)
	}
}
