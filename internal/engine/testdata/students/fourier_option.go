package main

import (
	"fmt"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/integrate/quad"
)

const (
	spot, strike = 100.0, 105.0
	vol          = 0.2
)

func phi(u complex128) complex128 {
	mean := complex(math.Log(spot)-vol*vol/2, 0)
	return cmplx.Exp(1i*u*mean - vol*vol*u*u/2)
}

// cell
func probability(shift complex128) float64 {
	integrand := func(x float64) float64 {
		u := complex(x, 0)
		return real(cmplx.Exp(-1i*u*complex(math.Log(strike), 0)) * phi(u+shift) / (1i * u * phi(shift)))
	}
	return 1./2 + quad.Fixed(integrand, 0, 60, 100, nil, 0)/math.Pi
}

func main() {
	p1, p2 := probability(-1i), probability(0)

	// cell
	fmt.Printf("%.5f %.3f\n", spot*p1-strike*p2, phi(1))
}
