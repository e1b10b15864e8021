package frontier_test

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/gustnb/gust/stdlib/frontier"
)

func ExampleSolve() {
	// Two wind sites, and a solar one that must have a fifth of the capacity.
	f, _ := frontier.Solve(frontier.Problem{
		Mean:   []float64{0.40, 0.30, 0.20},
		Cov:    mat.NewSymDense(3, []float64{0.09, 0.01, 0, 0.01, 0.04, 0, 0, 0, 0.06}),
		Groups: []frontier.Group{{Sites: []int{2}, Share: 0.2}},
	})
	p, _ := f.AtMean(0.32)
	fmt.Printf("weights %.2f, SD %.3f\n", p.Weights, p.SD)
	_, err := f.AtMean(0.5)
	fmt.Println(err)
	// Output:
	// weights [0.40 0.40 0.20], SD 0.162
	// frontier: no portfolio has a mean of 0.5; the possible means are from 0.28 to 0.36
}
