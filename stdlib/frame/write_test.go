package frame_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"

	"github.com/gustnb/gust/stdlib/frame"
)

// anyFrame draws a frame, and lists its text columns.
func anyFrame(t *rapid.T, zone string, least int) (f *frame.Frame, text []string) {
	n := rapid.IntRange(least, 8).Draw(t, "rows")
	tricky := []string{"", "NA", "007", "1.5", "true", "=1+1", "'=1", "-", " a ", "a,b", "\"", "a\r\nb", "Total", "# x", "Source: y", "2024-01-01", "_x0041_", "_x005F_x0041\x01", "MW", "\x01"}
	var columns []frame.Column
	for j, kind := range rapid.SliceOfN(rapid.IntRange(0, 4), 1, 4).Draw(t, "kinds") {
		name := rapid.SampledFrom([]string{"x", "Wind, m/s ", "a;b", "=é", "\"q\""}).Draw(t, "name") + fmt.Sprint("c", j)
		var values any
		switch kind {
		case 0:
			values = rapid.SliceOfN(rapid.OneOf(rapid.Float64(), rapid.SampledFrom([]float64{math.NaN(), math.Inf(-1), 1, 1.234, 1e15, 1e22})), n, n).Draw(t, "floats")
		case 1:
			values = rapid.SliceOfN(rapid.Int64(), n, n).Draw(t, "ints")
		case 2:
			values = rapid.SliceOfN(rapid.Bool(), n, n).Draw(t, "bools")
		case 3:
			values, text = rapid.SliceOfN(rapid.OneOf(rapid.String(), rapid.SampledFrom(tricky)), n, n).Draw(t, "text"), append(text, name)
		default:
			unit := rapid.SampledFrom([]int64{1, 1e6, 86400e9}).Draw(t, "unit")
			stamps := make([]time.Time, n)
			for i := range stamps {
				stamps[i] = time.Unix(0, rapid.Int64Range(-4e18/unit, 9e18/unit).Draw(t, "stamp")*unit).In(must(time.LoadLocation(zone)))
			}
			values = stamps
		}
		columns = append(columns, frame.Col(name, values))
	}
	f = must(frame.New(columns...))
	if n > 0 && rapid.Bool().Draw(t, "a missing row") {
		f = must(must(frame.Concat(f, table("spare|1"))).Drop("spare"))
	}
	return f, text
}

func TestParquetAndXLSXLoseNothing(t *testing.T) {
	for _, name := range []string{"f.parquet", "f.xlsx"} {
		path := filepath.Join(t.TempDir(), name)
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			want, _ := anyFrame(t, rapid.SampledFrom(zones[:3]).Draw(t, "zone"), 0)
			must(0, want.WithCaption("synthetic <data>").Write(path))
			got := must(frame.Read(path))
			same(t, got, want)
			if same(t, got.Info(), want.Info()); got.Caption() != "synthetic <data>" {
				t.Errorf("got the caption %q", got.Caption())
			}
		}))
	}
}

func TestSeparatedTextLosesNoValue(t *testing.T) {
	for _, name := range []string{"f.csv", "f.tsv.gz"} {
		path := filepath.Join(t.TempDir(), name)
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			want, text := anyFrame(t, "UTC", 1)
			must(0, want.Write(path))
			var options []frame.Option
			if text != nil {
				options = append(options, frame.AsText(text...))
			}
			got := must(frame.Read(path, options...))
			for _, name := range want.Names() { // a column with no values shows no kind
				if must(want.DropMissing(name)).Len() == 0 && must(got.DropMissing(name)).Len() == 0 {
					got, want = must(got.Drop(name)), must(want.Drop(name))
				}
			}
			same(t, got, want)
		}))
	}
}

func TestLongParquetFile(t *testing.T) {
	const n = 1<<20 + 5 // two row groups
	path := filepath.Join(t.TempDir(), "f.parquet")
	must(0, must(must(frame.New(frame.Col("i", counting(n)))).Eval("s = ifelse(i % 2 == 0, 'even', 'odd')")).Write(path))
	holds(t, must(must(frame.Read(path)).GroupBy("s").Agg(frame.Size(), frame.Last("i"))), "s,rows,i_last|even,524291,1048580|odd,524290,1048579")
}

func TestFormulasStayText(t *testing.T) {
	f := must(frame.New(frame.Col("=name", []string{"=1+1", "@SUM(A1)", "-2+3*A1", "-"})))
	var text strings.Builder
	if must(0, f.WriteCSV(&text)); text.String() != "'=name\n'=1+1\n'@SUM(A1)\n'-2+3*A1\n-\n" {
		t.Errorf("got %q", text.String())
	}
	path := filepath.Join(t.TempDir(), "f.xlsx")
	must(0, f.Write(path))
	book := must(excelize.OpenFile(path))
	if must(book.GetCellFormula("data", "A2")) != "" || must(book.GetCellValue("data", "A2")) != "=1+1" || must(book.GetCellType("data", "A2")) != excelize.CellTypeSharedString {
		t.Error("the cell is not plain text")
	}
}

func TestAFailedWriteLeavesTheOldFile(t *testing.T) {
	path := saved(t, "f.xlsx", []byte("old"))
	refuses(t, must(frame.New(frame.Col("s", []string{strings.Repeat("x", 40_000)}))).Write(path), "over 32767 characters")
	refuses(t, sampleFrame().Write(path+".doc"), ".parquet")
	if string(must(os.ReadFile(path))) != "old" || len(must(os.ReadDir(filepath.Dir(path)))) != 1 {
		t.Error("the folder has changed")
	}
}

// polars 2.2 wrote the file, with the zone and the duration's unit only in Arrow's schema.
func TestZonesInParquetFromPolars(t *testing.T) {
	f := must(frame.Read("testdata/polars.parquet"))
	holds(t, f, "t,lasts|2024-07-01T00:00:00+01:00,90000000")
	notes(t, f, "microseconds")
}

// pandas 3.1 wrote the file: an index of years, which it stores as a range, with monthly periods and 16-bit floats.
func TestIndexAndPeriodsInParquetFromPandas(t *testing.T) {
	holds(t, must(frame.Read("testdata/pandas.parquet", frame.Only("year", "month"))), "year,month|2020,1969-12-01T00:00:00Z|2025,2024-02-01T00:00:00Z")
	refuses(t, errorOf(frame.Read("testdata/pandas.parquet")), `"half"`, "16-bit")
}

func TestRowsAddedToOurWorkbook(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f.xlsx")
	must(0, table("t,id,x|2024-07-01,1,1|2024-07-02,2,2", frame.AsText("id"), frame.Zone("Europe/London")).Write(path))
	want, book := must(frame.Read(path)), must(excelize.OpenFile(path))
	must(0, book.SetSheetRow("data", "A4", &[]any{"Total", nil, 3}))
	must(0, book.InsertRows("data", 3, 1))
	same(t, must(frame.ReadFrom(must(book.WriteToBuffer()))), want)
}
