package source_test

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/gustnb/gust/stdlib/source"
)

// The clocks went back that day, so it has 50 periods. The prices are made up.
func ExampleElexon() {
	dir := must(os.MkdirTemp("", "example"))
	defer func() { _ = os.RemoveAll(dir) }()
	path := filepath.Join(dir, "MID_2024.csv")
	_ = os.WriteFile(path, []byte(`Settlement Date,Settlement Period,Market Index Data Provider Id,Market Index Volume (MWh),Market Index Price (£/MWh)
27 October 2024,1,APXMIDP,900,80.5
27 October 2024,50,APXMIDP,0,0
`), 0o600)

	prices := must(source.Elexon(path))
	fmt.Println(must(prices.Strings("start_utc")), must(prices.Floats("price_gbp_mwh")))
	// Output: [2024-10-26T23:00:00Z 2024-10-27T23:30:00Z] [80.5 NaN]
}
