// Package frame holds tables of typed columns, with real time stamps.
//
// Start from [Read] or [New]. A frame never changes: each method returns a new
// one, which shares the columns that it left alone and keeps the caption.
//
//   - Columns: [Frame.Select], [Frame.Drop], [Frame.Rename], [Frame.With], [Frame.Eval], [Frame.Derive].
//   - Rows: [Frame.Where], [Frame.Filter], [Frame.Sort], [Frame.Head], [Frame.DropMissing], [Frame.Fill].
//   - Summaries: [Frame.Describe], [Frame.GroupBy], [Frame.Resample].
//   - Shape: [Frame.Join], [Concat], [Frame.Pivot], [Frame.Melt].
//   - Time: [Frame.InZone], [Frame.Regular], [Align].
//   - Out: [Frame.Floats], [Frame.Series], [Frame.Matrix], [Frame.Gota], [Frame.Write].
//
// Column names are matched exactly if possible, and otherwise without regard
// to case and spaces, provided that only one column fits. Rows count from 0.
package frame

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// maxRows is the most rows that a frame holds, since rows are indexed by int32.
const maxRows = math.MaxInt32

// Frame is a table of named columns of equal length. The zero Frame is empty.
// It is safe for concurrent use.
type Frame struct {
	columns []*column
	caption string
	notes   []string
}

// Column is a name and its values, for [New].
type Column struct {
	Name   string
	Values any // []float64, []int, []int64, []string, []bool or []time.Time
}

// Col is shorthand for a [Column].
func Col(name string, values any) Column { return Column{name, values} }

// New makes a frame from copies of the given slices. NaN, the empty string and
// the zero time are missing values. A time column takes the zone of its first stamp.
func New(columns ...Column) (*Frame, error) {
	built := make([]*column, len(columns))
	for i, c := range columns {
		var err error
		if built[i], err = newColumn(c.Name, c.Values); err != nil {
			return nil, err
		}
	}
	return new(Frame).checked(built)
}

// derived returns a frame of the columns with f's caption.
func (f *Frame) derived(columns []*column) *Frame {
	return &Frame{columns: columns, caption: f.caption}
}

// checked is derived for columns whose names or lengths might clash.
func (f *Frame) checked(columns []*column) (*Frame, error) {
	seen := make(map[string]bool, len(columns))
	for i, c := range columns {
		switch first := columns[0]; {
		case c.name == "":
			return nil, fmt.Errorf("frame: column %d has no name", i)
		case seen[c.name]:
			return nil, fmt.Errorf("frame: two columns would be named %q", c.name)
		case c.len() != first.len():
			return nil, fmt.Errorf("frame: column %q has %d rows, but %q has %d", c.name, c.len(), first.name, first.len())
		}
		seen[c.name] = true
	}
	return f.derived(columns), nil
}

// Len returns the number of rows.
func (f *Frame) Len() int {
	if len(f.columns) == 0 {
		return 0
	}
	return f.columns[0].len()
}

// Names returns the columns' names in order.
func (f *Frame) Names() []string {
	return mapSlice(f.columns, func(c *column) string { return c.name })
}

// Has reports whether the name picks out a column.
func (f *Frame) Has(column string) bool { return len(f.matches(column)) == 1 }

// Kind returns the type of a column's values.
func (f *Frame) Kind(column string) (Kind, error) {
	c, err := f.column(column)
	if err != nil {
		return 0, err
	}
	return c.kind, nil
}

// Caption returns the text shown with the table.
func (f *Frame) Caption() string { return f.caption }

// WithCaption returns the frame with a caption, such as "synthetic data".
// Every frame derived from it keeps the caption, also through joins.
func (f *Frame) WithCaption(caption string) *Frame {
	return &Frame{columns: f.columns, caption: caption, notes: f.notes}
}

// Notes returns what was worked out, assumed or left out when the frame was
// read, a sentence each. Derived frames have none.
func (f *Frame) Notes() []string { return slices.Clone(f.notes) }

// WithNotes returns the frame with more notes, for readers of other formats.
func (f *Frame) WithNotes(notes ...string) *Frame {
	return &Frame{columns: f.columns, caption: f.caption, notes: slices.Concat(f.notes, notes)}
}

