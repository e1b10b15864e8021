//go:build cgo && !windows

package engine

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// useOwnCache keeps compiled cells out of the user's cache, and Go's own cache where it is.
func useOwnCache(t *testing.T) (folder string) {
	for _, name := range []string{"GOCACHE", "GOMODCACHE", "GOENV"} {
		t.Setenv(name, strings.TrimSpace(goRun(t, exec.CommandContext(t.Context(), "go", "env", name))))
	}
	// The go command leaves a process behind that writes to this folder, which would upset the removal of a new one.
	if config, err := os.UserConfigDir(); err == nil {
		t.Setenv("XDG_CONFIG_HOME", config)
	}
	t.Setenv("HOME", t.TempDir())
	t.Setenv("XDG_CACHE_HOME", "")
	cache, err := os.UserCacheDir()
	if err != nil {
		t.Fatal(err)
	}
	return filepath.Join(cache, "gust", "native")
}

func runNative(t *testing.T, e *Engine, source string) (warnings string, err error) {
	warnings = capture(t, &os.Stderr, func() { _, err = e.Run(context.Background(), Cell{Number: 9, Source: source, Native: true}) })
	_, warnings, _ = strings.Cut(warnings, "warning: ")
	return warnings, err
}

const nativeCell = `type Range struct{ Low, High float64 }
func (r Range) Width() float64 { return r.High - r.Low }
func scale(xs []float64) Range {
	unused := 1
	for i := range xs { xs[i] = shift(xs[i]) * factor + offset }
	return Range{floats.Min(xs), slices.Max(xs)}
}
func at(xs []float64, i int) float64 {
	return xs[i]
}
func outer(xs []float64) float64 { return at(xs, 5) }
func parse(s string) int { return must(strconv.Atoi(s)) }
func spin(started chan bool) { close(started); for {} }
func recur(n int) { if n > 0 { recur(n - 1); recur(n - 1) } }
func inParallel(f func()) { var wg sync.WaitGroup; wg.Go(func() { f() }); wg.Wait() }
func isCompiled() bool { _, file, _, _ := runtime.Caller(0); return strings.HasSuffix(file, "cell.go") }
type inbox chan any
func first[C ~chan T, T any](c C) T { return<-c }
func relay() string {
	numbers, box, sum := make(chan int), make(inbox, 3), 0
	go func() { defer close(numbers); for i := range 4 { numbers<-i } }()
	for n := range numbers { sum += n }
	_, open := (<-numbers)
	box <- sum; box <- nil; time.Sleep(1)
	select { case box <- <-box: case v, ok := <-make(chan int): return fmt.Sprint(v, ok) }
	select { case <-make(chan int): default: }
	return fmt.Sprint(first(box), <-box, open)
}
func block(started chan bool, how int) {
	var never chan int
	var group sync.WaitGroup
	group.Add(1)
	close(started)
	switch how {
	case 0: time.Sleep(time.Hour)
	case 1: group.Wait()
	case 2: <-never
	case 3: never <- 1
	case 4: for range never {}
	case 5: select {}
	}
}`

func TestNativeCells(t *testing.T) {
	cache, e := useOwnCache(t), New()
	last(e, "const offset = 0.5; factor := 2.0; func shift(x float64) float64 { return x + 1 }; xs := []float64{1, 2}")
	for range 2 {
		if warnings, err := runNative(t, e, nativeCell); err != nil || warnings != "" {
			t.Fatal(warnings, err)
		}
		t.Setenv("PATH", "") // the second time needs no toolchain
	}
	if built, _ := os.ReadDir(cache); len(built) != 1 {
		t.Errorf("the cache holds %v", built)
	}
	for _, c := range []struct{ cells, want string }{
		{"isCompiled()", "true"},
		{"relay()", "<nil> 6 false"},
		{"r := scale(xs); fmt.Sprintf(\"%v %+v %v\", xs, r, r.Width())", "[4.5 6.5] {Low:4.5 High:6.5} 2"},
		{"factor = 1; func shift(x float64) float64 { return -x } | scale(xs).Low", "-6"},
		{"outer(xs)", "Panic: runtime error: index out of range [5] with length 2\nat cell 9, line 9, column 2, in at\n    return xs[i]\n    ^\nat cell 9, line 11, column 1, in outer"},
		{`parse("x")`, "Error: strconv.Atoi: parsing \"x\": invalid syntax\nat cell 9, line 12"},
		{`inParallel(func() { panic("boom") }); "went on"`, "Panic: boom"},
	} {
		if got := last(e, strings.Split(c.cells, " | ")...); !strings.HasPrefix(got, c.want) {
			t.Errorf("%s gives %q, want %q", c.cells, got, c.want)
		}
	}
	for _, source := range []string{"spin(started)", "close(started); recur(200)", "inParallel(func() { spin(started) })"} {
		interruptOnce(t, e, source)
	}
	for how := range 6 {
		interruptOnce(t, e, fmt.Sprintf("block(started, %d)", how))
	}
	warning := capture(t, &os.Stderr, func() { last(e, "func at(xs []float64, i int) float64 { return 0 }") })
	if !strings.Contains(warning, "the earlier function at is still used by outer") {
		t.Errorf("the warning is %q", warning)
	}
}

func TestNativeCellsThatCannotBeCompiled(t *testing.T) {
	useOwnCache(t)
	t.Setenv("PATH", "")
	e := New()
	for _, c := range []struct{ source, warning, problem string }{
		{"func f() int { return 1 }", "because there is no go command on PATH", ""},
		{"func f() int { return 2 }", "", ""},
		{"type T int; func g() any { return T(1) }", "g cannot pass between compiled and interpreted code", ""},
		{"func h() {\n\treturn nosuch\n}", "", "cell 9, line 2"},
		{"func h() { frame.Read(\"\") }", "", "column 12: the functions of a %%native cell can use the standard library and gonum, and not frame"},
		{"func h() { ctx.Err() }", "", "column 12: the functions of a %%native cell cannot use ctx: pass it as an argument"},
	} {
		warning, err := runNative(t, e, c.source)
		if !strings.Contains(warning, c.warning) || (c.warning == "") != (warning == "") || (err == nil) != (c.problem == "") || err != nil && !strings.Contains(err.Error(), c.problem) {
			t.Errorf("%q: warning %q, error %v", c.source, warning, err)
		}
	}
	if got := last(e, "f()"); got != "2" {
		t.Errorf("the interpreted function gives %s", got)
	}
}
