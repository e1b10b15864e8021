package spelling

import "strings"

// Form is all about a cell's spelling that bears on how its column is read.
// One cell of each form settles a column as well as all of its cells do.
type Form struct {
	traits uint64
	unit   string
}

// FormOf returns the form of a trimmed cell, and whether it is a number or a stamp at all.
func FormOf(cell []byte) (f Form, isValue bool) {
	mark := func(traits ...bool) {
		for _, trait := range traits {
			if f.traits <<= 1; trait {
				f.traits++
			}
		}
	}
	bare, unit := CutUnit(string(cell))
	for _, decimal := range [...]byte{'.', ','} {
		n, ok := ParseNumber([]byte(bare), decimal)
		mark(ok, n.Whole, n.Code, n.Marked, n.Float == 0, strings.IndexByte(bare, decimal) >= 0)
		isValue = isValue || ok
	}
	if f.unit = unit; isValue {
		return f, true
	}
	mark(strings.Contains(bare[:min(len(bare), 3)], "-"))
	var nanos [3]int64
	for order := range nanos {
		s, ok := ParseStamp(cell, Order(order))
		if !ok {
			s = Stamp{}
		}
		mark(ok, s.Zoned, s.Ordered, s.ShortYear, s.Dotted)
		nanos[order], isValue = s.Nanos, isValue || ok
	}
	mark(nanos[0] == nanos[1], nanos[0] == nanos[2], nanos[1] == nanos[2])
	f.unit = "date" // apart from any number
	return f, isValue
}
