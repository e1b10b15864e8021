package premium

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/gustnb/gust/stdlib/frame"
	"github.com/gustnb/gust/stdlib/realized"
)

func sure[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// The expected values were computed apart from gust, with NumPy and pandas, from
// Elexon's metered output of 140 British wind units in 2023.
func TestBritishWindUnits(t *testing.T) {
	root := os.Getenv("GUST_TESTDATA")
	if root == "" {
		t.Skip("GUST_TESTDATA is not set, so the real data are not read")
	}
	p := sure(realized.FromFrame(sure(frame.Read(filepath.Join(root, "gb-b1610-wind-2023", "b1610_wind_mw_2023.csv.gz"))), realized.Columns{
		Time: "start_utc", Price: "market_price", ZeroWhere: "units_reported_all_fuels > 0",
		Ignore: []string{"settlement_date", "settlement_period", "units_reported_all_fuels", "system_price"},
	}))
	near := func(what string, got, want float64, decimals int) {
		t.Helper()
		if !(math.Abs(got-want) <= 0.5*math.Pow10(-decimals)) {
			t.Errorf("%s = %v, want %v", what, got, want)
		}
	}

	sites := sure(realized.BySite(t.Context(), p)).Ranked()
	if sites.Names[0] != "T_AKGLW-2" || sites.Names[139] != "T_CRYRW-2" || slices.Min(sites.N) != 7896 || slices.Max(sites.N) != 7896 {
		t.Errorf("ranked sites:\n%v", sites)
	}
	for name, want := range map[string]float64{
		"T_WHILW-1": -0.00546003, "T_CLDCW-1": 0.01062183, "T_BEINW-1": 0.00102076, "T_CRYRW-2": -0.03461312, "T_AKGLW-2": 0.03894675,
	} {
		near("ρ of "+name, sites.Rho[slices.Index(sites.Names, name)], want, 8)
	}

	daily := sure(sure(realized.ByWindow(t.Context(), p, realized.Day))[0].Site("T_WHILW-1"))
	near("mean daily ρ", meanOf(daily), -0.02847051, 8)
	near("days", float64(len(slices.DeleteFunc(daily, math.IsNaN))), 168, 0)

	r := sure(Pairs(t.Context(), p, Options{}))
	near("pairs", float64(len(r.Pairs)), 9730, 0)
	near("half hours", float64(r.Pairs[0].N), 7936, 0)
	near("mean premium", r.Mean, -0.906292, 6)
	near("median premium", r.Median, -0.362276, 6)
	near("level term", r.MeanLevel, -1.218179, 6)
	near("covariance term", r.MeanCovariance, 0.311888, 6)

	captures := sure(Capture(p))
	near("mean price", captures.MeanPrice[0], 87.874, 3)
	for name, want := range map[string]float64{"T_WHILW-1": 81.055, "T_CLDCW-1": 91.564, "T_BEINW-1": 78.913} {
		near("capture price of "+name, captures.Price[slices.Index(p.Names, name)], want, 3)
	}
}
