package datafile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func TestReplaceIsWholeOrNothingAndReadsAreWatched(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "f")
	write := func(text string, failure error) error {
		return Replace(path, func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return errors.Join(err, failure)
		})
	}
	if first, second := write("abc", nil), write("xy", io.ErrShortWrite); first != nil || !errors.Is(second, io.ErrShortWrite) {
		t.Fatal(first, second)
	}
	if entries, _ := os.ReadDir(filepath.Dir(path)); len(entries) != 1 {
		t.Errorf("the folder holds %v", entries)
	}
	var got string
	defer Watch(func(_ string, _ int64, sum string) { got = sum })()
	f, err := Open(path)
	if err != nil {
		t.Fatal(err)
	}
	if err := f.Close(); err != nil || got != "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad" { // of "abc", from FIPS 180
		t.Errorf("got %s, %v", got, err)
	}
}
