package realized

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/gustnb/gust/stdlib/frame"
)

const wideFile = `time,price,reported,operator,North,South
2023-03-01T01:00:00Z,30,0,a,,
2023-03-01T00:00:00Z,10,2,a,1.5,4
2023-03-01T00:30:00Z,20,1,a,,5
`

func TestFromFrameNamesWrongColumns(t *testing.T) {
	f, err := frame.Parse(wideFile)
	if err != nil {
		t.Fatal(err)
	}
	for want, c := range map[string]Columns{
		"stamp":                 {Time: "stamp", Price: "price"},
		"prize":                 {Time: "time", Price: "prize"},
		"East":                  {Time: "time", Price: "price", Sites: []string{"East"}},
		"reprted":               {Time: "time", Price: "price", Ignore: []string{"reprted"}},
		`"operator" holds text`: {Time: "time", Price: "price"},
	} {
		if _, err := FromFrame(f, c); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v does not mention %q", err, want)
		}
	}
}

func TestResultsAsFrames(t *testing.T) {
	p := randomPanel(1, 3, 300, time.UTC)
	sites, err1 := BySite(t.Context(), p)
	years, err2 := ByWindow(t.Context(), p, Year)
	if err1 != nil || err2 != nil {
		t.Fatal(err1, err2)
	}
	for _, result := range []interface{ Frame() (*frame.Frame, error) }{sites, years[0]} {
		f, err := result.Frame()
		if err != nil {
			t.Fatal(err)
		}
		if rho, err := f.Lookup("site", "rho", p.Names); err != nil || !floats.EqualApprox(rho, sites.Rho, 1e-12) {
			t.Errorf("%T: ρ %v, %v; want %v", result, rho, err, sites.Rho)
		}
	}
}

func ExampleFromFrame() {
	f, err := frame.Parse(wideFile)
	if err != nil {
		fmt.Println(err)
	}
	p, err := FromFrame(f, Columns{Time: "time", Price: "price", Ignore: []string{"reported", "operator"}, ZeroWhere: "reported > 0"})
	fmt.Println(p.Names, p.Price, p.Output, err)
	// Output: [North South] [10 20 30] [[1.5 0 NaN] [4 5 NaN]] <nil>
}
