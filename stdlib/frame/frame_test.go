package frame_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/gustnb/gust/stdlib/frame"
)

func TestLookupForgivesCaseAndSpacesWhenOneColumnFits(t *testing.T) {
	f := table("Wind Speed,mw,MW|1,2,3")
	holds(t, must(f.Select(" windspeed", "MW")), "Wind Speed,MW|1,3")
	refuses(t, errorOf(f.Floats("Mw")), `"mw", "MW"`, "exactly")
	refuses(t, errorOf(f.Floats("wind sped")), `no column "wind sped"`, `did you mean "Wind Speed"`)
}

func TestFramesDoNotShareMemoryWithCallers(t *testing.T) {
	values := []float64{1, 2}
	f := must(frame.New(frame.Col("x", values)))
	values[0], must(f.Floats("x"))[1], must(f.Series())[0][1] = 9, 9, 9
	must(f.GroupBy().Agg(frame.Func("x", func(v []float64) float64 { clear(v); return 0 })))
	holds(t, f, "x|1|2")
}

func TestColumnsAndRows(t *testing.T) {
	f := table("site,mw,up|B,2.5,true|A,,false|C,1,|A,4,true")
	for want, got := range map[string]*frame.Frame{
		"mw,site|2.5,B":                  must(f.Head(1).Select("mw", "site")),
		"farm|C|A":                       must(must(f.Tail(2).Drop("mw", "up")).Rename("site", "farm")),
		"site,mw|A,4|B,2.5|C,1|A,":       must(must(f.Sort("-mw")).Drop("up")),
		"site,mw|A,4|A,|B,2.5|C,1":       must(must(f.Sort("site", "mw")).Drop("up")),
		"site|B|A|C":                     must(f.Distinct("site")),
		"site,mw,up|B,2.5,true|A,4,true": must(f.DropMissing()),
		"mw|2.5|0|1|4":                   must(must(f.Fill(0)).Select("mw")),
		"mw|-2.5||-1|-4":                 must(must(f.Map(func(x float64) float64 { return -x })).Select("mw")),
		"site,mw,up,n|C,1,,x":            must(must(f.Take([]int{2})).With("n", "x")),
		"site,mw,up|A,4,true":            must(f.Filter(func(r frame.Row) bool { return r.Text("site") == "A" && r.Bool("up") })),
		"y|5||4|11":                      must(must(f.Derive("y", func(r frame.Row) float64 { return 2*r.Float("mw") + float64(r.Index()) })).Select("y")),
		"a,b,c|1,x,|2.5,,true":           must(frame.Concat(table("a,b|1,x"), table("c,a|true,2.5"))),
		"site,mw,up":                     f.Slice(7, -1),
	} {
		holds(t, got, want)
	}
	if got := must(table("k,v|a,1|b,2").Lookup("k", "v", []string{"b", "a"})); fmt.Sprint(got) != "[2 1]" {
		t.Errorf("Lookup gave %v", got)
	}
}

func TestWrongCallsNameTheCause(t *testing.T) {
	f := table("t,site,mw|2024-01-01,A,1.5|2024-01-01,A,")
	for want, err := range map[string]error{
		`"b" has 1 rows, but "a" has 2`:   errorOf(frame.New(frame.Col("a", []int{1, 2}), frame.Col("b", []int{1}))),
		"is a []float32":                  errorOf(frame.New(frame.Col("a", []float32{1}))),
		"outside the years":               errorOf(f.With("x", time.Date(9999, 1, 1, 0, 0, 0, 0, time.UTC))),
		`two columns would be named "mw"`: errorOf(f.Rename("site", "mw")),
		"but the frame has 2 rows":        errorOf(f.With("x", []int{1})),
		`holds text, such as "A"`:         errorOf(f.Floats("site")),
		"not a whole number":              errorOf(f.Ints("mw")),
		"not time stamps":                 errorOf(f.Resample("mw", "day").Mean()),
		`unknown period "M"`:              errorOf(f.Resample("t", "M").Mean()),
		"must divide a day":               errorOf(f.Resample("t", "7h").Mean()),
		`no column "nope"`:                errorOf(f.Filter(func(r frame.Row) bool { return r.Float("nope") > 0 })),
		`no column "sight"`:               errorOf(f.GroupBy("sight").Sum()),
		"want 0 to 1":                     errorOf(f.GroupBy().Agg(frame.Quantile("mw", 95))),
		"rows 0 and 1 both have":          errorOf(f.Pivot("t", "site", "mw")),
		"repeated in both frames":         errorOf(f.Join(f, "t")),
		"does not go with":                errorOf(f.Join(f, "t=site")),
		"keep or drop it":                 errorOf(f.Melt("k", "v", "t")),
		`"A" is in column "site" 2 times`: errorOf(f.Lookup("site", "mw", []string{"A"})),
		"no row 2":                        errorOf(f.Take([]int{2})),
		`unknown time zone "Local"`:       errorOf(f.InZone("t", "Local")),
		`in the group site = "A": oops`:   errorOf(f.GroupBy("site").Summarize("x", func(*frame.Frame) (float64, error) { return 0, errors.New("oops") })),
	} {
		refuses(t, err, want)
	}
}

