package frame

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/gustnb/gust/stdlib/internal/clock"
	"github.com/gustnb/gust/stdlib/internal/spelling"
)

var constants = map[string]any{
	"true": true, "True": true, "false": false, "False": false, "TRUE": true, "FALSE": false,
	"NaN": math.NaN(), "nan": math.NaN(), "NA": math.NaN(),
}

func numberConstant(text string) (*column, error) {
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return scalarColumn(text, n)
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return nil, fmt.Errorf("%s is not a number; a name that starts with a digit goes in back quotes", text)
	}
	return scalarColumn(text, x)
}

// zipWith combines two slices, either of which may be a constant of length 1.
func zipWith[A, B any](a, b []A, fn func(x, y A) B) []B {
	switch {
	case len(a) == len(b):
		out := make([]B, len(a))
		for i, x := range a {
			out[i] = fn(x, b[i])
		}
		return out
	case len(b) == 1:
		return mapSlice(a, func(x A) B { return fn(x, b[0]) })
	}
	return mapSlice(b, func(y A) B { return fn(a[0], y) })
}

var arithmetic = map[string]func(x, y float64) float64{
	"+":   func(x, y float64) float64 { return x + y },
	"-":   func(x, y float64) float64 { return x - y },
	"*":   func(x, y float64) float64 { return x * y },
	"/":   func(x, y float64) float64 { return x / y },
	"min": func(x, y float64) float64 { return min(x, y) },
	"max": func(x, y float64) float64 { return max(x, y) },
	"%": func(x, y float64) float64 { // with the divisor's sign, as in Python and R
		r := math.Mod(x, y)
		if r != 0 && (r < 0) != (y < 0) {
			r += y
		}
		return r
	},
	"**": func(x, y float64) float64 {
		if math.IsNaN(x) || math.IsNaN(y) {
			return math.NaN()
		}
		return math.Pow(x, y)
	},
}

// comparisons gives each operator's result for less, equal and greater.
var comparisons = map[string][3]int64{
	"==": {0, 1, 0}, "!=": {1, 0, 1}, "<": {1, 0, 0}, "<=": {1, 1, 0}, ">": {0, 0, 1}, ">=": {0, 1, 1},
}

const computed = "the result" // the name of a column within an expression

// exactArithmetic keeps to ints where floats would round the operands, as with
// nanosecond counts and long ids. It returns nil if floats will do, or must.
func exactArithmetic(op string, a, b *column) *column {
	if a.kind != Int || b.kind != Int || !slices.Contains([]string{"+", "-", "%", "min", "max"}, op) || !a.needsInts() && !b.needsInts() {
		return nil
	}
	fits := true
	out := zipWith(a.ints, b.ints, func(x, y int64) int64 {
		switch {
		case x == null || y == null || op == "%" && y == 0:
			return null
		case op == "min":
			return min(x, y)
		case op == "max":
			return max(x, y)
		case op == "%":
			if x %= y; x != 0 && (x < 0) != (y < 0) {
				x += y
			}
			return x
		case op == "-":
			y = -y
		}
		fits = fits && (x+y > x) == (y > 0) && x+y != null
		return x + y
	})
	if !fits {
		return nil
	}
	return intColumn(computed, Int, out)
}

func operate(op string, a, b *column) (*column, error) {
	if results, ok := comparisons[op]; ok {
		return compare(results, a, b)
	}
	if exact := exactArithmetic(op, a, b); exact != nil {
		return exact, nil
	}
	if fn, ok := arithmetic[op]; ok {
		x, err := a.numbers()
		if err != nil {
			return nil, err
		}
		y, err := b.numbers()
		if err != nil {
			return nil, err
		}
		return floatColumn(computed, zipWith(x, y, fn)), nil
	}
	for _, c := range []*column{a, b} {
		if c.kind != Bool {
			return nil, c.wrongKind("true and false")
		}
	}
	decisive := truth(op == "or")
	return intColumn(computed, Bool, zipWith(a.ints, b.ints, func(x, y int64) int64 {
		if x == decisive || y == decisive {
			return decisive
		}
		return min(x, y) // null if either is
	})), nil
}

func compareAll[T cmp.Ordered](results [3]int64, a, b []T, missing func(T) bool) *column {
	return intColumn(computed, Bool, zipWith(a, b, func(x, y T) int64 {
		if missing(x) || missing(y) {
			return null
		}
		return results[cmp.Compare(x, y)+1]
	}))
}

func compare(results [3]int64, a, b *column) (*column, error) {
	a, err := stampsLike(b, a)
	if err != nil {
		return nil, err
	}
	if b, err = stampsLike(a, b); err != nil {
		return nil, err
	}
	switch {
	case a.name == "" || b.name == "": // as the constants NaN and '' are named
		return nil, fmt.Errorf("a comparison with a missing value is never true; write missing(x)")
	case a.kind == Text && b.kind == Text:
		empty := func(s string) bool { return s == "" }
		if b.len() == 1 {
			return compareAll(results, a.levels, b.strings(), empty).take(a.codes), nil
		}
		return compareAll(results, a.strings(), b.strings(), empty), nil
	case a.kind == b.kind && a.kind != Float:
		return compareAll(results, a.ints, b.ints, func(v int64) bool { return v == null }), nil
	case a.numeric() && b.numeric():
		x, _ := a.numbers()
		y, _ := b.numbers()
		return compareAll(results, x, y, math.IsNaN), nil
	}
	if a.kind == Time && b.numeric() {
		return nil, fmt.Errorf("cannot compare %q, which is time, with a number; a date goes in quotes, as in '2024-01-31'", a.name)
	}
	return nil, fmt.Errorf("cannot compare %q, which is %s, with %q, which is %s", a.name, a.kind, b.name, b.kind)
}

// stampsLike reads text as stamps in the model's zone, if the model holds stamps.
func stampsLike(model, c *column) (*column, error) {
	if model.kind != Time || c.kind != Text {
		return c, nil
	}
	wall := clock.NewWall(model.zone)
	stamps := slices.Repeat([]int64{null}, len(c.levels))
	for i, text := range c.levels[1:] {
		s, ok := spelling.ParseStamp([]byte(text), spelling.YearFirst)
		if !ok || s.Ordered || s.ShortYear {
			return nil, fmt.Errorf("%q is not a time stamp; write it as 2024-01-31 or 2024-01-31 13:30", text)
		}
		if stamps[i+1] = s.Nanos; !s.Zoned {
			early, late, _ := wall.Instants(s.Nanos)
			if stamps[i+1] = early; early != late {
				return nil, fmt.Errorf("%s happens twice in %s; add its offset, as in +01:00", text, model.zone)
			}
		}
	}
	return timeColumn(c.name, gather(stamps, c.codes, null), model.zone), nil
}

func isIn(x *column, options []*column, negated bool) (*column, error) {
	parts := []*column{x}
	for _, option := range options {
		option, err := stampsLike(x, option)
		if err != nil {
			return nil, err
		}
		parts = append(parts, option)
	}
	all, err := stack(parts...)
	if err != nil {
		return nil, err
	}
	r := rankColumn(all)
	listed := make([]bool, r.n)
	for _, rank := range r.ranks[x.len():] {
		listed[rank] = true
	}
	out := make([]int64, x.len())
	for i := range out {
		if out[i] = truth(listed[r.ranks[i]] != negated); x.missing(i) {
			out[i] = null
		}
	}
	return intColumn(computed, Bool, out), nil
}
