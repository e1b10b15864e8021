package frame_test

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/gustnb/gust/stdlib/frame"
)

const sample = "time,site,price\n2024-01-02 00:00,Café,1234.5\n2024-01-13 13:30,Clyde,\n2024-02-01 23:00,Café,-0.25\n"

func sampleFrame() *frame.Frame {
	at := func(month time.Month, day, hour, minute int) time.Time {
		return time.Date(2024, month, day, hour, minute, 0, 0, time.UTC)
	}
	return must(frame.New(frame.Col("time", []time.Time{at(1, 2, 0, 0), at(1, 13, 13, 30), at(2, 1, 23, 0)}),
		frame.Col("site", []string{"Café", "Clyde", "Café"}), frame.Col("price", []float64{1234.5, math.NaN(), -0.25})))
}

func gzipped(text string) string {
	var b bytes.Buffer
	z := gzip.NewWriter(&b)
	must(z.Write([]byte(text)))
	must(0, z.Close())
	return b.String()
}

func zipped(namesAndTexts ...string) string {
	var b bytes.Buffer
	z := zip.NewWriter(&b)
	for pair := range slices.Chunk(namesAndTexts, 2) {
		must(must(z.Create(pair[0])).Write([]byte(pair[1])))
	}
	must(0, z.Close())
	return b.String()
}

func workbook(sheets map[string][][]any) string {
	book := excelize.NewFile()
	for name, rows := range sheets {
		must(book.NewSheet(name))
		for i, row := range rows {
			must(0, book.SetSheetRow(name, fmt.Sprint("B", i+1), &row))
		}
	}
	return must(book.WriteToBuffer()).String()
}

func sampleVariants() map[string]string {
	with := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(sample) }
	dates := func(a, b, c string) string {
		return with("2024-01-02 00:00", a, "2024-01-13 13:30", b, "2024-02-01 23:00", c)
	}
	stamps := must(sampleFrame().Times("time"))
	records := []string{
		`{"time": "2024-01-02T00:00:00Z", "site": "Caf\u00e9", "price": 1234.5}`,
		`{"site":"Clyde","time":"2024-01-13T14:30:00+01:00","price":NaN}`,
		`{"time":"2024-02-01T23:00:00Z","site":"Café","price":"-0.25"}`,
	}
	return map[string]string{
		"plain":             sample,
		"byte-order mark":   "\ufeff" + sample,
		"UTF-16":            must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(with(",", "\t", "\n", "\r\n"))),
		"UTF-16, unmarked":  must(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(sample)),
		"Windows-1252":      must(charmap.Windows1252.NewEncoder().String(sample)),
		"CR":                with("\n", "\r"),
		"no last line end":  strings.TrimSpace(sample),
		"bars":              with(",", "|"),
		"padding":           with(",", " ,  "),
		"last separator":    with("\n", ",\n"),
		"all quoted":        `"` + strings.TrimSuffix(with(",", `","`, "\n", "\"\n\""), `"`),
		"decimal commas":    with(",", ";", "1234.5", "1.234,5", ".", ","),
		"sep line":          "sep=;\n" + with(",", ";"),
		"thousands":         with("1234.5", `"1,234.5"`, "-0.25", "(0.25)"),
		"thin spaces":       with("1234.5", "1\u202f234.5", "-0.25", "−0.25"),
		"currency":          with("1234.5", "£1234.5", "-0.25", "-£0.25"),
		"exponents":         with("1234.5", "+1.2345E+03", "-0.25", "-.25"),
		"missing":           with("Clyde,", "Clyde,#N/A"),
		"title":             "Prices, by site\n\"Draft\" copy\n\n" + sample,
		"padded title":      "Prices,,\nExported:,2024-03-01,\n,,\n" + sample,
		"comments":          "# a, b, c\n# d\n" + sample,
		"units":             with("price\n", "price\n,,EUR/MWh\n"),
		"blank rows":        with("Clyde,\n", "Clyde,\n\n,,\n  \n") + "\n\n",
		"footer":            sample + "Total,,1234.25\n\nSource: the grid, 2024\n",
		"day first":         dates("02/01/2024 00:00", "13/01/2024 13:30", "01/02/2024 23:00"),
		"month first":       dates("1/2/24 12:00 AM", "1/13/24 1:30 PM", "2/1/24 11:00 PM"),
		"dotted":            dates("02.01.2024", "13.01.2024 13:30", "01.02.2024 23:00:00"),
		"named months":      dates("01-jan-2024 24:00", `"Sat, 13th January 2024 13:30"`, `"Feb 1, 2024 23:00"`),
		"offsets":           dates("20240102T000000Z", "2024-01-13 14:30:00 CET", "2024/02/01 18:00:00.000-0500"),
		"gzip":              gzipped(sample),
		"zip":               zipped("readme.txt", "hello", "__MACOSX/a.csv", "", "data/a.csv", sample),
		"JSON":              "[" + strings.Join(records, ",\n") + "]",
		"JSON envelope":     `{"meta": {"n": [3]}, "data": [` + strings.Join(records, ",") + "]}",
		"JSON Lines":        gzipped(strings.Join(records, "\r\n")),
		"JSON by column":    `{"time": ["2024-01-02", "2024-01-13 13:30", "2024-02-01 23:00"], "site": ["Café", "Clyde", "Café"], "price": [1234.5, null, -0.25]}`,
		"xlsx with a title": workbook(map[string][][]any{"Read me": {{"Prices by site"}}, "s": {{"Two\nlines"}, {}, {"time", "site", "price"}, {stamps[0], "Café", 1234.5}, {stamps[1], "Clyde"}, {stamps[2], "Café", "-0.25"}, {}, {"Source: us"}}}),
	}
}

