package frame

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

type joinKind int

const (
	innerJoin joinKind = iota
	leftJoin
	outerJoin
)

// Join pairs the rows of f and right that agree in the columns on, in f's order.
//
// Write "a=b" where the left calls a column a and the right calls it b. Numbers
// match when exactly equal (4 and 4.0), stamps when they are the same instant,
// and a missing key matches nothing. Another column of right whose name is taken
// gains "_right". A key that repeats on both sides is an error, since the rows
// would multiply.
func (f *Frame) Join(right *Frame, on ...string) (*Frame, error) {
	return f.join(right, on, innerJoin)
}

// LeftJoin is [Frame.Join], but also keeps the rows of f that have no match.
func (f *Frame) LeftJoin(right *Frame, on ...string) (*Frame, error) {
	return f.join(right, on, leftJoin)
}

// OuterJoin is [Frame.Join], but keeps the rows of both frames that have no
// match, and sorts by the keys.
func (f *Frame) OuterJoin(right *Frame, on ...string) (*Frame, error) {
	return f.join(right, on, outerJoin)
}

// joinKeys are the key columns of two frames, and the two stacked.
type joinKeys struct{ left, right, both []*column }

func (f *Frame) joinKeys(right *Frame, on []string) (keys joinKeys, err error) {
	if right == nil {
		return keys, errors.New("frame: the frame to join is nil")
	}
	if len(on) == 0 {
		return keys, errors.New("frame: name the columns to join on")
	}
	for _, name := range on {
		leftName, rightName := name, name
		if a, b, ok := strings.Cut(name, "="); ok && !f.Has(name) {
			leftName, rightName = a, b
		}
		l, err := f.column(leftName)
		if err != nil {
			return keys, fmt.Errorf("%w (in the left frame)", err)
		}
		r, err := right.column(rightName)
		if err != nil {
			return keys, fmt.Errorf("%w (in the right frame)", err)
		}
		both, err := stack(l, r)
		if err != nil {
			return keys, err
		}
		if both.kind == Float && slices.ContainsFunc(slices.Concat(l.ints, r.ints), tooLargeForFloat) {
			return keys, fmt.Errorf("frame: key %q is a float on one side and, on the other, an int too large to compare with floats", name)
		}
		keys = joinKeys{append(keys.left, l), append(keys.right, r), append(keys.both, both)}
	}
	return keys, nil
}

func tooLargeForFloat(v int64) bool { return v != null && (v > 1<<53 || v < -1<<53) }

func (f *Frame) join(right *Frame, on []string, kind joinKind) (*Frame, error) {
	keys, err := f.joinKeys(right, on)
	if err != nil {
		return nil, err
	}
	all := rankRows(keys.both, f.Len()+right.Len())
	leftRows, rightRows, err := matchRows(keys, all, f.Len(), kind)
	if err != nil {
		return nil, err
	}
	columns := slices.Clone(f.columns)
	if !isIdentity(leftRows, f.Len()) {
		columns = takeColumns(f.columns, leftRows)
	}
	for _, c := range takeColumns(right.without(keys.right...), rightRows) {
		if f.position(c.name) >= 0 {
			c.name += "_right"
		}
		columns = append(columns, c)
	}
	if kind == outerJoin {
		for i, row := range leftRows {
			if row < 0 {
				leftRows[i] = int32(f.Len()) + rightRows[i]
			}
		}
		for _, key := range keys.both {
			columns[f.position(key.name)] = key.take(leftRows)
		}
		order, _ := ranking{gather(all.ranks, leftRows, 0), all.n}.members()
		columns = takeColumns(columns, order)
	}
	return captioned(f, right).checked(columns)
}

// matchRows lists the pairs of rows in a join, with -1 for no match.
func matchRows(keys joinKeys, all ranking, leftLen int, kind joinKind) (leftRows, rightRows []int32, err error) {
	rightRanks := all.ranks[leftLen:]
	members, starts := ranking{rightRanks, all.n}.members()
	matched := make([]bool, all.n)
	leftRows, rightRows = make([]int32, 0, leftLen), make([]int32, 0, leftLen)
	for i, rank := range all.ranks[:leftLen] {
		matches := members[starts[rank]:starts[rank+1]]
		if len(matches) == 0 || !matched[rank] && anyMissing(keys.left, i) {
			if kind != innerJoin {
				leftRows, rightRows = append(leftRows, int32(i)), append(rightRows, -1)
			}
			continue
		}
		if matched[rank] && len(matches) > 1 {
			return nil, nil, fmt.Errorf("frame: %s is repeated in both frames, so the join would multiply rows; join on more columns, or use Dedupe first", describeKey(keys.left, i))
		}
		matched[rank] = true
		for _, j := range matches {
			leftRows, rightRows = append(leftRows, int32(i)), append(rightRows, j)
		}
	}
	if kind == outerJoin {
		for j, rank := range rightRanks {
			if !matched[rank] {
				leftRows, rightRows = append(leftRows, -1), append(rightRows, int32(j))
			}
		}
	}
	return leftRows, rightRows, nil
}

func isIdentity(rows []int32, n int) bool {
	for i, r := range rows {
		if int(r) != i {
			return false
		}
	}
	return len(rows) == n
}

func describeKey(keys []*column, row int) string {
	return strings.Join(mapSlice(keys, func(c *column) string { return fmt.Sprintf("%s = %q", c.name, c.text(row)) }), ", ")
}
