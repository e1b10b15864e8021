package frame_test

import (
	"encoding/csv"
	"strings"
	"testing"

	"github.com/gustnb/gust/stdlib/frame"
)

// Whatever Read accepts must come back unchanged from the CSV that is written for it.
func FuzzRead(f *testing.F) {
	for _, content := range sampleVariants() {
		if len(content) < 1000 {
			f.Add(content)
		}
	}
	f.Fuzz(func(t *testing.T, content string) {
		first, err := frame.Parse(content, frame.MaxUnpacked(1<<20))
		if err != nil || len(first.Names()) == 0 {
			return
		}
		var text strings.Builder
		must(0, first.WriteCSV(&text))
		_ = first.String()
		records, err := csv.NewReader(strings.NewReader(text.String())).ReadAll()
		if err != nil || len(records) != first.Len()+1 {
			t.Fatalf("encoding/csv finds %d records for %d rows in %q: %v", len(records), first.Len(), text.String(), err)
		}
		for _, name := range first.Names() {
			if must(first.Kind(name)) != frame.Text && must(first.DropMissing(name)).Len() > 0 {
				want := must(must(first.Select(name)).Rename(name, "x"))
				text.Reset()
				must(0, want.WriteCSV(&text))
				same(t, must(frame.Parse(text.String())), want)
			}
		}
	})
}

func FuzzExpression(f *testing.F) {
	for _, seed := range []string{"price * 2 > 1 and site in ('Café')", "lag(time, -1) < '2024-02-01'", "ifelse(missing(price), 0, rollmean(price, 2))", "floor(time, '6h')", "coalesce(1, price) ** -2"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, expression string) {
		for rows := range 4 {
			if got, err := sampleFrame().Head(rows).Eval("v = " + expression); err == nil && len(must(got.Strings("v"))) != rows {
				t.Errorf("the result does not have %d rows", rows)
			}
		}
	})
}
