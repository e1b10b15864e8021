package engine

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

// capture returns what f writes to *stream.
func capture(t testing.TB, stream **os.File, f func()) string {
	t.Helper()
	file, err := os.CreateTemp(t.TempDir(), "")
	if err != nil {
		t.Fatal(err)
	}
	previous := *stream
	*stream = file
	defer func() { *stream = previous }()
	f()
	if err := file.Close(); err != nil {
		t.Fatal(err)
	}
	written, err := os.ReadFile(file.Name())
	if err != nil {
		t.Fatal(err)
	}
	return string(written)
}

// notebookCase is a notebook and what it must give.
type notebookCase struct {
	Name      string
	Cells     []string
	Stdout    string
	Errors    []int
	Interrupt []int
	Values    map[string]string
}

// skipIfShort leaves out what takes gigabytes under the race detector, and has one goroutine.
func skipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("too large for a short run")
	}
}

func (c notebookCase) check(t *testing.T) {
	if c.Name == "infinite_recursion" || c.Name == "deep_recursion_100k" {
		skipIfShort(t)
	}
	e := New()
	stdout := capture(t, &os.Stdout, func() {
		for i, source := range c.Cells {
			ctx, interrupt := context.WithCancel(context.Background())
			defer interrupt()
			if slices.Contains(c.Interrupt, i) {
				time.AfterFunc(300*time.Millisecond, interrupt)
			}
			values, err := e.Run(ctx, Cell{Number: i + 1, Source: source})
			if (err != nil) != slices.Contains(c.Errors, i) {
				t.Errorf("cell %d: the error is %v", i, err)
			}
			if want, ok := c.Values[strconv.Itoa(i)]; ok && show(values) != want {
				t.Errorf("cell %d shows %q, want %q", i, show(values), want)
			}
		}
	})
	if stdout != c.Stdout {
		t.Errorf("printed %q, want %q", stdout, c.Stdout)
	}
}

func show(values []any) string { return strings.TrimSuffix(fmt.Sprintln(values...), "\n") }

func TestCases(t *testing.T) {
	content, err := os.ReadFile("testdata/cases.json")
	if err != nil {
		t.Fatal(err)
	}
	var cases []notebookCase
	if err := json.Unmarshal(content, &cases); err != nil {
		t.Fatal(err)
	}
	for _, c := range cases {
		// These two end the process. The end-to-end tests run every case through the kernel and its worker.
		if c.Name != "concurrent_map_writes" && c.Name != "unlock_unlocked" {
			t.Run(c.Name, c.check)
		}
	}
}
