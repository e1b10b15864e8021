package frame

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/gustnb/gust/stdlib/internal/bulk"
)

// A ranking gives each row the rank of its key among the n distinct keys, with
// the missing key last. Sorting, grouping, joining and pivoting all start here.
type ranking struct {
	ranks []int32
	n     int
}

// rankRows ranks rows by several columns. With none, all rows are equal.
func rankRows(keys []*column, rows int) ranking {
	if len(keys) == 0 {
		return ranking{make([]int32, rows), 1}
	}
	return combine(mapSlice(keys, rankColumn))
}

func rankColumn(c *column) ranking {
	switch c.kind {
	case Text:
		return rankText(c)
	case Float:
		return rankInts(mapSlice(c.floats, orderedBits))
	}
	return rankInts(c.ints)
}

// orderedBits maps floats to ints of the same order and the same equalities.
func orderedBits(x float64) int64 {
	switch {
	case math.IsNaN(x):
		return null
	case x <= 0:
		return -int64(math.Float64bits(math.Abs(x)))
	}
	return int64(math.Float64bits(x))
}

func rankText(c *column) ranking {
	rank := make([]int32, len(c.levels))
	var used []int32
	for _, codes := range inParts(len(c.codes), len(c.levels), func(lo, hi int) (codes []int32) {
		seen := make([]bool, len(c.levels))
		for _, code := range c.codes[lo:hi] {
			if !seen[code] {
				seen[code], codes = true, append(codes, code)
			}
		}
		return codes
	}) {
		for _, code := range codes {
			if rank[code] == 0 {
				rank[code], used = 1, append(used, code)
			}
		}
	}
	slices.SortFunc(used, func(a, b int32) int {
		if a == 0 || b == 0 {
			return cmp.Compare(b, a)
		}
		return cmp.Compare(c.levels[a], c.levels[b])
	})
	for r, code := range used {
		rank[code] = int32(r)
	}
	return ranking{gather(rank, c.codes, 0), len(used)}
}

func rankInts(v []int64) ranking {
	if r, ok := rankOnGrid(v); ok {
		return r
	}
	type entry struct {
		key uint64 // shifted so that null wraps round to the top
		row int32
	}
	entries, spare := make([]entry, len(v)), make([]entry, len(v))
	var differing uint64
	for i, x := range v {
		entries[i] = entry{uint64(x) + math.MaxInt64, int32(i)}
		differing |= entries[i].key ^ entries[0].key
	}
	// A radix sort, over only the digits that differ.
	const digit, mask = 11, 1<<11 - 1
	for shift := bits.TrailingZeros64(differing); shift < bits.Len64(differing); shift += digit {
		var starts [mask + 2]int32
		for _, e := range entries {
			starts[e.key>>shift&mask+1]++
		}
		for d := range mask {
			starts[d+1] += starts[d]
		}
		for _, e := range entries {
			d := e.key >> shift & mask
			spare[starts[d]] = e
			starts[d]++
		}
		entries, spare = spare, entries
	}
	r := ranking{ranks: make([]int32, len(v))}
	for i, e := range entries {
		if i == 0 || e.key != entries[i-1].key {
			r.n++
		}
		r.ranks[e.row] = int32(r.n - 1)
	}
	return r
}

// A divisor divides its own multiples by a multiplication and a rotation
// (Granlund and Montgomery 1994, section 9). Other numbers give more than limit.
type divisor struct {
	inverse, limit uint64
	twos           int
}

func newDivisor(d uint64) divisor {
	twos := bits.TrailingZeros64(d)
	odd := d >> twos
	inverse := odd
	for range 5 { // Newton's method doubles the correct bits
		inverse *= 2 - odd*inverse
	}
	return divisor{inverse, math.MaxUint64 / d, twos}
}

func (d divisor) divide(x uint64) uint64 { return bits.RotateLeft64(x*d.inverse, -d.twos) }

// A grid is the points low, low+step, …, of which there are size.
type grid struct {
	low  int64
	step divisor
	size int
}

// slot numbers the grid's points from 0. A value between points gives more than step.limit.
func (g grid) slot(x int64) uint64 { return g.step.divide(uint64(x) - uint64(g.low)) }

