package source_test

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/gustnb/gust/stdlib/frame"
	"github.com/gustnb/gust/stdlib/source"
)

// A publisher stands in for the real ones, on loopback. Like Elexon it includes
// both ends of a range, and refuses more than a week of prices.
type publisher struct {
	sync.Mutex
	requests  []string
	firstOnly bool                                // heeds only the first unit of a list
	intercept func(int, http.ResponseWriter) bool // may answer the nth request instead
}

type record = map[string]any

// level is the made-up value of every series in the half hour from t.
func level(t time.Time) float64 { return float64(t.Unix()/1800%1000 + 1) }

func (p *publisher) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	p.Lock()
	defer p.Unlock()
	if p.requests = append(p.requests, r.URL.String()); p.intercept != nil && p.intercept(len(p.requests), w) {
		return
	}
	from, _ := time.Parse("2006-01-02T15:04Z", r.FormValue("from"))
	to, _ := time.Parse("2006-01-02T15:04Z", r.FormValue("to"))
	units := r.URL.Query()["bmUnit"]
	if p.firstOnly && len(units) > 1 {
		units = units[:1]
	}
	records, london := []record{}, must(time.LoadLocation("Europe/London"))
	each := func(fields func(start time.Time) record) {
		for t := to; !t.Before(from.Add(-30 * time.Minute)); t = t.Add(-30 * time.Minute) {
			year, month, day := t.In(london).Date()
			midnight, row := time.Date(year, month, day, 0, 0, 0, 0, london), fields(t)
			row["settlementDate"], row["settlementPeriod"] = midnight.Format(time.DateOnly), int(t.Sub(midnight).Minutes())/30+1
			records = append(records, row)
		}
	}
	var reply any = &records
	switch r.URL.Path {
	case "/reference/bmunits/all":
		for _, u := range [][3]any{{"T_A-1", "A-1", "WIND"}, {"T_B-1", "B-1", "WIND"}, {"T_IDLE-1", "IDLE-1", "WIND"}, {"T_GAS-1", "GAS-1", "CCGT"}, {nil, "X-1", "WIND"}} {
			records = append(records, record{"elexonBmUnit": u[0], "nationalGridBmUnit": u[1], "fuelType": u[2], "bmUnitName": "Made up", "generationCapacity": "2000.000"})
		}
	case "/balancing/pricing/market-index":
		if to.Sub(from) >= 7*24*time.Hour {
			http.Error(w, "must not exceed 7 days", http.StatusBadRequest)
			return
		}
		each(func(t time.Time) record {
			return record{"startTime": t, "dataProvider": "APXMIDP", "price": level(t), "volume": t.Hour()}
		})
		each(func(t time.Time) record {
			return record{"startTime": t, "dataProvider": "N2EXMIDP", "price": 1, "volume": 1}
		})
		reply = record{"metadata": record{"datasets": []string{"MID"}}, "data": records}
	case "/datasets/B1610/stream", "/datasets/PN/stream":
		for _, unit := range slices.DeleteFunc(units, func(u string) bool { return u != "T_A-1" && u != "T_B-1" }) {
			each(func(t time.Time) record {
				end := t.Add(30 * time.Minute)
				if strings.Contains(r.URL.Path, "PN") {
					return record{"dataset": "PN", "bmUnit": unit, "timeFrom": t, "timeTo": end, "levelFrom": 0, "levelTo": 2 * level(t)}
				}
				return record{"bmUnit": unit, "halfHourEndTime": end.Format("2006-01-02T15:04:05"), "settlementRunType": "SF", "quantity": level(t) / 2}
			})
		}
	case "/dly1575.csv":
		_, _ = io.WriteString(w, dailyWind)
		return
	case "/european_wholesale_electricity_price_data_monthly.csv":
		_, _ = io.WriteString(w, emberPrices)
		return
	default:
		http.NotFound(w, r)
		return
	}
	_ = json.NewEncoder(w).Encode(reply)
}

func fetcher(t *testing.T, p *publisher) source.Fetcher {
	server := httptest.NewServer(p)
	t.Cleanup(server.Close)
	return source.Fetcher{Dir: t.TempDir(), Cache: t.TempDir(), BaseURL: server.URL}
}

// Twelve days over three weeks, with a clock change.
var autumn = source.ElexonQuery{From: "2023-10-21", To: "2023-11-01"}