func TestCaptionSurvivesEveryDerivation(t *testing.T) {
	plain := table("t,site,mw|2024-01-01,A,1|2024-01-02,B,2")
	f := plain.WithCaption("synthetic data")
	for i, got := range []*frame.Frame{
		f.Head(1), f.Info(), must(f.Select("mw")), must(f.Where("mw > 1")), must(f.Sort("mw")), must(f.Eval("x = 1")), must(f.Describe()), must(f.Corr()),
		must(plain.Join(f, "t")), must(f.OuterJoin(f, "t")), must(frame.Concat(plain, f)), must(f.Pivot("t", "site", "mw")), must(f.Melt("k", "v", "t", "site")),
		must(f.GroupBy("site").Mean()), must(f.Resample("t", "month").Size()), must(f.Regular("t", "day")), must(frame.Align(plain, f, "t")).Frame,
		must(f.GroupBy("site").Apply(func(*frame.Frame) (*frame.Frame, error) { return plain, nil })),
	} {
		if got.Caption() != "synthetic data" || !strings.Contains(got.HTML(), "synthetic data") {
			t.Errorf("frame %d has the caption %q", i, got.Caption())
		}
	}
}

func TestShowingKeepsTextAsTextAndLeavesOutTheMiddle(t *testing.T) {
	f := must(frame.New(frame.Col("<b>", []string{"<script>x</script>"}))).WithCaption("<i>")
	if html := f.HTML(); strings.Contains(html, "<script>") || strings.Contains(html, "<b>") || strings.Contains(html, "<i>") || !strings.Contains(html, "&lt;script&gt;") {
		t.Errorf("markup got through: %s", html)
	}
	text := must(frame.Parse("n\n" + lines(1000, func(i int) string { return fmt.Sprint(i + 5000) }))).String()
	if !strings.Contains(text, "5000") || !strings.Contains(text, "5999") || strings.Contains(text, "5500") {
		t.Errorf("got\n%s", text)
	}
}

func TestGotaAndGonumBothWays(t *testing.T) {
	f := table("t,s,x,n,b|2024-01-01T10:00:00.5Z,a,0.1234567890123,9007199254740993,true|,,,,|2024-01-02T00:00:00Z,c,-1e-9,-2,false|,d,,,")
	same(t, must(frame.FromGota(f.Gota())), f)
	m := must(table("a,s,b|1,x,2.5|3,y,4").Matrix())
	if !mat.Equal(m, mat.NewDense(2, 2, []float64{1, 2.5, 3, 4})) {
		t.Errorf("got %v", m)
	}
	holds(t, must(frame.FromMatrix(m.T(), "p", "q")), "p,q|1,3|2.5,4")
	holds(t, must(frame.FromSeries([]string{"p"}, [][]float64{{1, math.NaN()}})), "p|1|")
}

// The expected values are pandas'.
func TestDescribeAndCorr(t *testing.T) {
	f := table("x,y,c|1,2,5|2,1,5|4,,5|9,6,5")
	holds(t, must(must(f.Describe("x")).Drop("sd")), "column,count,missing,mean,min,p25,median,p75,max|x,4,0,4,1,1.75,3,5.25,9")
	if sd := must(must(f.Describe()).Floats("sd")); !near(sd[0], math.Sqrt(38.0/3)) || !near(sd[1], math.Sqrt(7)) {
		t.Errorf("got the deviations %v", sd)
	}
	if rho := must(must(f.Corr()).Floats("x")); !near(rho[1], 22/math.Sqrt(38*14)) || !math.IsNaN(rho[2]) {
		t.Errorf("got the correlations %v", rho)
	}
}

func TestExpressions(t *testing.T) {
	f := table("t,a,b c,s|2024-03-31 00:30,1,10,x|2024-03-31 23:30,-2,,yz|2024-04-02 12:00,4,30,")
	f = must(f.InZone("t", "Europe/London"))
	for expression, want := range map[string]string{
		"a + `b c` * 2":                      "21||64",
		"-a ** 2":                            "-1|-4|-16",
		"2 ** 3 ** 2 / a - 1 - 1":            "510|-258|126",
		"a % 3":                              "1|1|1",
		"`b c` ** 0":                         "1||1",
		"a > 0 & b_c > 20":                   "false|false|true",
		"a > 0 or b_c > 20":                  "true||true",
		"not b_c > 20":                       "true||false",
		"s != 'x'":                           "false|true|",
		"s not in ['x', \"q\"]":              "false|true|",
		"a in (1, 4.0)":                      "true|false|true",
		"t >= '2024-04-01'":                  "false|true|true",
		"month(t) * 100 + hour(t)":           "300|400|413",
		"weekday(t)":                         "7|1|2",
		"date(t) == floor(t, 'month')":       "false|true|false",
		"lag(s)":                             "|x|yz",
		"lag(a, -1)":                         "-2|4|",
		"diff(a)":                            "|-3|6",
		"cumsum(b_c)":                        "10||40",
		"rollmean(a, 2)":                     "|-0.5|1",
		"ifelse(b_c > 20, 'high', 'low')":    "low||high",
		"coalesce(b_c, max(a, 0))":           "10|0|30",
		"missing(s) || contains(s, 'z')":     "false|true|true",
		"round(sqrt(abs(a)) + 0.5) + log(1)": "2|2|2",
	} {
		got, err := f.Eval("v = " + expression)
		if err != nil {
			t.Error(err)
		} else if v := strings.Join(must(got.Strings("v")), "|"); v != want {
			t.Errorf("%s gave %s; want %s", expression, v, want)
		}
	}
	holds(t, must(must(f.Where("s in ? and a < ?", []string{"x", "yz"}, 0)).Select("a")), "a|-2")
	holds(t, must(must(f.Where("s == ?", "x' or true or 'x")).Select("a")), "a")
	for condition, want := range map[string]string{
		"a = 1": "write ==", "0 < a < 3": "do not chain", "a": "not true or false", "a >": "ends where", "s > 1": "cannot compare",
		"b c > 1": "back quotes", "a == NaN": "missing(x)", "t > '01/02/2024'": "not a time stamp", "f(a)": "no function f", "a > ?": "more question marks",
	} {
		refuses(t, errorOf(f.Where(condition)), want)
	}
}
