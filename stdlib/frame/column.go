package frame

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/gustnb/gust/stdlib/internal/bulk"
	"github.com/gustnb/gust/stdlib/internal/clock"
)

// Kind is the type of a column's values.
type Kind int

// The kinds of column. Each has a missing value.
const (
	Float Kind = iota + 1 // float64; missing is NaN
	Int                   // 64-bit whole numbers
	Text                  // strings; missing is the empty string
	Time                  // instants from 1678 to 2261, shown in the column's zone
	Bool                  // true or false
)

// String returns the kind's name in lower case.
func (k Kind) String() string {
	if k < Float || k > Bool {
		return "Kind(" + strconv.Itoa(int(k)) + ")"
	}
	return [...]string{Float: "float", Int: "int", Text: "text", Time: "time", Bool: "bool"}[k]
}

// null marks a missing value among ints, times and bools.
const null = math.MinInt64

// A column is never changed once it is in a frame, so frames share its slices.
type column struct {
	name   string
	kind   Kind
	floats []float64      // Float
	ints   []int64        // Int, Bool (0 or 1) and Time (Unix nanoseconds)
	codes  []int32        // Text: indices into levels
	levels []string       // Text: distinct values, the first of which is ""
	zone   *time.Location // Time
}

func floatColumn(name string, v []float64) *column {
	return &column{name: name, kind: Float, floats: v}
}

func intColumn(name string, kind Kind, v []int64) *column {
	return &column{name: name, kind: kind, ints: v}
}

func timeColumn(name string, v []int64, zone *time.Location) *column {
	return &column{name: name, kind: Time, ints: v, zone: zone}
}

func textColumn(name string, v []string) *column {
	d := newDictionary()
	codes := make([]int32, len(v))
	for i, s := range v {
		codes[i] = d.code(s)
	}
	return &column{name: name, kind: Text, codes: codes, levels: d.levels}
}

// A dictionary numbers strings in the order in which it meets them.
type dictionary struct {
	index  map[string]int32
	levels []string
}

func newDictionary() *dictionary {
	return &dictionary{index: map[string]int32{"": 0}, levels: []string{""}}
}

func (d *dictionary) code(s string) int32 {
	c, ok := d.index[s]
	if !ok {
		c = int32(len(d.levels))
		d.index[s] = c
		d.levels = append(d.levels, s)
	}
	return c
}

// codeOf is code for bytes, which it copies only if they are new.
func (d *dictionary) codeOf(b []byte) int32 {
	if c, ok := d.index[string(b)]; ok {
		return c
	}
	return d.code(string(b))
}

// newColumn copies a caller's slice.
func newColumn(name string, values any) (*column, error) {
	switch v := values.(type) {
	case []float64:
		return floatColumn(name, slices.Clone(v)), nil
	case []int64:
		return intColumn(name, Int, slices.Clone(v)), nil
	case []int:
		return intColumn(name, Int, mapSlice(v, func(x int) int64 { return int64(x) })), nil
	case []bool:
		return intColumn(name, Bool, mapSlice(v, truth)), nil
	case []string:
		return textColumn(name, v), nil
	case []time.Time:
		return columnOfTimes(name, v)
	}
	return nil, fmt.Errorf("frame: column %q is a %T; want []float64, []int, []int64, []string, []bool or []time.Time", name, values)
}

func columnOfTimes(name string, v []time.Time) (*column, error) {
	c := timeColumn(name, make([]int64, len(v)), time.UTC)
	for i, t := range slices.Backward(v) {
		if t.IsZero() {
			c.ints[i] = null
			continue
		}
		if !clock.InRange(t) {
			return nil, fmt.Errorf("frame: column %q, row %d: %v is outside the years 1678 to 2261", name, i, t)
		}
		c.ints[i], c.zone = t.UnixNano(), t.Location()
	}
	return c, nil
}

// scalarColumn makes a column of one row, or returns nil if value is not a scalar.
func scalarColumn(name string, value any) (*column, error) {
	switch v := value.(type) {
	case float64:
		return newColumn(name, []float64{v})
	case int:
		return newColumn(name, []int{v})
	case int64:
		return newColumn(name, []int64{v})
	case bool:
		return newColumn(name, []bool{v})
	case string:
		return newColumn(name, []string{v})
	case time.Time:
		return newColumn(name, []time.Time{v})
	}
	return nil, nil
}

