// Package realdata lets tests find the publishers' files, which are not in the repository.
package realdata

import (
	"os"
	"path/filepath"
	"testing"
)

// Path returns a file under $GUST_TESTDATA. It skips the test if that is not
// set, and fails it if the file is missing.
func Path(t testing.TB, name string) string {
	t.Helper()
	root := os.Getenv("GUST_TESTDATA")
	if root == "" {
		t.Skip("GUST_TESTDATA is not set, so there is no real data to test on")
	}
	path := filepath.Join(root, filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		t.Fatal(err)
	}
	return path
}