// captioned returns an empty frame with the captions of all the frames.
func captioned(frames ...*Frame) *Frame {
	var parts []string
	for _, f := range frames {
		for part := range strings.SplitSeq(f.caption, "; ") {
			if part != "" && !slices.Contains(parts, part) {
				parts = append(parts, part)
			}
		}
	}
	return &Frame{caption: strings.Join(parts, "; ")}
}

// fold removes what look-up forgives.
func fold(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || r == '_' {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}

func (f *Frame) matches(name string) []*column {
	if i := f.position(name); i >= 0 {
		return f.columns[i : i+1]
	}
	var found []*column
	folded := fold(name)
	for _, c := range f.columns {
		if fold(c.name) == folded {
			found = append(found, c)
		}
	}
	return found
}

// position finds a name exactly, or returns -1.
func (f *Frame) position(name string) int {
	return slices.IndexFunc(f.columns, func(c *column) bool { return c.name == name })
}

func (f *Frame) column(name string) (*column, error) {
	found := f.matches(name)
	switch len(found) {
	case 1:
		return found[0], nil
	case 0:
		hint := ""
		if near := nearest(name, f.Names()); near != "" {
			hint = fmt.Sprintf(" (did you mean %q?)", near)
		}
		return nil, fmt.Errorf("frame: no column %q%s; the columns are %s", name, hint, quoteList(f.Names()))
	}
	return nil, fmt.Errorf("frame: %q fits the columns %s; spell one exactly", name, quoteList(f.derived(found).Names()))
}

func (f *Frame) lookup(names []string) ([]*column, error) {
	columns := make([]*column, len(names))
	for i, name := range names {
		var err error
		if columns[i], err = f.column(name); err != nil {
			return nil, err
		}
	}
	return columns, nil
}

// lookupOr returns the named columns or, if none is named, all that pass the test.
func (f *Frame) lookupOr(names []string, test func(*column) bool) ([]*column, error) {
	if len(names) > 0 {
		return f.lookup(names)
	}
	return slices.DeleteFunc(slices.Clone(f.columns), func(c *column) bool { return !test(c) }), nil
}

func anyColumn(*column) bool { return true }

func (f *Frame) timeColumn(name string) (*column, error) {
	c, err := f.column(name)
	if err == nil && c.kind != Time {
		return nil, c.wrongKind("time stamps")
	}
	return c, err
}

// without returns the columns other than the given ones.
func (f *Frame) without(drop ...*column) []*column {
	return slices.DeleteFunc(slices.Clone(f.columns), func(c *column) bool { return slices.Contains(drop, c) })
}

// put replaces the columns of the same exact names, and adds the others at the end.
func (f *Frame) put(columns ...*column) (*Frame, error) {
	out := slices.Clone(f.columns)
	for _, c := range columns {
		if i := f.position(c.name); i >= 0 {
			out[i] = c
		} else {
			out = append(out, c)
		}
	}
	return f.checked(out)
}

func takeColumns(columns []*column, rows []int32) []*column {
	out := make([]*column, len(columns))
	inParallel(len(columns), len(rows), func(i int) { out[i] = columns[i].take(rows) })
	return out
}

func (f *Frame) take(rows []int32) *Frame { return f.derived(takeColumns(f.columns, rows)) }

func quoteList(names []string) string {
	const shown = 12
	if len(names) == 0 {
		return "none"
	}
	list := strings.Join(mapSlice(names[:min(len(names), shown)], strconv.Quote), ", ")
	if len(names) > shown {
		list += fmt.Sprintf(" and %d more", len(names)-shown)
	}
	return list
}

// nearest returns the name that is a slip of the pen away, or contains the wanted one.
func nearest(want string, names []string) string {
	want = fold(want)
	best, least := "", min(3, len(want)/2+1)
	for _, name := range names {
		if d := editDistance(want, fold(name)); d < least {
			best, least = name, d
		}
	}
	if i := slices.IndexFunc(names, func(n string) bool { return strings.Contains(fold(n), want) }); best == "" && len(want) > 2 && i >= 0 {
		return names[i]
	}
	return best
}

func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			diagonal, row[j+1] = row[j+1], min(row[j]+1, row[j+1]+1, diagonal+int(truth(a[i] != b[j])))
		}
	}
	return row[len(b)]
}
