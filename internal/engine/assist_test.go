package engine

import (
	"slices"
	"strings"
	"testing"
)

func TestCompletion(t *testing.T) {
	e := New()
	last(e, "type Farm struct{ Name string; MW float64; sync.Mutex }; func (f *Farm) Output() float64 { return f.MW }; farm := Farm{}; stat := 1")
	for _, c := range []struct{ source, want, kind string }{
		{"strings.Sp‸", "Split", "function"},
		{"far‸", "farm", "variable"},
		{"farm.‸", "Output", "method"},
		{"farm.Try‸", "TryLock", "method"},
		{"farm.na‸", "Name", "field"},
		{"stat.Mea‸", "Mean", "function"},
		{"Farm{Name: \"a\", ‸", "MW", "field"},
		{"[]Farm{{N‸}}", "Name", "field"},
		{"m := mat.NewDense(1, 1, nil)\nfor i := range 3 {\n\tif m.Di‸", "Dims", "method"},
		{"func f(speed float64) {\n\tx := math.Pow(spe‸, 3)\n}", "speed", "variable"},
		{"total := 1\ntot‸", "total", "variable"},
		{"n := must(time.Parse(\"\", \"\"))\nn.Ye‸", "Year", "method"},
		{"this is not Go\nmath.Sq‸", "Sqrt", "function"},
		{"import \"compress/gz‸", "compress/gzip", "package"},
		{"import (\n\t\"fmt\"\n\t\"net/u‸\"\n)", "net/url", "package"},
		{"fra‸", "frame", "package"},
		{"swi‸", "switch", "keyword"},
	} {
		at := strings.Index(c.source, "‸")
		got := e.Complete(strings.Replace(c.source, "‸", "", 1), at)
		found := slices.ContainsFunc(got.Items, func(item Item) bool { return item.Text == c.want && item.Kind == c.kind })
		if !found || got.End != at || !strings.HasPrefix(strings.ToLower(c.want), strings.ToLower(c.source[got.Start:at])) {
			t.Errorf("%q: got %.300v, want the %s %s", c.source, got, c.kind, c.want)
		}
	}
	for _, source := range []string{`"far`, "// far", "nosuch.far"} {
		if got := e.Complete(source, len(source)); len(got.Items) > 0 {
			t.Errorf("%q: got %v", source, got.Items)
		}
	}
}

func TestInspection(t *testing.T) {
	e := New()
	last(e, "// twice doubles.\nfunc twice(x float64) float64 { return 2 * x }\nspeeds := []float64{1}")
	for source, want := range map[string]string{
		"twi‸ce(1)":                        "func twice(x float64) float64\n\ntwice doubles.",
		"twice(1 + ‸":                      "twice doubles.",
		"speeds‸":                          "var speeds []float64",
		"must‸":                            "stops the cell",
		"frame.Read(‸)":                    "Read reads",
		"frame‸":                           "Package frame",
		"f := new(frame.Frame); f.Floats‸": "Floats returns",
		"strings.Split‸":                   "func strings.Split(s string, sep string) []string\n\nSplit slices",
		"mat.Dense‸":                       "Methods: Add",
		"len‸":                             "The len built-in",
	} {
		if got, _ := e.Inspect(strings.Replace(source, "‸", "", 1), strings.Index(source, "‸")); !strings.Contains(got, want) {
			t.Errorf("%q: got %.200q, want %q", source, got, want)
		}
	}
	if got, found := e.Inspect("nosuch", 2); found {
		t.Errorf("found %q", got)
	}
}

func TestCompleteness(t *testing.T) {
	for source, want := range map[string]string{
		"": "complete", "x := 1": "complete", "func f() {}\nf()": "complete",
		"for {": "incomplete", "x := 1 +": "incomplete", "s := `a": "incomplete", "f(1,": "incomplete",
		"x := )": "invalid", "1 2": "invalid", `"a`: "invalid",
	} {
		if got, _ := Completeness(source); got != want {
			t.Errorf("%q is %s, want %s", source, got, want)
		}
	}
}
