package frame_test

import (
	"math"
	"testing"

	"github.com/gustnb/gust/stdlib/frame"
	"github.com/gustnb/gust/stdlib/internal/realdata"
)

// The expected values were computed with pandas.
func TestMeteredOutputToAlignedSeries(t *testing.T) {
	panel := must(frame.Read(realdata.Path(t, "gb-b1610-wind-2023/b1610_wind_mw_2023.csv.gz")))
	units := must(must(frame.Read(realdata.Path(t, "gb-b1610-wind-2023/units.csv"))).Strings("bm_unit"))
	panel = must(must(panel.FillWhere("units_reported_all_fuels > 0", 0, units...)).Regular("start_utc", "30min"))
	if outputs := must(panel.Series(units...)); len(outputs) != 140 || len(outputs[0]) != 8590 {
		t.Fatalf("got %d series of %d", len(outputs), len(outputs[0]))
	}
	both := must(must(panel.DropMissing("market_price", "T_WHILW-1")).Eval("revenue = market_price * `T_WHILW-1`"))
	sums := must(both.GroupBy().Sum("revenue", "T_WHILW-1"))
	capture := must(sums.Floats("revenue"))[0] / must(sums.Floats("T_WHILW-1"))[0]
	if both.Len() != 7936 || math.Abs(capture-81.055) > 5e-4 {
		t.Errorf("got %d half hours and a capture price of %v; want 7936 and 81.055", both.Len(), capture)
	}
}