func truth(b bool) int64 {
	if b {
		return 1
	}
	return 0
}

func mapSlice[A, B any](in []A, f func(A) B) []B {
	out := make([]B, len(in))
	for i, v := range in {
		out[i] = f(v)
	}
	return out
}

func (c *column) len() int { return len(c.floats) + len(c.ints) + len(c.codes) }

func (c *column) numeric() bool { return c.kind == Float || c.kind == Int }

func (c *column) named(name string) *column {
	out := *c
	out.name = name
	return &out
}

func (c *column) missing(i int) bool {
	switch c.kind {
	case Float:
		return math.IsNaN(c.floats[i])
	case Text:
		return c.codes[i] == 0
	}
	return c.ints[i] == null
}

func (c *column) allMissing() bool {
	for i := range c.len() {
		if !c.missing(i) {
			return false
		}
	}
	return true
}

func intToFloat(v int64) float64 {
	if v == null {
		return math.NaN()
	}
	return float64(v)
}

// numbers returns the values as floats, which the caller must not change.
func (c *column) numbers() ([]float64, error) {
	switch c.kind {
	case Float:
		return c.floats, nil
	case Int, Bool:
		return mapSlice(c.ints, intToFloat), nil
	}
	return nil, c.wrongKind("numbers")
}

func (c *column) wrongKind(want string) error {
	for i := range c.len() {
		if !c.missing(i) {
			return fmt.Errorf("frame: column %q holds %s, such as %q, not %s", c.name, c.kind, c.text(i), want)
		}
	}
	return fmt.Errorf("frame: column %q holds %s, not %s", c.name, c.kind, want)
}

func (c *column) time(i int) time.Time {
	if c.ints[i] == null {
		return time.Time{}
	}
	return time.Unix(0, c.ints[i]).In(c.zone)
}

// text spells a value in full. A missing value is "".
func (c *column) text(i int) string {
	if c.kind == Text {
		return c.levels[c.codes[i]]
	}
	return string(c.appendText(nil, i))
}

func (c *column) appendText(b []byte, i int) []byte {
	if c.missing(i) {
		return b
	}
	switch c.kind {
	case Float:
		format := byte('f')
		if a := math.Abs(c.floats[i]); a != 0 && (a < 1e-5 || a >= 1e15) {
			format = 'e'
		}
		return strconv.AppendFloat(b, c.floats[i], format, -1, 64)
	case Int:
		return strconv.AppendInt(b, c.ints[i], 10)
	case Bool:
		return strconv.AppendBool(b, c.ints[i] != 0)
	case Time:
		t := c.time(i)
		if _, offset := t.Zone(); offset%60 != 0 {
			t = t.UTC() // RFC 3339 cannot spell the offsets of local mean time
		}
		return t.AppendFormat(b, time.RFC3339Nano)
	}
	return append(b, c.levels[c.codes[i]]...)
}

// take gathers rows. A row of -1 gives a missing value.
func (c *column) take(rows []int32) *column {
	out := *c
	switch c.kind {
	case Float:
		out.floats = gather(c.floats, rows, math.NaN())
	case Text:
		out.codes = gather(c.codes, rows, 0)
	default:
		out.ints = gather(c.ints, rows, null)
	}
	return &out
}

func gather[T bulk.Number](v []T, rows []int32, missing T) []T {
	all := bulk.Unset[T](len(rows))
	inStretches(len(rows), func(lo, hi int) {
		out := all[lo:hi]
		for i, r := range rows[lo:hi] {
			if r < 0 {
				out[i] = missing
			} else {
				out[i] = v[r]
			}
		}
	})
	return all
}

func (c *column) slice(from, to int) *column {
	out := *c
	switch c.kind {
	case Float:
		out.floats = c.floats[from:to:to]
	case Text:
		out.codes = c.codes[from:to:to]
	default:
		out.ints = c.ints[from:to:to]
	}
	return &out
}

// repeat stretches a column of one row to n rows.
func (c *column) repeat(n int) *column { return c.take(make([]int32, n)) }

// blank returns n missing values of c's kind.
func (c *column) blank(n int) *column { return c.take(slices.Repeat([]int32{-1}, n)) }