func checkPanel(t *testing.T, got source.Fetched) {
	t.Helper()
	f := must(frame.Read(got.Path))
	if names := f.Names(); f.Len() != 12*48 || !slices.Equal(names, []string{"time", "price", "T_A-1", "T_B-1"}) {
		t.Fatalf("got %d rows of %q", f.Len(), names)
	}
	var levels []float64
	for _, stamp := range must(f.Times("time")) {
		levels = append(levels, level(stamp))
	}
	right := must(f.Where("`T_A-1` == ? and `T_B-1` == `T_A-1` and ifelse(hour(time) == 0, missing(price), price == `T_A-1`)", levels))
	if right.Len() != f.Len() {
		t.Errorf("only %d of %d rows are right", right.Len(), f.Len())
	}
	holds(t, must(must(frame.Read(got.Sites)).Select("site", "capacity_mw")), "site,capacity_mw|T_A-1,2000.0|T_B-1,2000.0")
}

func TestFetchElexon(t *testing.T) {
	p := &publisher{}
	f := fetcher(t, p)
	got := must(f.Elexon(t.Context(), autumn))
	checkPanel(t, got)
	if notes := strings.Join(got.Data.Notes(), "\n"); !strings.Contains(notes, "T_IDLE-1") || len(p.requests) != 7 || got.Requests.Len() != 7 {
		t.Errorf("got the requests %q and the notes %s", p.requests, notes)
	}
	if checkPanel(t, must(f.Elexon(t.Context(), autumn))); len(p.requests) != 7 {
		t.Error("the second fetch did not use the cache")
	}
	notified := autumn
	notified.Dataset, notified.Units = "pn", []string{"b-1", "T_A-1"}
	checkPanel(t, must(f.Elexon(t.Context(), notified)))
	checkPanel(t, must(fetcher(t, &publisher{firstOnly: true}).Elexon(t.Context(), autumn)))
}

func TestAStoppedFetchGoesOn(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	p := &publisher{intercept: func(n int, w http.ResponseWriter) bool {
		switch n {
		case 2:
			w.Header().Set("Retry-After", "0")
			w.WriteHeader(http.StatusTooManyRequests)
		case 5:
			stop()
			panic(http.ErrAbortHandler) // a reply could overtake the stop
		case 6:
			_, _ = io.WriteString(w, "<html>Down for repairs</html>")
		default:
			return false
		}
		return true
	}}
	f := fetcher(t, p)
	if _, err := f.Elexon(ctx, autumn); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	refuses(t, errorOf(f.Elexon(t.Context(), autumn)), "not JSON")
	if left := must(os.ReadDir(f.Dir)); len(left) > 0 {
		t.Errorf("the failed fetches left %v", left)
	}
	if checkPanel(t, must(f.Elexon(t.Context(), autumn))); len(p.requests) != 7+3 {
		t.Errorf("got the requests %q", p.requests)
	}
}

func TestFetchWholeFiles(t *testing.T) {
	f := fetcher(t, &publisher{})
	for content, got := range map[string]source.Fetched{dailyWind: must(f.MetEireann(t.Context(), 1575, "daily")), emberPrices: must(f.Ember(t.Context(), "monthly"))} {
		requests := must(frame.Read(strings.TrimSuffix(got.Path, ".csv")+"_requests.csv", frame.AsText("sha256")))
		holds(t, must(requests.Select("url", "sha256")), fmt.Sprintf("url,sha256|%s/%s,%x", f.BaseURL, filepath.Base(got.Path), sha256.Sum256([]byte(content))))
		if string(must(os.ReadFile(got.Path))) != content || got.Data.Len() != 1 || must(requests.Times("fetched_utc"))[0].IsZero() {
			t.Errorf("got %v", got)
		}
	}
}

func TestFetchRefusals(t *testing.T) {
	f, ctx := fetcher(t, &publisher{}), t.Context()
	refuses(t, errorOf(f.MetEireann(ctx, 9, "daily")), "404")
	refuses(t, errorOf(f.Ember(ctx, "weekly")), "hourly, daily or monthly")
	refuses(t, errorOf(f.Elexon(ctx, source.ElexonQuery{From: "2023-02-01", To: "2023-01-01"})), "in order")
	refuses(t, errorOf(f.Elexon(ctx, source.ElexonQuery{From: "2023-01-01", To: "2023-01-01", Units: []string{"TYPO&x=1"}})), "no output")
	f.BaseURL = strings.Replace(f.BaseURL, "//", "//user:word@", 1)
	refuses(t, errorOf(f.Ember(ctx, "monthly")), "no password")
}
