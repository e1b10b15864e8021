package frame_test

import (
	"bufio"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/gustnb/gust/stdlib/frame"
)

const benchSites = 60

// panelRows gives a synthetic long panel of half hours, a row for each time and site.
func panelRows(rows int, row func(stamp time.Time, site string, mw, price float64)) {
	random := rand.New(rand.NewPCG(1, 2))
	for i, stamp := range stampsFrom("2010-01-01", 30*time.Minute, rows/benchSites+1) {
		price := 50 + 30*random.NormFloat64()
		for site := range min(benchSites, rows-i*benchSites) {
			row(stamp, fmt.Sprint("T_FARM-", site), 100*random.Float64(), price)
		}
	}
}

func panelFile(b *testing.B, rows int, write func(w io.Writer, rows int)) string {
	path := filepath.Join(b.TempDir(), "panel")
	file := must(os.Create(path))
	w := bufio.NewWriter(file)
	write(w, rows)
	must(0, w.Flush())
	must(0, file.Close())
	return path
}

// panelText writes the panel with a format for a stamp, a site and two numbers.
func panelText(head, layout, row, tail string) func(io.Writer, int) {
	return func(w io.Writer, rows int) {
		format := head + strings.TrimPrefix(row, ",")
		panelRows(rows, func(stamp time.Time, site string, mw, price float64) {
			must(fmt.Fprintf(w, format, stamp.Format(layout), site, mw, price))
			format = row
		})
		must(io.WriteString(w, tail))
	}
}

func BenchmarkPanel(b *testing.B) {
	for _, rows := range []int{1_400_000, 14_000_000} {
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			path := panelFile(b, rows, panelText("time,site,mw,price\n", time.RFC3339, "%s,%s,%.3f,%.2f\n", ""))
			b.Run("read", func(b *testing.B) {
				for b.Loop() {
					must(frame.Read(path))
					b.StopTimer()
					runtime.GC()
					b.StartTimer()
				}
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
