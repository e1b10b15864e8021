package notebook

import (
	"encoding/json"
	"flag"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1") // the command line may still override it
	m.Run()
}

const sample = `{"nbformat":4,"nbformat_minor":5,"future":[1],"metadata":{"big":12345678901234567890},"cells":[
{"cell_type":"markdown","id":"a","metadata":{},"source":["# T\n","<b>"],"attachments":{"x.png":{"image/png":"AA=="}}},
{"cell_type":"code","id":"b","metadata":{"tags":["x"]},"source":[],"execution_count":3,"odd":true,"outputs":[
 {"output_type":"stream","name":"stdout","text":["a\n","b"]},
 {"output_type":"execute_result","execution_count":3,"metadata":{},"data":{"text/plain":["1"],"application/x+json":["a","b"],"image/png":"AA=="}},
 {"output_type":"error","ename":"E","evalue":"v","traceback":[]},
 {"output_type":"future","what":1}]}]}`

func TestRoundTripKeepsEverything(t *testing.T) {
	nb, err := Parse([]byte(sample))
	if err != nil {
		t.Fatal(err)
	}
	out, err := nb.Bytes()
	if err != nil {
		t.Fatal(err)
	}
	var want, got any
	_, _ = json.Unmarshal([]byte(sample), &want), json.Unmarshal(out, &got)
	if diff := cmp.Diff(want, got); diff != "" || !strings.Contains(string(out), "12345678901234567890") {
		t.Errorf("%s\n%s", diff, out)
	}
}

func TestParseRefusals(t *testing.T) {
	for _, text := range []string{"", "null", "[]", "{}", `{"nbformat":3}`, `{"nbformat":4}`, `{"nbformat":4,"cells":[1]}`,
		`{"nbformat":4,"cells":[{"cell_type":"code","source":[1]}]}`, `{"nbformat":4,"cells":[]} 1`} {
		if _, err := Parse([]byte(text)); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

func TestEqualCellsGetDistinctIDs(t *testing.T) {
	nb := &Notebook{Cells: []*Cell{{}, {}, {ID: "a"}, {ID: "a"}}}
	nb.AssignIDs()
	seen := map[string]bool{"": true}
	for _, c := range nb.Cells {
		if seen[c.ID] {
			t.Errorf("id %q", c.ID)
		}
		seen[c.ID] = true
	}
}

func withParameters() *Notebook {
	return &Notebook{Cells: []*Cell{
		{Type: Code, Metadata: map[string]any{"tags": []any{"parameters"}}, Source: `path := "" // a file
n, rate := 1_000, -0.5
seed := uint64(1)
var on bool
rhos := []float64{0, 1}
names := []string{}
third := 1.0 / 3
when := time.Now()`},
		{Type: Code, Source: "n"},
	}}
}

func TestInject(t *testing.T) {
	for setting, want := range map[string]string{
		`path=a"; os.Exit(1) //`: `path = "a\"; os.Exit(1) //"`,
		"path=12=3":              `path = "12=3"`,
		"n=010":                  "n = 10",
		"n=1e6":                  "n = 1000000",
		"rate=2":                 "rate = 2.0",
		"third=1":                "third = 1.0",
		"seed=7":                 "seed = 7",
		"on=True":                "on = true",
		"rhos=-1, .5":            "rhos = []float64{-1.0, 0.5}",
		`names=a,"b,c"`:          `names = []string{"a", "b,c"}`,
		"n=1.5":                  "", "n=1+1": "", "rate=NaN": "", "seed=-1": "", "on=maybe": "", "rhos=1,x": "",
		"when=1": "", "nope=1": "", "n": "",
	} {
		nb := withParameters()
		err := nb.Inject([]string{setting})
		if want == "" {
			if err == nil || len(nb.Cells) != 2 {
				t.Errorf("%s was accepted", setting)
			}
		} else if err != nil || nb.Cells[1].Source != "// Parameters\n"+want || !nb.Cells[1].HasTag(injectedTag) {
			t.Errorf("%s: %v, %q", setting, err, nb.Cells[1].Source)
		}
	}
}

func TestAnyStringSurvivesAndReplacesTheLastInjection(t *testing.T) {
	nb := withParameters()
	rapid.Check(t, func(t *rapid.T) {
		text := string(rapid.SliceOf(rapid.Byte()).Draw(t, "text"))
		if err := nb.Inject([]string{"path=" + text}); err != nil {
			t.Fatal(err)
		}
		params, err := nb.Parameters()
		if err != nil || len(nb.Cells) != 3 {
			t.Fatal(err, len(nb.Cells))
		}
		if got, _ := strconv.Unquote(params[0].Value); got != text {
			t.Fatalf("got %q", got)
		}
	})
}
