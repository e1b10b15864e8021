package main

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

type Option struct{ S, K, R, Vol, T float64 }

var N = distuv.UnitNormal.CDF

// cell
func (o Option) d() (d1, d2 float64) {
	d1 = (math.Log(o.S/o.K) + (o.R+o.Vol*o.Vol/2)*o.T) / (o.Vol * math.Sqrt(o.T))
	return d1, d1 - o.Vol*math.Sqrt(o.T)
}
func (o Option) Call() float64 {
	d1, d2 := o.d()
	return o.S*N(d1) - o.K*math.Exp(-o.R*o.T)*N(d2)
}

// cell
func bump(o Option, field func(*Option) *float64) float64 {
	up, down := o, o
	*field(&up) += 1e-4
	*field(&down) -= 1e-4
	return (up.Call() - down.Call()) / 2e-4
}

func main() {
	o := Option{100, 95, 0.03, 0.25, 0.5}
	fmt.Printf("price %.4f\n", o.Call())

	// cell
	fmt.Printf("delta %.4f\n", bump(o, func(o *Option) *float64 { return &o.S }))
	fmt.Printf("vega %.4f\n", bump(o, func(o *Option) *float64 { return &o.Vol }))
}
