package frame

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/gustnb/gust/stdlib/internal/order"
)

// Summary reduces a column to one value a group, for [Groups.Agg]. It skips
// missing values, and gives a missing value if there are no others. Its column
// is named like price_mean, unless [Summary.As] names it.
type Summary struct {
	column, label, name string
	compute             func(*column, ranking) (*column, error)
	wholeRows           bool
	callsUser           bool
	ordered             bool // the rows' order matters
}

// As names the summary's column.
func (s Summary) As(name string) Summary {
	s.name = name
	return s
}

func (s Summary) of(g *Groups) (*column, error) {
	if s.compute == nil {
		return nil, errors.New("frame: an empty Summary; make one with frame.Mean, frame.Sum and the like")
	}
	var c *column
	if !s.wholeRows {
		var err error
		if c, err = g.frame.column(s.column); err != nil {
			return nil, err
		}
		if s.name == "" {
			s.name = c.name + "_" + s.label
		}
	}
	out, err := s.compute(c, g.of)
	if err != nil {
		return nil, err
	}
	return out.named(s.name), nil
}

func numberSummary(name, label string, compute func([]float64, ranking) ([]float64, error)) Summary {
	return Summary{column: name, label: label, compute: func(c *column, of ranking) (*column, error) {
		values, err := c.numbers()
		if err == nil {
			values, err = compute(values, of)
		}
		return floatColumn("", values), err
	}}
}

// A total is a compensated sum.
type total struct{ sum, lost, n float64 }

func (t *total) add(x float64) {
	sum := t.sum + x
	part := sum - t.sum
	t.lost += (t.sum - (sum - part)) + (x - part)
	t.sum = sum
	t.n++
}

func (t total) value() float64 {
	switch {
	case t.n == 0:
		return math.NaN()
	case math.IsNaN(t.lost): // the sum is not finite
		return t.sum
	}
	return t.sum + t.lost
}

func (t total) mean() float64 { return t.value() / t.n }

func (t *total) merge(other total) {
	n := t.n + other.n
	t.add(other.sum)
	t.lost, t.n = t.lost+other.lost, n
}

func totals(values []float64, of ranking) []total {
	parts := inParts(len(of.ranks), of.n, func(lo, hi int) []total {
		out, values := make([]total, of.n), values[lo:hi]
		for i, k := range of.ranks[lo:hi] {
			if x := values[i]; !math.IsNaN(x) {
				out[k].add(x)
			}
		}
		return out
	})
	for _, part := range parts[1:] {
		for k, t := range part {
			parts[0][k].merge(t)
		}
	}
	return parts[0]
}

// Sum is the total.
func Sum(column string) Summary {
	return numberSummary(column, "sum", func(v []float64, of ranking) ([]float64, error) {
		return mapSlice(totals(v, of), total.value), nil
	})
}

// Mean is the arithmetic mean.
func Mean(column string) Summary {
	return numberSummary(column, "mean", func(v []float64, of ranking) ([]float64, error) {
		return mapSlice(totals(v, of), total.mean), nil
	})
}

// SD is the sample standard deviation, with divisor n-1. It needs two values.
func SD(column string) Summary {
	return numberSummary(column, "sd", func(v []float64, of ranking) ([]float64, error) {
		means := mapSlice(totals(v, of), total.mean)
		squares := make([]total, of.n)
		for i, k := range of.ranks {
			if d := v[i] - means[k]; !math.IsNaN(v[i]) {
				squares[k].add(d * d)
			}
		}
		return mapSlice(squares, func(t total) float64 { return math.Sqrt(t.value() / (t.n - 1)) }), nil
	})
}

// Median is the middle value, or the mean of the middle two.
func Median(column string) Summary {
	s := Quantile(column, 0.5)
	s.label = "median"
	return s
}

// Quantile is the value below which the share p lies, for p from 0 to 1. It
// interpolates between order statistics, as pandas and R do by default.
func Quantile(column string, p float64) Summary {
	return numberSummary(column, "p"+strconv.FormatFloat(100*p, 'g', 10, 64), func(v []float64, of ranking) ([]float64, error) {
		if !(p >= 0 && p <= 1) {
			return nil, fmt.Errorf("frame: Quantile's p is %v; want 0 to 1", p)
		}
		return reduce(v, of, func(group []float64) float64 {
			slices.Sort(group)
			return quantile(group, p)
		}), nil
	})
}

func quantile(sorted []float64, p float64) float64 {
	if len(sorted) == 0 {
		return math.NaN()
	}
	return order.Quantile(sorted, p)
}

// Func summarises with a function of your own. It gets a copy of each group's
// values, in order and without the missing ones, and is not called if there are none.
func Func(column string, fn func(values []float64) float64) Summary {
	s := numberSummary(column, "func", func(v []float64, of ranking) ([]float64, error) {
		if fn == nil {
			return nil, errNilFunc
		}
		return reduce(v, of, fn), nil
	})
	s.callsUser, s.ordered = true, true
	return s
}

func reduce(values []float64, of ranking, fn func([]float64) float64) []float64 {
	rows, starts := of.members()
	ordered := gather(values, rows, 0)
	out := make([]float64, of.n)
	for k := range out {
		out[k] = math.NaN()
		if group := slices.DeleteFunc(ordered[starts[k]:starts[k+1]], math.IsNaN); len(group) > 0 {
			out[k] = fn(slices.Clip(group))
		}
	}
	return out
}

// pick chooses a row in each group. better says whether a later row displaces the choice so far.
func pick(name, label string, better func(c *column) func(row, best int32) bool) Summary {
	return Summary{column: name, label: label, compute: func(c *column, of ranking) (*column, error) {
		displaces := better(c)
		rows := slices.Repeat([]int32{-1}, of.n)
		for i, k := range of.ranks {
			if !c.missing(i) && (rows[k] < 0 || displaces(int32(i), rows[k])) {
				rows[k] = int32(i)
			}
		}
		return c.take(rows), nil
	}}
}

func (c *column) less() func(a, b int32) bool {
	switch c.kind {
	case Float:
		return func(a, b int32) bool { return c.floats[a] < c.floats[b] }
	case Text:
		return func(a, b int32) bool { return c.levels[c.codes[a]] < c.levels[c.codes[b]] }
	}
	return func(a, b int32) bool { return c.ints[a] < c.ints[b] }
}

func (c *column) greater() func(a, b int32) bool {
	less := c.less()
	return func(a, b int32) bool { return less(b, a) }
}

// pickEnd chooses each group's first or last value.
func pickEnd(name, label string, last bool) Summary {
	s := pick(name, label, func(*column) func(a, b int32) bool { return func(_, _ int32) bool { return last } })
	s.ordered = true
	return s
}

var ascending, descending = (*column).less, (*column).greater

// Min is the least value, of any kind.
func Min(column string) Summary { return pick(column, "min", ascending) }

// Max is the greatest value, of any kind.
func Max(column string) Summary { return pick(column, "max", descending) }

// First is the first value that is not missing.
func First(column string) Summary { return pickEnd(column, "first", false) }

// Last is the last value that is not missing.
func Last(column string) Summary { return pickEnd(column, "last", true) }

// Count is the number of values that are not missing.
func Count(column string) Summary { return Summary{column: column, label: "count", compute: count} }

// Size is the number of rows, in a column called rows.
func Size() Summary { return Summary{name: "rows", wholeRows: true, compute: count} }

func count(c *column, of ranking) (*column, error) {
	counts := make([]int64, of.n)
	for i, k := range of.ranks {
		if c == nil || !c.missing(i) {
			counts[k]++
		}
	}
	return intColumn("", Int, counts), nil
}
