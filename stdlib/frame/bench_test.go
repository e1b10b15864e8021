package frame_test

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"testing"
	"time"

	"github.com/gustnb/gust/stdlib/frame"
)

const (
	benchSites = 60
	rowBytes   = 8 + 4 + 8 + 8 // time, site, mw, price
)

// panelFile writes a synthetic long panel of half hours, a row for each time and site.
func panelFile(b *testing.B, rows int) string {
	path := filepath.Join(b.TempDir(), "panel.csv")
	file := must(os.Create(path))
	w, random := bufio.NewWriter(file), rand.New(rand.NewPCG(1, 2))
	must(w.WriteString("time,site,mw,price\n"))
	for i, stamp := range stampsFrom("2010-01-01", 30*time.Minute, rows/benchSites+1) {
		text, price := stamp.Format(time.RFC3339), 50+30*random.NormFloat64()
		for site := range min(benchSites, rows-i*benchSites) {
			must(fmt.Fprintf(w, "%s,T_FARM-%d,%.3f,%.2f\n", text, site, 100*random.Float64(), price))
		}
	}
	must(0, w.Flush())
	must(0, file.Close())
	return path
}

// peakBytes samples how much memory the runtime holds from the system while work runs.
func peakBytes(work func()) uint64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	debug.FreeOSMemory()
	done := make(chan struct{})
	go func() { work(); close(done) }()
	for peak, finished := uint64(0), false; ; {
		metrics.Read(samples)
		if peak = max(peak, samples[0].Value.Uint64()-samples[1].Value.Uint64()); finished {
			return peak
		}
		select {
		case <-done:
			finished = true
		case <-time.After(time.Millisecond):
		}
	}
}

func BenchmarkPanel(b *testing.B) {
	for _, rows := range []int{1_400_000, 14_000_000} {
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			path := panelFile(b, rows)
			b.Run("read", func(b *testing.B) {
				peak := peakBytes(func() { must(frame.Read(path)) })
				for b.Loop() {
					must(frame.Read(path))
					b.StopTimer()
					runtime.GC()
					b.StartTimer()
				}
				b.ReportMetric(float64(peak)/float64(rows*rowBytes), "peak/columns")
			})
			f := must(frame.Read(path))
			prices := must(f.GroupBy("time").Mean("price"))
			run := func(name string, work func() (*frame.Frame, error)) {
				b.Run(name, func(b *testing.B) {
					for b.Loop() {
						must(work())
					}
				})
			}
			run("group", func() (*frame.Frame, error) { return f.GroupBy("site").Mean("mw") })
			run("resample", func() (*frame.Frame, error) { return f.Resample("time", "day", "site").Mean("mw") })
			run("join", func() (*frame.Frame, error) { return f.Join(prices, "time") })
			run("pivot", func() (*frame.Frame, error) { return f.Pivot("time", "site", "mw") })
		})
	}
}
