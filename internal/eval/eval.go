// Package eval holds the types that an evaluator of Go cells deals in.
package eval

// A Cell is Go source and its execution count.
type Cell struct {
	Number int
	Source string
}

// An Error is a cell's failure.
type Error struct {
	Name, Message string
	Traceback     []string
}

func (e *Error) Error() string { return e.Message }

// A Completion offers Items for the bytes from Start to End.
type Completion struct {
	Start, End int
	Items      []Item
}

// An Item is a name with its kind and type.
type Item struct{ Text, Kind, Signature string }