func TestOneTableSavedInManyWays(t *testing.T) {
	for name, content := range sampleVariants() {
		t.Run(name, func(t *testing.T) {
			f, err := frame.Read(saved(t, "file", []byte(content)))
			if err != nil {
				t.Fatal(err)
			}
			same(t, f, sampleFrame())
		})
	}
}

func TestWhatAFileDoesNotSettleAnOptionDoes(t *testing.T) {
	for _, c := range []struct {
		text   string
		error  []string
		option frame.Option
		want   string
	}{
		{"d\n01/02/2024\n03/04/2024", []string{`"d"`, "DayFirst()"}, frame.MonthFirst(), "d|2024-01-02T00:00:00Z|2024-03-04T00:00:00Z"},
		{"d\n24-01-13", []string{`"d"`, "AsTime"}, frame.AsTime("d", "06-01-02"), "d|2024-01-13T00:00:00Z"},
		{"d\n13/01/2024\n14/01/2024\n01/15/2024", []string{"line 4", "day first"}, frame.AsText(), "d|13/01/2024|14/01/2024|01/15/2024"},
		{"d\n2024-02-28\n2024-02-30", []string{"line 3", "not a date"}, frame.Missing("2024-02-30"), "d|2024-02-28T00:00:00Z|"},
		{"d\n2024-07-01T00:00Z\n2024-07-01 03:00", []string{"line 3", "Zone"}, frame.Zone("UTC+2"), "d|2024-07-01T02:00:00+02:00|2024-07-01T03:00:00+02:00"},
		{"k,x\na,\"1,234\"\nb,5", []string{`"x"`, "DecimalComma()"}, frame.DecimalComma(), "k,x|a,1.234|b,5"},
		{"k;x\na;1.234", []string{`"x"`, "DecimalPoint()"}, frame.DecimalPoint(), "k,x|a,1.234"},
		{"k;x\na;1.5\nb;2.5\nc;3,5", []string{"line 4", "decimal point"}, frame.Only("k"), "k|a|b|c"},
		{"k,x\n\"a\nb\",1\n\nc,calm\nd,2", []string{"line 5", `"x"`, `"calm"`, "Missing"}, frame.Missing("calm"), "k,x|a\nb,1|c,|d,2"},
		{"k,x\na,oops\nb,1\nc,2", []string{"line 2", `"oops"`}, frame.AsText("x"), "k,x|a,oops|b,1|c,2"},
		{"a,b,c\n1,2,3\n4,5,6\n7,8", []string{"line 4", "ShortRows"}, frame.ShortRows(), "a,b,c|1,2,3|4,5,6|7,8,"},
		{"Details,Values\nd,x\n2024-01-01,1\n2024-01-02,2", []string{"HeaderLine"}, frame.HeaderLine(2), "d,x|2024-01-01T00:00:00Z,1|2024-01-02T00:00:00Z,2"},
		{"k,x\n\xf8\xe5\xe7\xe5\xfa,1", []string{"line 2", "Encoding"}, frame.Encoding("cp1255"), "k,x|רוחות,1"},
		{"k,x\n\xb7\xe7\xb5\xe7,1", []string{"Encoding"}, frame.Encoding("gbk"), "k,x|风电,1"},
		{zipped("a.csv", "x\n1", "b.csv", "x\n2"), []string{`"a.csv", "b.csv"`, "Member"}, frame.Member("*.csv"), "x|1|2"},
		{workbook(map[string][][]any{"a": {{"x"}, {1}}, "b": {{"y", "z"}, {true, 0}}}), []string{"Sheet"}, frame.Sheet("B"), "y,z|true,0"},
		{workbook(map[string][][]any{"a": {{"x", "n"}, {1, "two\nlines"}, {"calm"}, {2}}}), []string{"row 3", "calm"}, frame.Only("n"), "n|two\nlines||"},
		{`[{"x": 1}, {"x": "calm"}, {"x": -Infinity}]`, []string{"record 2"}, frame.Missing("calm"), "x|1||-Inf"},
	} {
		refuses(t, errorOf(frame.Parse(c.text)), c.error...)
		if f, err := frame.Parse(c.text, c.option); err != nil {
			t.Error(err)
		} else {
			holds(t, f, c.want)
		}
	}
}

