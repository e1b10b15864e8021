package notebooks_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// The expected values were computed apart from gust, with NumPy and pandas.
func TestAzevedoOnBritishWindUnits(t *testing.T) {
	root := os.Getenv("GUST_TESTDATA")
	if root == "" {
		t.Skip("GUST_TESTDATA is not set, so the real data are not read")
	}
	folder, err := filepath.Abs(filepath.Join(root, "gb-b1610-wind-2023"))
	if err != nil {
		t.Fatal(err)
	}
	args := []string{"run", "../kernel/cmd/gust", "run", "azevedo.ipynb"}
	for _, parameter := range []string{
		"dataFile=" + filepath.Join(folder, "b1610_wind_mw_2023.csv.gz"), "timeColumn=start_utc", "priceColumn=market_price",
		"ignoreColumns=settlement_date,settlement_period,units_reported_all_fuels,system_price",
		"zeroWhere=units_reported_all_fuels > 0", "exampleSite=T_WHILW-1",
		"capacityFile=" + filepath.Join(folder, "units.csv"), "siteColumn=bm_unit", "capacityColumn=registered_capacity_mw",
	} {
		args = append(args, "-p", parameter)
	}
	output, err := exec.CommandContext(t.Context(), "go", args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	text := strings.Join(strings.Fields(string(output)), " ")
	for _, want := range []string{
		"140 sites, 8,590 periods",
		"T_WHILW-1: ρ = -0.00546003 by hand and -0.00546003 by the library, from 7896 returns",
		"T_AKGLW-2 0.038947", "T_CRYRW-2 -0.034613",
		"T_WHILW-1: mean daily ρ = -0.02847051 over 168 days",
		"maximum 9,730 -0.906292 -0.362276 -1.218179 0.311888",
		"β₁ = 1.103872, R* = £91653119",
		"Claims: 9 reproduced", "Claims: 70 reproduced, 2 erratum",
		"£1287.2m at ρ = -0.04 and £2282.3m at 0.04",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("the output lacks %q", want)
		}
	}
	for _, unwanted := range []string{"ynthetic", ", expected "} {
		if strings.Contains(text, unwanted) {
			t.Errorf("the output has %q", unwanted)
		}
	}
}
