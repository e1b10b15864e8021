package frontier_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gustnb/gust/stdlib/frontier"
	"github.com/gustnb/gust/stdlib/internal/expect"
)

var problems = flag.Int("problems", 5000, "how many random problems to solve")

// randomProblem is feasible, and more often degenerate than not: few observations,
// whole numbers, twins and near twins, dark sites, tied means, tight bounds, and
// groups that overlap or repeat. It also returns a feasible mix.
func randomProblem(seed int) (frontier.Problem, []float64) {
	r := rand.New(rand.NewPCG(uint64(seed), 0))
	sometimes := func() bool { return r.IntN(3) == 0 }
	n := 1 + r.IntN([]int{5, 12, 40}[r.IntN(3)])
	hours, draw := 1+r.IntN(2*n+2), r.NormFloat64
	if sometimes() {
		draw = func() float64 { return float64(r.IntN(3) - 1) }
	}
	x, mean := mat.NewDense(n, hours, nil), make([]float64, n)
	twins, tied, uneven := sometimes(), sometimes(), sometimes()
	gap := []float64{0, 0, 1e-4, 1e-7, 1e-10, 1e-13}[r.IntN(6)]
	for j := range n {
		row, size := x.RawRowView(j), 1.0
		if uneven {
			size = []float64{0, 1e-4, 1e-2, 1, 1}[r.IntN(5)]
		}
		for h := range row {
			row[h] = size * draw()
		}
		if mean[j] = 1 + draw(); tied {
			mean[j] = float64(r.IntN(3)) + gap*draw()
		}
		if twins && j > 0 && sometimes() {
			twin := r.IntN(j)
			floats.AddScaledTo(row, x.RawRowView(twin), gap, row)
			if !sometimes() {
				mean[j] = mean[twin]
			}
		}
	}
	var cov mat.SymDense
	cov.SymOuterK(math.Pow(10, float64(r.IntN(17)-8)), x)
	floats.Scale(math.Pow(10, float64(r.IntN(9)-4)), mean)
	p := frontier.Problem{Mean: mean, Cov: &cov, Lower: make([]float64, n), Upper: slices.Repeat([]float64{math.Inf(1)}, n)}

	mix := make([]float64, n)
	for range 2 * n {
		mix[r.IntN(n)] += 0.5 / float64(n)
	}
	if r.IntN(2) == 0 {
		for j, w := range mix {
			room := []float64{0, 0.5 / float64(n), r.Float64(), 1}
			p.Lower[j], p.Upper[j] = w-room[r.IntN(4)], w+room[r.IntN(4)]
		}
	}
	for range r.IntN(2) * r.IntN(7) {
		group := frontier.Group{Sites: r.Perm(n)[:r.IntN(n+1)]}
		for _, j := range group.Sites {
			group.Share += mix[j]
		}
		p.Groups = append(p.Groups, group)
	}
	return p, mix
}

// breach checks a portfolio without the solver's help. With no groups, it is
// optimal if moving weight from one site to another never lowers ½w'Σw - λμ'w.
func breach(p frontier.Problem, got frontier.Portfolio) (worst float64) {
	w, size := got.Weights, max(1, floats.Norm(got.Weights, 1))
	worst = math.Abs(floats.Sum(w)-1) / size
	for _, group := range p.Groups {
		var sum float64
		for _, j := range group.Sites {
			sum += w[j]
		}
		worst = max(worst, math.Abs(sum-group.Share)/size)
	}
	var risk mat.VecDense
	risk.MulVec(p.Cov, mat.NewVecDense(len(w), w))
	dearest, cheapest := math.Inf(-1), math.Inf(1)
	for j := range w {
		worst = max(worst, p.Lower[j]-w[j], w[j]-p.Upper[j])
		cost := risk.AtVec(j) - got.Lambda*p.Mean[j]
		if w[j] > p.Lower[j]+1e-10 {
			dearest = max(dearest, cost)
		}
		if w[j] < p.Upper[j]-1e-10 {
			cheapest = min(cheapest, cost)
		}
	}
	if scale := size*mat.Max(p.Cov) + math.Abs(got.Lambda)*floats.Norm(p.Mean, math.Inf(1)); len(p.Groups) == 0 && mat.Max(p.Cov) > 0 {
		worst = max(worst, (dearest-cheapest)/scale)
	}
	return worst
}