func TestHarderTables(t *testing.T) {
	for text, want := range map[string]string{
		"ind, ind ,ind_2,,Wind\u00a0 speed\n1,2,3,4,5": "ind,ind_3,ind_2,column_4,Wind speed|1,2,3,4,5",
		"zip,country,hour\n08123,NA,01\n10001,ZA,02":   "zip,country,hour|08123,NA,1|10001,ZA,2",
		"x\n1,5\n2,25":                                    "x|1.5|2.25",
		"a;b\n1.234;2,5":                                  "a,b|1234,2.5",
		"a,b\n\"1,234\",2.5\n\"12,34,567\",3":             "a,b|1234,2.5|1234567,3",
		"1,2.5\n3,4.5":                                    "column_1,column_2|1,2.5|3,4.5",
		"country,2019,2020\nIE,1,2":                       "country,2019,2020|IE,1,2",
		",x\n0,5\n1,6":                                    "column_1,x|0,5|1,6",
		"site,mw\nA,1\nB,2\nTotal,3":                      "site,mw|A,1|B,2",
		"firm,mw\nShell,1\nBP,2\nTotal,9":                 "firm,mw|Shell,1|BP,2|Total,9",
		"site,mw\nA,1\nWest Hill,":                        "site,mw|A,1|West Hill,",
		"name\nWest Hill\nEast Hill":                      "name|West Hill|East Hill",
		"pipe,n\n5\" bore,1":                              "pipe,n|5\" bore,1",
		"a  b\n 1  2.5\n 3  NaN":                          "a,b|1,2.5|3,",
		`{"columns": ["a", "b"], "data": [[1, "x"]]}`:     "a,b|1,x",
		`{"a": {"p": 1, "q": 2}, "b": {"p": 3, "q": 4}}`:  "index,a,b|p,1,3|q,2,4",
		`[{"a": {"b": 1}, "c": [1, "]"]}, {"d": "NaN!"}]`: `a.b,c,d|1,[1, "]"],|,,NaN!`,
	} {
		if f, err := frame.Parse(text); err != nil {
			t.Errorf("%q: %v", text, err)
		} else {
			holds(t, f, want)
		}
	}
	holds(t, table("x,t|-9999.0,1700000000|1,1700000000.5", frame.Missing("-9999"), frame.AsTime("t", "unix")), "x,t|,2023-11-14T22:13:20Z|1,2023-11-14T22:13:20.5Z")
	holds(t, table("t|45292.5", frame.AsTime("t", "excel")), "t|2024-01-01T12:00:00Z")
}

func TestBrokenFilesAreRefused(t *testing.T) {
	long := "x\n" + lines(5000, strconv.Itoa)
	for text, want := range map[string]string{
		"":                                   "empty",
		"a,b\n1,2\n3,4,5\n6,7":               "line 3",
		"a,b\n1,2\n3,\"4\n5,6":               "never closed",
		"t,x\n2024-01-01,1\n2024-01-0":       "line 3",
		"<!DOCTYPE html><p>404":              "web page",
		"\x00\x01\x02\x03\x00\x00\x07":       "not text",
		"k,x\nCafé\xff,1":                    "Encoding",
		`[{"a": 1}, {"a": `:                  "cut short",
		"// saved today\n{\"a\": 1}\n":       "below a comment",
		`[{"a": 1, "a": 2}]`:                 "twice",
		gzipped(long)[:3000]:                 "cut short",
		zipped("a.csv", long)[:3000]:         "cut short",
		"PAR1\x00 and nothing of the format": "damaged",
	} {
		refuses(t, errorOf(frame.Parse(text)), want)
	}
}

func TestArchivesPastTheLimitAreRefused(t *testing.T) {
	text := "x\n" + strings.Repeat("1\n", 1<<20)
	for _, packed := range []string{gzipped(text), zipped("a.csv", text), zipped("a.gz", gzipped(text)), gzipped(`[{"x": "` + text[:1] + strings.Repeat("a", 2<<20) + `"}]`)} {
		refuses(t, errorOf(frame.Parse(packed, frame.MaxUnpacked(1<<20))), "limit of 1048576 bytes", "MaxUnpacked")
		must(frame.Parse(packed))
	}
	endless := gzipped("x,y\n") + strings.Repeat(gzipped(strings.Repeat(strings.Repeat("a", 1000)+",b\n", 1000)), 100)
	refuses(t, errorOf(frame.Parse(endless)), "limit of 67108864 bytes")
}

