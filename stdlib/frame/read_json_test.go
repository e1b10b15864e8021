package frame_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/gustnb/gust/stdlib/frame"
)

func TestJSONShapes(t *testing.T) {
	for content, want := range map[string]string{
		`{"columns":["x"],"index":["2024-01-01","2024-01-02"],"data":[[1],[2]]}`:     "index,x|2024-01-01T00:00:00Z,1|2024-01-02T00:00:00Z,2",
		`{"columns":[0,1],"index":[0],"data":[[1,"a"]]}`:                             "0,1|1,a",
		`{"ok":true,"result":{"fields":[{"id":"x"}],"records":[{"x":1},{"x":2}]}}`:   "x|1|2",
		`{"response":{"data":[{"x":1}]},"request":{"a":"b"}}`:                        "x|1",
		`{"latitude":55,"hourly":{"time":["2024-01-01T01:00"],"wind":[7.5]},"u":{}}`: "time,wind|2024-01-01T01:00:00Z,7.5",
		`{"x":{"0":1,"2":3}}`:                         "index,x|0,1|2,3",
		`{"x":1}{"x":null} {} {"x":9007199254740993}`: "x|1|||9007199254740993",
		`[{"s":" a,\"b\"\n"},{"s":"Total"},{"s":"Source: us"},{"s":"'=1"},{"s":"# "}]`: "s| a,\"b\"\n|Total|Source: us|'=1|# ",
		`{"0":{"mw":1.5,"s":"a"},"1":{"mw":2,"s":"b"}}`:                                "mw,s|1.5,a|2,b",
		`{"2024-01-01T00:00:00.000":{"mw":1},"2024-01-02T00:00:00.000":{ }}`:           "index,mw|2024-01-01T00:00:00Z,1|2024-01-02T00:00:00Z,",
		`{"2020":{"A":1,"B":2},"2021":{"A":3,"B":4}}`:                                  "index,2020,2021|A,1,3|B,2,4",
		`{"0":{"0":1,"1":2},"1":{"0":3,"1":4}}`:                                        "0,1|1,3|2,4",
		`{"":{"a":1},"b":2}`:                                                           ".a,b|1,2",
	} {
		holds(t, must(frame.Parse(content)), want)
	}
	for _, content := range []string{`[{"x":1},]`, `[{"x":1} {"x":2}]`, `{"data":[{"x":tru}]}`, `{"x":[1,2],"y":[1]}`, `{"data":[{"x":1}]`, `[{"x":1}] 2`} {
		if f, err := frame.Parse(content); err == nil {
			t.Errorf("%s gives %v", content, contents(f))
		}
	}
}

func TestAFieldThatTurnsUpLate(t *testing.T) {
	content := lines(150_000, func(i int) string { return fmt.Sprintf(`{"i":%d}`, i) }) + `{"late":"x"}`
	holds(t, must(frame.Parse(content)).Tail(2), "i,late|149999,|,x")
	holds(t, must(frame.Parse(content, frame.Only("late"))).Tail(1), "late|x")
	refuses(t, errorOf(frame.Parse(content+`{"i":"calm"}`)), "record 150002", "calm")
}

// A list that Read accepts must be one of as many records for encoding/json.
func FuzzJSON(f *testing.F) {
	for _, seed := range []string{`[{"a":{"b":[1,"]"]},"c":"\u00e9\""},{}]`, `{"columns":["a"],"index":[5],"data":[[1.5]]}`, `{"a":{"p":1},"b":{"p":null}}`, `{"r":{"data":[{"a":1}]}}`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		got, err := frame.Parse(content)
		if err != nil || !strings.HasPrefix(content, "[{") || strings.ContainsAny(content, "NI\x00") || len(got.Names()) == 0 {
			return
		}
		var records []json.RawMessage
		if err := json.Unmarshal([]byte(content), &records); err != nil || len(records) != got.Len() {
			t.Errorf("got %d rows, but encoding/json finds %d: %v", got.Len(), len(records), err)
		}
	})
}

func TestWideJSONByColumn(t *testing.T) {
	refuses(t, errorOf(frame.Parse("{"+lines(10_000, func(i int) string { return fmt.Sprintf(`"s%d":{"mw":1},`, i) })+`"z":{"mw":1}}`)), "over 10000 keys")
	columns := lines(20, func(j int) string { return fmt.Sprintf(`"c%d":{"p":%[1]d,"q":NaN},`, j) })
	f := must(frame.Parse("{"+columns+`"last":{"p":"a","q":"b"}}`, frame.Only("index", "c0", "c15", "c16", "last")))
	holds(t, f, "index,c0,c15,c16,last|p,0,15,16,a|q,,,,b")
	refuses(t, errorOf(frame.Parse("{"+columns+`"last":{"q":1,"p":2}}`)), "same rows")
}
