package main

import (
	"fmt"
	"math"
	"sort"

	"gonum.org/v1/gonum/interp"
)

type Curve struct{ tenors, zeros []float64 }

func (c *Curve) add(t, z float64) *Curve {
	c.tenors, c.zeros = append(c.tenors, t), append(c.zeros, z)
	return c
}

// cell
func (c Curve) At(t float64) float64 {
	i := sort.Search(len(c.tenors), func(i int) bool { return c.tenors[i] >= t })
	switch i {
	case 0:
		return c.zeros[0]
	case len(c.tenors):
		return c.zeros[i-1]
	}
	w := (t - c.tenors[i-1]) / (c.tenors[i] - c.tenors[i-1])
	return (1-w)*c.zeros[i-1] + w*c.zeros[i]
}

func main() {
	var curve Curve
	annuity := 0.0
	for i, par := range []float64{.02, .025, .029, .031} {
		df := (1 - par*annuity) / (1 + par)
		annuity += df
		curve.add(float64(i+1), -math.Log(df)/float64(i+1))
	}

	// cell
	var spline interp.AkimaSpline
	fmt.Println(spline.Fit(curve.tenors, curve.zeros))
	for _, f := range []func(float64) float64{curve.At, spline.Predict} {
		fmt.Printf("%.5f %.5f %.5f\n", f(.5), f(2.5), f(9))
	}
}
