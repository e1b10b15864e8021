package main

import . "github.com/mmcloughlin/avo/build"

func arithmetic() {
	affine()
	grow()
	addScaled()
	combine4()
	rollback()
	rollbackPut()
}

func affine() {
	kernel("affineWide", "(dst, x []float64, a, b float64)")
	l := over("dst")
	dst, x, a, b := l.slice("dst"), l.slice("x"), scalar("a"), scalar("b")
	l.run(func() { store(dst, mulAdd(a, load(x), b)) })
	end()
}

func grow() {
	kernel("growWide", "(x, factor []float64, a, b, c float64)")
	l := over("x")
	x, factor, a, b, c := l.slice("x"), l.slice("factor"), scalar("a"), scalar("b"), scalar("c")
	l.run(func() { store(x, mulAdd(mulAdd(a, load(x), b), load(factor), c)) })
	end()
}

func addScaled() {
	kernel("addScaledWide", "(dst, x []float64, a float64)")
	l := over("dst")
	dst, x, a := l.slice("dst"), l.slice("x"), scalar("a")
	l.run(func() { store(dst, mulAdd(a, load(x), load(dst))) })
	end()
}

func combine4() {
	kernel("combine4Wide", "(dst []float64, p, q, r, s *float64, weights *[4]float64)")
	l := over("dst")
	dst, weights := l.slice("dst"), pointer("weights")
	term := func(name string, k int) func() vector {
		x, weight := pointer(name).Idx(l.index, 8), unary(VBROADCASTSD, weights.Offset(8*k))
		return func() vector { return mul(weight, load(x)) }
	}
	p, q, r, s := term("p", 0), term("q", 1), term("r", 2), term("s", 3)
	l.run(func() { store(dst, add(load(dst), add(add(p(), q()), add(r(), s())))) })
	end()
}

func rollback() {
	kernel("rollbackWide", "(v, upper []float64, weight float64)")
	l := over("upper")
	v, upper, weight := l.slice("v"), l.slice("upper"), scalar("weight")
	l.run(func() { store(v, mul(weight, add(load(v), load(upper)))) })
	end()
}

func rollbackPut() {
	kernel("rollbackPutWide", "(v, upper, grid []float64, weight, strike, scale float64)")
	l := over("upper")
	v, upper, grid := l.slice("v"), l.slice("upper"), l.slice("grid")
	weight, strike, scale := scalar("weight"), scalar("strike"), scalar("scale")
	l.run(func() {
		// VMAXPD gives its second operand unless the first is greater, as the twin does.
		store(v, binary(VMAXPD)(sub(strike, mul(scale, load(grid))), mul(weight, add(load(v), load(upper)))))
	})
	end()
}