func TestRandomProblemsAreSolved(t *testing.T) {
	var worst float64
	seeds := []int{10773, 10906, 11989, 13701, 16144, 44015} // rounding hides signs in these
	for seed := range *problems {
		seeds = append(seeds, seed)
	}
	for _, seed := range seeds {
		p, mix := randomProblem(seed)
		f, err := frontier.Solve(p)
		if err != nil {
			t.Errorf("seed %d: %v", seed, err)
			continue
		}
		meanUnit, covUnit := floats.Norm(p.Mean, math.Inf(1)), mat.Max(p.Cov)
		near := func(what string, got, want, unit float64) {
			expect.Near(t, fmt.Sprintf("seed %d: %s", seed, what), got, want, 1e-9*unit)
		}
		solved := func(p frontier.Portfolio, err error) frontier.Portfolio {
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			return p
		}
		points, low, high := f.TurningPoints(), f.MinVariance(), f.MaxMean()
		for _, x := range []float64{0, 0.03, 0.5, 1} {
			mean, sd := low.Mean+x*(high.Mean-low.Mean), low.SD+x*(high.SD-low.SD)
			atMean, atSD := solved(f.AtMean(mean)), solved(f.AtSD(sd))
			near("the mean", atMean.Mean, mean, meanUnit)
			near("the variance", atSD.SD*atSD.SD, sd*sd, covUnit)
			points = append(points, atMean, atSD)
		}
		// A mix that is known to be feasible cannot beat the frontier, on either branch.
		v := mat.NewVecDense(len(mix), mix)
		rival := solved(f.AtMean(floats.Dot(mix, p.Mean)))
		near("the rival's mean", rival.Mean, floats.Dot(mix, p.Mean), meanUnit)
		excess := rival.SD*rival.SD - mat.Inner(v, p.Cov, v)
		near("the excess over a feasible mix", max(0, excess), 0, covUnit+math.Abs(rival.Lambda)*meanUnit)
		if high.Mean > 1e-9*meanUnit {
			best := solved(f.MaxRatio())
			for _, other := range points {
				if other.SD*other.SD > 1e-6*covUnit && other.Mean > 1e-6*meanUnit && other.Ratio() > best.Ratio()*(1+1e-6) {
					t.Errorf("seed %d: a ratio of %v beats the best, %v", seed, other.Ratio(), best.Ratio())
				}
			}
			points = append(points, best)
		}
		var here float64
		for _, point := range append(points, rival) {
			here = max(here, point.Residual, breach(p, point))
		}
		near("the residual", here, 0, 1)
		worst = max(worst, here)
	}
	t.Logf("the largest residual is %.2g", worst)
}

func TestManySitesAndFewHours(t *testing.T) {
	for _, size := range [][2]int{{5, 3}, {300, 10}, {300, 150}, {500, 600}} {
		n, r := size[0], rand.New(rand.NewPCG(1, 1))
		x, mean := mat.NewDense(n, size[1], nil), make([]float64, n)
		x.Apply(func(int, int, float64) float64 { return r.NormFloat64() }, x)
		for j := range mean {
			mean[j] = r.Float64()
		}
		var cov mat.SymDense
		cov.SymOuterK(1, x)
		p := frontier.Problem{Mean: mean, Cov: &cov, Lower: make([]float64, n), Upper: slices.Repeat([]float64{20 / float64(n)}, n)}
		for _, point := range expect.Must(frontier.Solve(p)).TurningPoints() {
			expect.Near(t, fmt.Sprint("a residual at the size ", size), max(point.Residual, breach(p, point)), 0, 1e-9)
		}
	}
}
