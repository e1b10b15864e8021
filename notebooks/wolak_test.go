package notebooks_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// The expected values were computed apart from gust, with NumPy, statsmodels and CVXOPT.
func TestWolakOnOntario(t *testing.T) {
	root := os.Getenv("GUST_TESTDATA")
	if root == "" {
		t.Skip("GUST_TESTDATA is not set, so the real data are not read")
	}
	folder, err := filepath.Abs(filepath.Join(root, "ontario-ieso-wind-solar"))
	if err != nil {
		t.Fatal(err)
	}
	args := []string{"run", "../kernel/cmd/gust", "run", "wolak.ipynb"}
	for _, parameter := range []string{
		"dataFile=" + filepath.Join(folder, "output_mw_hoep_2019_2023.csv.gz"), "timeColumn=start_utc", "zone=UTC-5",
		"priceColumn=hoep_cad_mwh", "where=year(date_est) == 2022",
		"sitesFile=" + filepath.Join(folder, "sites.csv"), "capacityColumn=max_available_capacity_mw", "kindColumn=fuel",
	} {
		args = append(args, "-p", parameter)
	}
	output, err := exec.CommandContext(t.Context(), "go", args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	text := strings.Join(strings.Fields(string(output)), " ")
	for _, want := range []string{
		"actual 0.2328, RA-Max 0.1852", "actual 5.881, RA-Max 3.418", "SD: actual 0.150, RA-Max 0.076",
		"output -3.4 to 11.9, revenue 0.72 to 2.41", "Claims: 9 reproduced, 1 erratum, 1 differs",
		"52 sites, 8,470 periods", "solar 7 438 0.0815339",
		"0.531129 of output and 0.550308 of revenue",
		"Actual 0.310380 0.212722", " 16.6048 0.0000 ", " 0.0000 -24.3299 ", " 1.928220 -0.0370 -24.3580 15 ",
		"Actual 11.479827 12.603826", " 13.2877 0.0000 ", " 0.0000 -13.8816 ", " 1.058428 1.6614 -12.5162 12 ",
		"-0.0557845 0.00225679 1.29598 0.00801061", "-1.55229 0.239061 1.23018 0.0230941",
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
