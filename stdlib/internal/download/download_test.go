package download

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

const body = "0123456789"

type rig struct {
	Client
	t     *testing.T
	url   string
	calls atomic.Int32
}

// newRig starts a server on loopback. The handler is told which call this is, from 1.
func newRig(t *testing.T, handle func(call int, w http.ResponseWriter, r *http.Request)) *rig {
	r := &rig{t: t, Client: Client{Dir: t.TempDir(), Backoff: time.Millisecond, Stall: time.Minute, Limit: 100}}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) { handle(int(r.calls.Add(1)), w, request) }))
	t.Cleanup(server.Close)
	r.url = server.URL + "/file"
	return r
}

func (r *rig) get(settled time.Time) (text string, err error) {
	_, err = r.Get(r.t.Context(), Request{URL: r.url, Settled: settled, Use: func(content *io.SectionReader) error {
		b, err := io.ReadAll(content)
		if text = string(b); text == "bad" {
			return errors.New("unreadable")
		}
		return err
	}})
	return text, err
}

func (r *rig) expect(settled time.Time, want string, calls int32) {
	r.t.Helper()
	if got, err := r.get(settled); got != want || err != nil || r.calls.Load() != calls {
		r.t.Errorf("got %q, %v after %d calls; want %q after %d", got, err, r.calls.Load(), want, calls)
	}
}

func (r *rig) files(pattern string) []string {
	paths, _ := filepath.Glob(filepath.Join(r.Dir, pattern))
	return paths
}

func send(w http.ResponseWriter, text string) { _, _ = io.WriteString(w, text) }

// inProcess is a server with no network, which lets a test run on a false clock.
type inProcess http.HandlerFunc

func (serve inProcess) RoundTrip(request *http.Request) (*http.Response, error) {
	w := httptest.NewRecorder()
	if serve(w, request); request.Context().Err() != nil {
		return nil, context.Cause(request.Context())
	}
	return w.Result(), nil
}

func TestRetriesWhenTheServerIsBusyOrSilent(t *testing.T) {
	r := newRig(t, nil)
	defer func() { http.DefaultClient.Transport = nil }()
	http.DefaultClient.Transport = inProcess(func(w http.ResponseWriter, request *http.Request) {
		switch r.calls.Add(1) {
		case 1:
			w.WriteHeader(http.StatusTooManyRequests)
		case 2:
			w.Header().Set("Retry-After", time.Now().Add(-time.Hour).UTC().Format(http.TimeFormat))
			w.WriteHeader(http.StatusServiceUnavailable)
		case 3:
			<-request.Context().Done()
		default:
			send(w, body)
		}
	})
	synctest.Test(t, func(t *testing.T) {
		r.t = t
		r.expect(time.Time{}, body, 4)
	})
}

func TestResumesOnlyTheSameVersion(t *testing.T) {
	for tag, want := range map[string]string{`"a"`: "01234FGHIJ", `"b"`: "ABCDEFGHIJ"} {
		newRig(t, func(call int, w http.ResponseWriter, request *http.Request) {
			if call == 1 {
				w.Header().Set("ETag", `"a"`)
				w.Header().Set("Content-Length", "10")
				send(w, body[:5])
				return
			}
			w.Header().Set("ETag", tag) // other letters, to show which bytes came when
			http.ServeContent(w, request, "", time.Time{}, strings.NewReader("ABCDEFGHIJ"))
		}).expect(time.Time{}, want, 2)
	}
}

func TestFailuresLeaveNothingInTheCache(t *testing.T) {
	for _, c := range []struct {
		want   string
		calls  int32
		handle func(http.ResponseWriter)
	}{
		{"500 Internal Server Error, after 6 attempts", 6, func(w http.ResponseWriter) { w.WriteHeader(500) }},
		{`400 Bad Request: "too many days"`, 1, func(w http.ResponseWriter) { http.Error(w, "too many days", 400) }},
		{"wait of 1h0m0s", 1, func(w http.ResponseWriter) { w.Header().Set("Retry-After", "3600"); w.WriteHeader(429) }},
		{"unexpected EOF", 6, func(w http.ResponseWriter) { w.Header().Set("Content-Length", "10"); send(w, "01") }},
		{"over the limit", 1, func(w http.ResponseWriter) { send(w, strings.Repeat(body, 11)) }},
		{"over the limit", 1, func(w http.ResponseWriter) { send(w, strings.Repeat(body, 10_000)) }}, // with no length stated
		{"unreadable", 1, func(w http.ResponseWriter) { send(w, "bad") }},
	} {
		r := newRig(t, func(_ int, w http.ResponseWriter, _ *http.Request) { c.handle(w) })
		_, err := r.get(time.Time{})
		if left := append(r.files("*.*"), r.files("*/*")...); err == nil || !strings.Contains(err.Error(), c.want) || r.calls.Load() != c.calls || left != nil {
			t.Errorf("got %v after %d calls, leaving %v; want %s", err, r.calls.Load(), left, c.want)
		}
	}
}

func TestWhenTheCacheIsUsed(t *testing.T) {
	r := newRig(t, func(_ int, w http.ResponseWriter, _ *http.Request) { send(w, body) })
	overwrite := func(pattern string, content []byte) {
		if err := os.WriteFile(r.files(pattern)[0], content, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	r.expect(time.Time{}, body, 1)
	r.expect(time.Time{}, body, 1)
	overwrite("v1/*.data", []byte("9876543210"))
	r.expect(time.Time{}, body, 2)

	sum, _ := hash(strings.NewReader(body))
	lastWeek := time.Now().AddDate(0, 0, -7)
	old, _ := json.Marshal(Record{r.url, lastWeek, 10, sum})
	overwrite("v1/*.json", old)
	r.expect(lastWeek.Add(-time.Hour), body, 2)
	r.expect(lastWeek.Add(time.Hour), body, 3)
	r.Refresh = true
	r.expect(time.Time{}, body, 4)
}
