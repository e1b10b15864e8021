package main

import (
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gustnb/gust/notebooks"
	"github.com/gustnb/gust/stdlib/source"
)

func expectOutput(t *testing.T, status int, stdout, stderr string, args ...string) {
	t.Helper()
	var out, errs strings.Builder
	if got := execute(args, &out, &errs); got != status || !strings.Contains(out.String(), stdout) || !strings.Contains(errs.String(), stderr) {
		t.Errorf("%q gave status %d, with the output %q and the errors %q", args, got, out.String(), errs.String())
	}
}

func TestReadGivesAdviceAsFlags(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.csv")
	if err := os.WriteFile(path, []byte("day;mw (net)\n01/02/2024;1,5\n02/02/2024;calm\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	expectOutput(t, exitFailed, "", `pass --missing "calm" or --as-text "mw (net)"`, "read", path, "--day-first")
	expectOutput(t, exitFailed, "", "--day-first or --month-first", "read", path, "--missing", "calm")
	expectOutput(t, exitOK, "2024-02-01,1.5\n2024-02-02,\n", "decimal commas", "read", path, "--missing", "calm", "--day-first")
	expectOutput(t, exitOK, "day\n2024-01-02\n", "2 rows", "read", path, "--only", "day", "--as-time", "day=01/02/2006")
	expectOutput(t, exitUsage, "", "unknown time zone", "read", path, "--zone", "Mars")
	expectOutput(t, exitUsage, "", "unknown encoding", "read", path, "--encoding", "runes")
	expectOutput(t, exitUsage, "", "--tidy", "read", path, "--tidy", "--day-first")
	expectOutput(t, exitFailed, "", "none.csv", "read", filepath.Join(t.TempDir(), "none.csv"))
}

func TestFetchThenRead(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path != "/dly1575.csv" {
			http.NotFound(w, r)
			return
		}
		_, _ = io.WriteString(w, "date,wdsp\n01-may-1955,0\n")
	}))
	defer server.Close()
	dir := t.TempDir()
	fetch := func(args ...string) []string {
		return append([]string{"fetch", "--base-url", server.URL, "--cache", filepath.Join(dir, "cache"), "-o", dir}, args...)
	}
	expectOutput(t, exitOK, "dly1575.csv: 1 row", "Met Éireann", fetch("met-eireann")...)
	expectOutput(t, exitOK, "start_utc,speed_ms\n1955-05-01,0.0\n", "knots", "read", "--tidy", filepath.Join(dir, "dly1575.csv"))
	expectOutput(t, exitFailed, "", "404", fetch("ember")...)
	expectOutput(t, exitUsage, "", "--from and --to", fetch("elexon")...)
	expectOutput(t, exitUsage, "", "--station is only for met-eireann", fetch("ember", "--station", "1")...)
	expectOutput(t, exitUsage, "", "caiso", fetch("caiso")...)
}

func TestFetchOffersParametersThatTheNotebooksHave(t *testing.T) {
	for _, input := range notebookInputs {
		if text, err := notebooks.FS.ReadFile(input.paper + ".ipynb"); err == nil && !strings.Contains(string(text), `"`+input.parameter+" := ") {
			t.Errorf("%s.ipynb has no parameter %s; change notebookInputs and docs/data.md to its name", input.paper, input.parameter)
		}
	}
	dir := filepath.Join(t.TempDir(), "my data")
	var out strings.Builder
	err := offerNotebooks(&out, dir, map[string]source.Fetched{"elexon": {Path: filepath.Join(dir, "a.csv"), Sites: filepath.Join(dir, "b.csv")}})
	if _, missing := os.Stat(filepath.Join(dir, "azevedo.ipynb")); err != nil || missing != nil || !strings.Contains(out.String(), "-p dataFile=a.csv -p capacityFile=b.csv") {
		t.Errorf("got %q, %v, %v", out.String(), err, missing)
	}
}
