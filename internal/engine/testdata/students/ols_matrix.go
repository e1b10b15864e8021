package main

import (
	"errors"
	"fmt"
	"log"
	"math/rand"

	"gonum.org/v1/gonum/mat"
)

func ols(x *mat.Dense, y *mat.VecDense) (*mat.VecDense, error) {
	var xtx, inv mat.Dense
	xtx.Mul(x.T(), x)
	if err := inv.Inverse(&xtx); err != nil {
		return nil, fmt.Errorf("ols: %w", err)
	}
	var xty, beta mat.VecDense
	xty.MulVec(x.T(), y)
	beta.MulVec(&inv, &xty)
	return &beta, nil
}

func main() {
	rng := rand.New(rand.NewSource(42))
	n := 60
	x, y := mat.NewDense(n, 3, nil), mat.NewVecDense(n, nil)
	for i := 0; i < n; i++ {
		a, b := rng.NormFloat64(), rng.Float64()*10
		x.SetRow(i, []float64{1, a, b})
		y.SetVec(i, 2-3*a+b/2+rng.NormFloat64()/10)
	}

	// cell
	beta, err := ols(x, y)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("b = %.3f\n", mat.Formatted(beta, mat.Prefix("    ")))

	// cell
	_, err = ols(mat.NewDense(2, 2, []float64{1, 1, 1, 1}), mat.NewVecDense(2, nil))
	var cond mat.Condition
	fmt.Println(errors.As(err, &cond), err)
}
