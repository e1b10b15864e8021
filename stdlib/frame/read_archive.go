package frame

import (
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
)

// An unpacker opens archives, within a limit.
type unpacker struct {
	*settings
	limit int64
}

func (u *unpacker) tooLarge() error {
	return fmt.Errorf("it unpacks to more than the limit of %d bytes; if you trust it, pass frame.MaxUnpacked(bytes)", u.limit)
}

type limitedReader struct {
	io.Reader
	u    *unpacker
	read int64
}

func (l *limitedReader) Read(b []byte) (int, error) {
	n, err := l.Reader.Read(b)
	if l.read += int64(n); l.read > l.u.limit {
		return n, l.u.tooLarge()
	}
	return n, err
}

func (u *unpacker) gunzip(open opener) opener {
	return func() (io.Reader, error) {
		packed, err := open()
		if err != nil {
			return nil, err
		}
		plain, err := gzip.NewReader(packed)
		if err != nil {
			return nil, fmt.Errorf("the gzip header is damaged: %w", err)
		}
		return &limitedReader{Reader: plain, u: u}, nil
	}
}
