package frame_test

import (
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/gustnb/gust/stdlib/frame"
)

func TestMain(m *testing.M) {
	if path := os.Getenv(measuredFile); path != "" {
		fmt.Print(peakBytes(func() { must(frame.Read(path)) }))
		return
	}
	_ = flag.Set("rapid.seed", "1") // the command line may still override these
	_ = flag.Set("rapid.nofailfile", "true")
	_ = flag.Set("rapid.shrinktime", "3s")
	os.Exit(m.Run())
}

type failer interface {
	Helper()
	Errorf(format string, args ...any)
}

// contents spells out every name, kind and value.
func contents(f *frame.Frame) (columns [][]string) {
	for _, name := range f.Names() {
		columns = append(columns, append([]string{name, must(f.Kind(name)).String()}, must(f.Strings(name))...))
	}
	return columns
}

func same(t failer, got, want *frame.Frame) {
	t.Helper()
	if diff := cmp.Diff(contents(want), contents(got)); diff != "" {
		t.Errorf("frames differ (-want +got):\n%s", diff)
	}
}

// holds compares a frame with its rows, written with | between them.
func holds(t failer, f *frame.Frame, want string) {
	t.Helper()
	rows := make([]string, f.Len()+1)
	for j, c := range contents(f) {
		for i, cell := range append(c[:1], c[2:]...) {
			rows[i] += strings.Repeat(",", min(j, 1)) + cell
		}
	}
	if got := strings.Join(rows, "|"); got != want {
		t.Errorf("\n got %s\nwant %s", got, want)
	}
}

func errorOf[T any](_ T, err error) error { return err }

func refuses(t failer, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got the error %v; want one with %q", err, part)
		}
	}
}

func table(rows string, options ...frame.Option) *frame.Frame {
	return must(frame.Parse(strings.ReplaceAll(rows, "|", "\n"), options...))
}

func saved(t *testing.T, name string, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func near(a, b float64) bool {
	return a == b || math.IsNaN(a) && math.IsNaN(b) || math.Abs(a-b) <= 1e-10*max(1, math.Abs(b))
}

func lines(n int, line func(i int) string) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintln(&b, line(i))
	}
	return b.String()
}
