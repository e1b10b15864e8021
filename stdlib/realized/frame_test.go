package realized

import (
	"fmt"
	"strings"
	"testing"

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

func ExampleFromFrame() {
	f, err := frame.Parse(wideFile)
	if err != nil {
		fmt.Println(err)
	}
	p, err := FromFrame(f, Columns{Time: "time", Price: "price", Ignore: []string{"reported", "operator"}, ZeroWhere: "reported > 0"})
	fmt.Println(p.Names, p.Price, p.Output, err)
	// Output: [North South] [10 20 30] [[1.5 0 NaN] [4 5 NaN]] <nil>
}
