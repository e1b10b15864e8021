package delimited

import (
	"errors"
	"fmt"
	"io"
	"slices"
)

const (
	blockSize = 512 << 10
	holdBack  = 16 << 10 // so that a footer lies wholly in the last block
	maxRecord = 16 << 20
)

// Blocks cuts a stream into runs of whole records, which threads can parse apart.
type Blocks struct {
	r         io.Reader
	separator byte
	carried   []byte
	done      bool
}

// NewBlocks returns the blocks of r.
func NewBlocks(r io.Reader, separator byte) *Blocks { return &Blocks{r: r, separator: separator} }

// ErrLongRecord is returned for a record over the limit.
var ErrLongRecord = fmt.Errorf("a row is over the limit of %d MiB; a quotation mark may never be closed", maxRecord>>20)

// Next returns the next block, reusing buffer's memory, and whether it is the last.
// After the last, or after an error, it returns io.EOF.
func (b *Blocks) Next(buffer []byte) (block []byte, last bool, err error) {
	if b.done {
		return nil, false, io.EOF
	}
	b.done = true
	block = append(buffer[:0], b.carried...)
	for size := len(block) + blockSize; ; size *= 2 {
		if block, last, err = Fill(b.r, block, size); last || err != nil {
			return block, last, err
		}
		if end := lastBoundary(block[:len(block)-holdBack], b.separator); end > 0 {
			b.carried, b.done = append(b.carried[:0], block[end:]...), false
			return block[:end], false, nil
		}
		if size > maxRecord {
			return nil, false, ErrLongRecord
		}
	}
}

// Fill reads until b has size bytes or r ends. Unlike io.ReadFull, it tells a
// stream that ends from an archive that is cut short.
func Fill(r io.Reader, b []byte, size int) (_ []byte, ended bool, err error) {
	for len(b) < size && err == nil {
		if len(b) < 4096 { // a small file needs no large buffer
			b = slices.Grow(b, 4096-len(b))
		} else {
			b = slices.Grow(b, size-len(b))
		}
		var n int
		n, err = r.Read(b[len(b):min(size, cap(b))])
		b = b[:len(b)+n]
	}
	switch {
	case errors.Is(err, io.EOF):
		return b, true, nil
	case errors.Is(err, io.ErrUnexpectedEOF):
		return b, false, errors.New("the file is cut short")
	}
	return b, false, err
}
