package notebooks_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Each run is on publishers' files. In a parameter, $DATA stands for their folder.
// The capacity factors and the mean power were computed apart from gust, with NumPy.
func TestWindNotebooksOnRealData(t *testing.T) {
	root := os.Getenv("GUST_TESTDATA")
	if root == "" {
		t.Skip("GUST_TESTDATA is not set, so the real data are not read")
	}
	root, err := filepath.Abs(root)
	if err != nil {
		t.Fatal(err)
	}
	const hourly = "windFile=$DATA/malin-head-hourly-2017/malin_head_hourly_2017.csv timeColumn=date speedColumn=wdsp speedUnit=0.5144444444444445"
	for name, run := range map[string]struct {
		notebook, parameters string
		want                 []string
	}{
		"Deeney on Malin Head's days and Ember's prices": {"deeney", "windFile=$DATA/malin-head-daily-monthly/dly1575.csv " +
			"priceFile=$DATA/ember-wholesale-prices/european_wholesale_electricity_price_data_monthly.csv",
			[]string{"η = 0.39255 by hand and 0.39255", "Windows: 50, of 20 years. Capacity factor: 0.389565 to 0.474492", "Speed α", "Claims: 8 unavailable"}},
		"Deeney on Malin Head's hours":    {"deeney", hourly, []string{"Capacity factor: 0.419096 to 0.419096"}},
		"Greenberg on Malin Head's hours": {"greenberg", hourly, []string{"shape k 2.349", "scale λ, m/s 8.7865", "0.48%"}},
		"Greenberg on a ten-minute mast and a maker's curve": {"greenberg", "windFile=$DATA/breeze-metmast-10min/winddata.csv.gz timeColumn=date_time speedColumn=v1_40m_avg " +
			"mastHeight=40 curveFile=$DATA/power-curves/oedb/power_curves.csv curveName=E-101/3050",
			[]string{"readings 36,548", "mean 4.47219", "E-101/3050 743.251", "Claims: 14 reproduced, 2 erratum"}},
		"Alolo on offshore farms": {"alolo", "dataFile=$DATA/gb-offshore-crown-estate/offshore_mw_2020_2025.csv.gz timeColumn=start_utc priceColumn=market_price " +
			"ignoreColumns=settlement_period,snapshot_commit,stale,system_price", []string{"Each entry rests on 1 to 5 years", "Claims: 91 reproduced"}},
	} {
		t.Run(name, func(t *testing.T) {
			args := []string{"run", "../kernel/cmd/gust", "run", run.notebook + ".ipynb"}
			for parameter := range strings.FieldsSeq(run.parameters) {
				args = append(args, "-p", strings.ReplaceAll(parameter, "$DATA", root))
			}
			output, err := exec.CommandContext(t.Context(), "go", args...).CombinedOutput()
			if err != nil {
				t.Fatalf("%v\n%s", err, output)
			}
			text := strings.Join(strings.Fields(string(output)), " ")
			for _, want := range run.want {
				if !strings.Contains(text, want) {
					t.Errorf("the output lacks %q", want)
				}
			}
			for _, unwanted := range []string{"Synthetic stand-in data", ", expected "} {
				if strings.Contains(text, unwanted) {
					t.Errorf("the output has %q", unwanted)
				}
			}
		})
	}
}
