package data_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/gustnb/gust/data"
	"github.com/gustnb/gust/stdlib/frame"
	"github.com/gustnb/gust/stdlib/frontier"
	"github.com/gustnb/gust/stdlib/infer"
)

func given[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func TestWolakTables(t *testing.T) {
	for i, rows := range []int{9, 40, 13, 6, 40, 40, 13, 13, 40, 40, 13, 13} {
		if got := given(given(data.WolakTable(i + 1)).DropMissing()).Len(); got != rows {
			t.Errorf("Table %d has %d rows, want %d", i+1, got, rows)
		}
	}
	if _, err := data.WolakTable(13); err == nil {
		t.Error("there is a Table 13")
	}
	if got := given(data.WolakRevenue().Lookup("site", "beta_ra", []string{"wind 28", "solar 13"})); !slices.Equal(got, []float64{3.7, 1.152}) {
		t.Errorf("the betas are %v", got)
	}
}

func TestWolakStandInHasThePrintedMoments(t *testing.T) {
	// The markets' means, 0.2328 and 5.881, were computed apart from gust.
	printed := given(data.WolakOutput().Eval("capacity_factor = alpha + 0.2328 * beta"))
	revenue := given(data.WolakRevenue().Eval("mean = alpha + 5.881 * beta"))
	for seed := 1; seed <= 5; seed++ {
		hours := data.WolakStandIn(seed)
		panel := given(frontier.FromFrame(hours, data.WolakSites(), frontier.Columns{Time: "time", Price: "price {site}", Site: "site", Capacity: "capacity_mw", Kind: "kind"}))
		sites := given(given(panel.Sites()).Join(given(panel.Betas(t.Context(), frontier.Output, panel.Shares(), infer.White)), "site"))
		sites = given(sites.With("mean", given(panel.Moments(t.Context(), frontier.Revenue)).Mean))
		near := func(want *frame.Frame, column string, tolerance float64) {
			if gap := floats.Distance(given(sites.Floats(column)), given(want.Floats(column)), math.Inf(1)); !(gap <= tolerance) {
				t.Errorf("seed %d: %s is off by up to %v", seed, column, gap)
			}
		}
		for column, tolerance := range map[string]float64{"capacity_factor": 2e-4, "output_cv": 5e-4, "price_cv": 5e-4, "corr": 5e-4, "beta": 0.01} {
			near(printed, column, tolerance)
		}
		near(revenue, "mean", 0.002)

		night := given(given(given(panel.Only("solar")).Hours(21, 4)).Totals())
		wind := given(hours.Floats("wind 3"))
		if floats.Max(given(night.Floats("output_mw"))) != 0 || stat.Correlation(wind[1:], wind[:len(wind)-1], nil) < 0.9 {
			t.Errorf("seed %d: the sun shines at night, or the wind does not persist", seed)
		}
		if text := panel.String(); !strings.Contains(text, "53 sites, 8,760 periods") || !strings.Contains(text, "3040") || !strings.Contains(text, "Synthetic") {
			t.Error(text)
		}
	}
}