// The sample at the top of a file must not decide what only a later row shows.
func TestLateRowsCount(t *testing.T) {
	const n = 80_000 // several blocks
	long := func(usual, last string) string {
		return "k;v\n" + strings.Repeat("\"a\r\nb\";"+usual+"\r\n", n) + "z;" + last + "\r\n"
	}
	for _, c := range [][3]string{
		{"1", "2.5", "v|1|2.5"}, {"1", "2,5", "v|1|2.5"}, {"", "x", "v||x"}, {"1", "007", "v|1|007"}, {"1", "9007199254740993", "v|1|9007199254740993"},
		{"1.234", "1.234,5", "v|1234|1234.5"}, {"1,234", "1,234.5", "v|1234|1234.5"},
		{"01/02/2024", "01/13/2024", "v|2024-01-02T00:00:00Z|2024-01-13T00:00:00Z"}, {"01/02/2024", "13/01/2024", "v|2024-02-01T00:00:00Z|2024-01-13T00:00:00Z"},
	} {
		holds(t, must(must(frame.Parse(long(c[0], c[1]))).Tail(2).Select("v")), c[2])
	}
	refuses(t, errorOf(frame.Parse(long("1.5", "calm"))), fmt.Sprint("line ", 2*n+2, ","), "calm")
	refuses(t, errorOf(frame.Parse(long("01/02/2024", "02/02/2024"))), "DayFirst")
}

func TestNumbersAndStampsAgreeWithTheStandardLibrary(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		numbers := rapid.SliceOfN(rapid.StringMatching(`-?(0|[1-9][0-9]{0,17})\.[0-9]{1,24}(e-?[0-9]{1,2})?`), 5, 5).Draw(t, "numbers")
		zone := time.FixedZone("", 900*rapid.IntRange(-48, 56).Draw(t, "offset"))
		nanos := rapid.SliceOfN(rapid.Int64Range(-9e18, 9e18), 5, 5).Draw(t, "stamps")
		f := must(frame.Parse("t,x\n" + lines(5, func(i int) string { return time.Unix(0, nanos[i]).In(zone).Format(time.RFC3339Nano) + "," + numbers[i] })))
		for i, x := range must(f.Floats("x")) {
			if stamp := must(f.Times("t"))[i]; x != must(strconv.ParseFloat(numbers[i], 64)) || stamp.UnixNano() != nanos[i] {
				t.Errorf("row %d: got %v and %v", i, stamp, x)
			}
		}
	})
}

func TestNotesSayWhatWasAssumed(t *testing.T) {
	notes := strings.Join(must(frame.Parse("Title\nt;x;date\n13/01/24 10:00;1,5;45000\n14/01/24 10:00;-9999;45001\nSource: us")).Notes(), "\n")
	for _, want := range []string{"semicolons", `"Title"`, `"Source: us"`, "day first", "two-digit", "taken as UTC", "decimal commas", "-9999", `"excel"`} {
		if !strings.Contains(notes, want) {
			t.Errorf("nothing of %s in:\n%s", want, notes)
		}
	}
}

func TestWatchReportsEachFileRead(t *testing.T) {
	content := []byte(gzipped(sample))
	path := saved(t, "a.gz", content)
	var got []string
	stop := frame.Watch(func(path string, size int64, sum string) { got = append(got, fmt.Sprintln(path, size, sum)) })
	must(frame.Read(path))
	stop()
	must(frame.Read(path))
	if want := fmt.Sprintf("%s %d %x\n", path, len(content), sha256.Sum256(content)); !slices.Equal(got, []string{want}) {
		t.Errorf("got %q; want %q", got, want)
	}
}

func TestMissingSpelledAsADateOrWithADecimalComma(t *testing.T) {
	rows := "t;x|1900-01-01 00:00:00;-999,9|2024-01-01 00:00:00;-999,90|2024-01-02 00:00:00;1,5"
	holds(t, table(rows, frame.Missing("1900-01-01 00:00:00", "-999,9")), "t,x|,|2024-01-01T00:00:00Z,|2024-01-02T00:00:00Z,1.5")
}

func TestNoBreakSpacesInKeysArePointedOut(t *testing.T) {
	notes(t, table("site,x|Black\u00a0Law,1|Black Law,2"), "no-break")
}

func TestDoubtfulRowsAndSharesAreNotPassedOver(t *testing.T) {
	refuses(t, errorOf(frame.Parse("year,mw\n2020,1\n2021,2\n\nYTD 2022,3\n")), "line 5", "YTD 2022")
	refuses(t, errorOf(frame.Parse("k,share\na,5%\nb,0\nc,0.05\n")), "line 4", "no % sign")
	holds(t, table("k,share|a,5%|b,0"), "k,share|a,5|b,0")
}