// findGrid finds a grid that holds the values and is not much larger than
// their number. Time stamps and counts nearly always lie on one.
func findGrid(v []int64) (grid, bool) {
	start := slices.IndexFunc(v, func(x int64) bool { return x != null })
	if start < 0 {
		return grid{step: newDivisor(1)}, true
	}
	low, high := v[start], v[start]
	var step uint64
	by := divisor{inverse: 1} // with no step yet, only 0 is a multiple
	last := v[start]
	for _, x := range v[start:] {
		if x == last || x == null {
			continue
		}
		gap := uint64(max(x, last)) - uint64(min(x, last))
		low, high, last = min(low, x), max(high, x), x
		if by.divide(gap) > by.limit {
			for gap != 0 {
				step, gap = gap, step%gap
			}
			by = newDivisor(step)
		}
	}
	steps := by.divide(uint64(high) - uint64(low))
	return grid{low, by, int(steps) + 1}, steps < min(4*uint64(len(v))+1024, maxRows-1)
}

func rankOnGrid(v []int64) (ranking, bool) {
	g, ok := findGrid(v)
	if !ok {
		return ranking{}, false
	}
	slots := bulk.Unset[int32](len(v))
	inStretches(len(v), func(lo, hi int) {
		for i := lo; i < hi; i++ {
			if v[i] == null {
				slots[i] = int32(g.size)
			} else {
				slots[i] = int32(g.slot(v[i]))
			}
		}
	})
	return compact(slots, g.size+1), true
}

// compact renumbers slots below size, in place, so that none is unused.
func compact(slots []int32, size int) ranking {
	rank := make([]int32, size)
	for _, s := range slots {
		rank[s] = 1
	}
	n, moved := int32(0), false
	for s, used := range rank {
		moved = moved || used == 1 && int(n) != s
		rank[s] = n
		n += used
	}
	if moved {
		for i, s := range slots {
			slots[i] = rank[s]
		}
	}
	return ranking{slots, int(n)}
}

// combine ranks by the first key, then the second, and so on. It reuses the first's memory.
func combine(keys []ranking) ranking {
	r := keys[0]
	for _, next := range keys[1:] {
		if size := r.n * next.n; size <= min(4*len(r.ranks)+1024, maxRows) {
			for i, minor := range next.ranks {
				r.ranks[i] = r.ranks[i]*int32(next.n) + minor
			}
			r = compact(r.ranks, size)
			continue
		}
		pairs := make([]int64, len(r.ranks))
		for i, minor := range next.ranks {
			pairs[i] = int64(r.ranks[i])*int64(next.n) + int64(minor)
		}
		r = rankInts(pairs)
	}
	return r
}

// reverse turns the order of c's ranking round, but leaves missing values last.
func (r ranking) reverse(c *column) {
	top := int32(r.n - 1)
	if i := slices.Index(r.ranks, top); i >= 0 && c.missing(i) {
		top--
	}
	for i, rank := range r.ranks {
		if rank <= top {
			r.ranks[i] = top - rank
		}
	}
}

// members lists the rows in order of rank. Those of rank k are rows[starts[k]:starts[k+1]].
func (r ranking) members() (rows, starts []int32) {
	starts = make([]int32, r.n+2)
	for _, rank := range r.ranks {
		starts[rank+2]++
	}
	for k := range r.n {
		starts[k+2] += starts[k+1]
	}
	rows = make([]int32, len(r.ranks))
	for i, rank := range r.ranks {
		rows[starts[rank+1]] = int32(i)
		starts[rank+1]++
	}
	return rows, starts[:r.n+1]
}

// firsts returns the first row of each rank, or -1 for a rank with no rows.
func (r ranking) firsts() []int32 {
	rows := slices.Repeat([]int32{-1}, r.n)
	for i, unseen := 0, r.n; i < len(r.ranks) && unseen > 0; i++ {
		if rank := r.ranks[i]; rows[rank] < 0 {
			rows[rank] = int32(i)
			unseen--
		}
	}
	return rows
}

// repeated returns two rows that share a key, if there are any.
func (r ranking) repeated() (first, second int, found bool) {
	firsts := r.firsts()
	for i, rank := range r.ranks {
		if int(firsts[rank]) != i {
			return int(firsts[rank]), i, true
		}
	}
	return 0, 0, false
}
