package frame_test

import (
	"archive/zip"
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/metrics"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/klauspost/compress/gzip"
	"golang.org/x/text/encoding/unicode"

	"github.com/gustnb/gust/stdlib/frame"
)

const (
	measuredFile = "GUST_MEASURED_FILE" // makes the test binary read a file and print its peak
	rowBytes     = 8 + 4 + 8 + 8        // time, site, mw, price
	sheetRows    = 1<<20 - 1
)

// peakBytes samples how much memory the runtime holds from the system while work runs.
func peakBytes(work func()) uint64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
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

func buffered(w io.Writer, write func(io.Writer)) {
	buffer := bufio.NewWriter(w)
	write(buffer)
	must(0, buffer.Flush())
}

// BenchmarkMemory reads the panel in each format, in a fresh process. Nearly all
// of its outputs differ, which is the hard case for a reader that keeps text.
func BenchmarkMemory(b *testing.B) {
	const header, record = "time,site,mw,price\n", `{"time":%q,"site":%q,"mw":%.6f,"price":%.2f}`
	csv := panelText(header, time.RFC3339, "%s,%s,%.6f,%.2f\n", "")
	for _, format := range []struct {
		name  string
		write func(io.Writer, int)
	}{
		{"CSV", csv},
		{"gzip", func(w io.Writer, rows int) {
			z := gzip.NewWriter(w)
			buffered(z, func(w io.Writer) { csv(w, rows) })
			must(0, z.Close())
		}},
		{"zip", func(w io.Writer, rows int) {
			z := zip.NewWriter(w)
			buffered(must(z.Create("panel.csv")), func(w io.Writer) { csv(w, rows) })
			must(0, z.Close())
		}},
		{"UTF-16", func(w io.Writer, rows int) {
			csv(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Writer(w), rows)
		}},
		{"day-first", panelText(header, "02/01/2006 15:04", "%s,%s,%.6f,%.2f\n", "")},
		{"short-years", panelText(header, "02/01/06 15:04", "%s,%s,%.6f,%.2f\n", "")},
		{"decimal-commas", func(w io.Writer, rows int) { // only the last row shows that the commas are not for thousands
			must(io.WriteString(w, "time;site;mw;price\n"))
			panelRows(rows-1, func(stamp time.Time, site string, mw, price float64) {
				row := fmt.Sprintf("%s;%s;%.3f;%.0f\n", stamp.Format(time.RFC3339), site, 1+9*mw, price)
				must(io.WriteString(w, strings.ReplaceAll(row, ".", ",")))
			})
			must(io.WriteString(w, "2040-01-01T00:00:00Z;T_FARM-0;1,5;50\n"))
		}},
		{"Parquet", func(w io.Writer, rows int) {
			path := filepath.Join(b.TempDir(), "panel.parquet")
			must(0, must(frame.Read(panelFile(b, rows, csv))).Write(path))
			must(w.Write(must(os.ReadFile(path))))
		}},
		{"JSON", panelText(`{"data":[`, time.RFC3339, ","+record, "]}")},
		{"JSON-Lines", panelText("", time.RFC3339, record+"\n", "")},
		{"JSON-by-column", func(w io.Writer, rows int) {
			for j, name := range []string{`{"time"`, `],"site"`, `],"mw"`, `],"price"`} {
				before := name + ":["
				panelRows(rows, func(stamp time.Time, site string, mw, price float64) {
					value := []any{stamp.Format(time.RFC3339), site, mw, price}[j]
					must(fmt.Fprintf(w, "%s"+[]string{"%q", "%q", "%.6f", "%.2f"}[j], before, value))
					before = ","
				})
			}
			must(io.WriteString(w, "]}"))
		}},
		{"xlsx", func(w io.Writer, rows int) {
			writeWorkbook(w, "", func(w io.Writer) {
				must(io.WriteString(w, "<sheetData>"+sheetRow(1, "time", "site", "mw", "price")))
				n := 1
				panelRows(rows, func(stamp time.Time, site string, mw, price float64) {
					n++
					must(io.WriteString(w, sheetRow(n, fmt.Sprintf(`s="1"><v>%v</v>`, float64(stamp.Unix())/86400+25569), site, mw, price)))
				})
				must(io.WriteString(w, "</sheetData>"))
			})
		}},
	} {
		sizes := []int{1_400_000, 14_000_000}
		if format.name == "xlsx" {
			sizes = []int{sheetRows}
		}
		for _, rows := range sizes {
			b.Run(fmt.Sprint(format.name, "/", rows), func(b *testing.B) {
				path, peak := panelFile(b, rows, format.write), 0.0
				for b.Loop() {
					child := exec.Command(must(os.Executable()))
					child.Env, child.Stderr = append(os.Environ(), measuredFile+"="+path), os.Stderr
					peak = max(peak, must(strconv.ParseFloat(string(must(child.Output())), 64)))
				}
				b.ReportMetric(peak/float64(rows*rowBytes), "peak/columns")
			})
		}
	}
}
