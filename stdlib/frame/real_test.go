package frame_test

import (
	"encoding/json"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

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

// The expected values are pandas', given the options that each file needs there.
func TestRealFiles(t *testing.T) {
	for _, want := range []struct {
		name                   string
		rows, columns, numbers int
		sum                    float64
	}{
		{"breeze-metmast-10min/winddata.csv.gz", 36548, 17, 584768, 15314893.5695},
		{"cla-bailey-lopez-de-prado/CLA_Data.csv", 13, 10, 130, 23.5006935},
		{"cla-bailey-lopez-de-prado/results.csv", 10, 13, 130, 88.967},
		{"dk2-elspot-hourly/Elspotprices.csv.gz", 50831, 5, 101662, 30148919.8762},
		{"eia-retail-price/MER_T09_08.csv", 3480, 6, 9380, 694793846.82},
		{"eia-retail-price/Table_9.8_Average_Retail_Prices_of_Electricity.csv", 557, 7, 2305, 18209.32},
		{"eia-retail-price/table_5_03.xlsx", 56, 6, 250, 3097.57},
		{"ember-wholesale-prices/european_wholesale_electricity_price_data_daily.csv.gz", 105676, 4, 105676, 8272082.89},
		{"ember-wholesale-prices/european_wholesale_electricity_price_data_monthly.csv", 3692, 4, 3691, 292403.48},
		{"gb-b1610-wind-2023/b1610_wind_mw_2023.csv.gz", 8590, 146, 926362, 42143156.9528},
		{"gb-b1610-wind-2023/units.csv", 140, 11, 813, 2276342.46923},
		{"gb-offshore-crown-estate/offshore_mw_2020_2025.csv.gz", 79102, 52, 3178742, 371863083.2},
		{"gb-offshore-crown-estate/sites.csv", 45, 16, 426, 34520.891438},
		{"gb-prices/gb_prices_halfhourly_2014_2025.csv.gz", 200350, 10, 1276918, 247978724.202},
		{"ims-bet-dagan-10min/ims-results-json.json", 4320, 21, 82080, -74273350.5},
		{"irish-wind-haslett-raftery/wind.data", 6574, 15, 98579, 1409719.23},
		{"irish-wind-haslett-raftery/wind_gstat.csv", 6574, 15, 98610, 1410074.95},
		{"longstaff-schwartz-2001/table1.csv", 20, 7, 140, 1097.96},
		{"malin-head-daily-monthly/dly1575.csv", 25599, 25, 552337, 42321316.61},
		{"malin-head-daily-monthly/mly1575.csv", 841, 12, 9903, 1927462.2},
		{"malin-head-hourly-2017/malin_head_hourly_2017.csv", 8760, 12, 87600, 29613943.9},
		{"ontario-ieso-wind-solar/output_mw_hoep_2019_2023.csv.gz", 34152, 56, 1833165, 51410972.22},
		{"ontario-ieso-wind-solar/raw/PUB_GenOutputCapabilityMonth_202203.csv", 12772, 28, 304988, 36326903},
		{"ontario-ieso-wind-solar/raw/PUB_PriceHOEPPredispOR_2022.csv", 8760, 9, 70032, 2221452.57},
		{"ontario-ieso-wind-solar/sites.csv", 52, 10, 364, 16746.9089},
		{"power-curves/nrel/EWT_DW52_900kW_51.5.csv", 23, 3, 69, 15218.77},
		{"power-curves/nrel/EWT_DW54_900kW_54.csv", 23, 3, 69, 15479.76},
		{"power-curves/oedb/power_coefficient_curves.csv", 51, 60, 1676, 374.847},
		{"power-curves/oedb/power_curves.csv", 67, 79, 2427, 5607336460},
		{"power-curves/oedb/turbine_data.csv", 140, 19, 828, 468657860.69},
		{"raw-aemo/DATA200901_SA1.csv", 1488, 5, 2976, 2820651.56},
		{"raw-aemo/PRICE_AND_DEMAND_202404_VIC1.csv", 8640, 5, 17280, 40281347.67},
		{"raw-caiso-oasis/20190301_20190401_PRC_LMP_DAM_20200603_09_21_36_v1_cut.csv", 852, 16, 4260, 127322.52954},
		{"raw-caiso-oasis/20191101_20191201_PRC_LMP_DAM_20200603_00_24_23_v1_cut.csv", 876, 16, 4380, 55850.27922},
		{"raw-caiso-oasis/20250204_20250211_SLD_REN_FCST_DAM_20250214_04_52_10_v1.zip", 1008, 14, 6048, 1077046.64},
		{"raw-elexon/insights/b1610_stream.json", 3, 9, 6, 12},
		{"raw-elexon/insights/bm_units.json", 2733, 22, 18697, 63456.4375746},
		{"raw-elexon/insights/bmunits_truncated.json", 10, 22, 63, 425.1542734},
		{"raw-elexon/insights/pn_stream.json", 4, 9, 12, 14},
		{"raw-elexon/insights/system_prices.json", 1, 22, 13, 1356.96349694},
		{"raw-elexon/portal/0000036990_MID_2024.csv", 35136, 5, 105408, 38775856.56},
		{"raw-elexon/portal/MID_2022_clockchange_cut.csv", 576, 5, 1728, 349430.1},
		{"raw-elexon/portal/sspsbp_2024_cut.csv", 17568, 5, 70272, 2482298.51548},
		{"raw-entsoe/Actual Generation per Production Type_202101010000-202201010000.csv", 8761, 23, 96360, 63734414},
		{"raw-entsoe/Day-ahead Prices_202101010000-202201010000.csv", 8761, 4, 8760, 633715.47},
		{"raw-entsoe/entsoe2018.csv", 8761, 2, 6551, 273362.84},
		{"scada-turkey-2018-10min/T1.csv.gz", 50530, 5, 202119, 148107333.572},
	} {
		path := realdata.Path(t, want.name)
		f, err := frame.Read(path)
		if strings.HasPrefix(want.name, "scada") { // one number in it is damaged
			refuses(t, err, "line 474", "1417.5 1932394557")
			f, err = frame.Read(path, frame.Missing("1417.5 1932394557"))
		}
		if err != nil {
			t.Error(err)
			continue
		}
		numbers, sum := slices.DeleteFunc(slices.Concat(must(f.Series())...), math.IsNaN), 0.0
		for _, x := range numbers {
			sum += x
		}
		if f.Len() != want.rows || len(f.Names()) != want.columns || len(numbers) != want.numbers || !near(sum, want.sum) {
			t.Errorf("got %d rows, %d columns and %d numbers that sum to %.12g; want %+v", f.Len(), len(f.Names()), len(numbers), sum, want)
		}
	}
}

// The file gives each hour in both UTC and Danish time, newest first, over eleven clock changes.
func TestDanishTimeAgreesWithUTC(t *testing.T) {
	f := must(frame.Read(realdata.Path(t, "dk2-elspot-hourly/Elspotprices.csv.gz")))
	if agree := must(must(f.Localize("HourDK", "Europe/Copenhagen")).Where("HourDK == HourUTC")).Len(); agree != 50831 {
		t.Errorf("%d hours agree", agree)
	}
}

func TestSettlementPeriodsAgreeWithUTC(t *testing.T) {
	f := must(frame.Read(realdata.Path(t, "gb-prices/gb_prices_halfhourly_2014_2025.csv.gz")))
	f = must(f.PeriodStart("t", "settlement_date", "settlement_period", 30*time.Minute, "Europe/London"))
	if agree := must(f.Where("t == start_utc")).Len(); agree != 200350 {
		t.Errorf("%d half hours agree", agree)
	}
}

func TestCSVSpectrum(t *testing.T) {
	for name := range strings.FieldsSeq("comma_in_quotes empty empty_crlf escaped_quotes json newlines newlines_crlf quotes_and_newlines simple simple_crlf utf8") {
		var want []map[string]string
		must(0, json.Unmarshal(must(os.ReadFile(realdata.Path(t, "csv-spectrum/json/"+name+".json"))), &want))
		f, err := frame.Read(realdata.Path(t, "csv-spectrum/csvs/"+name+".csv"), frame.AsText())
		if err != nil || f.Len() != len(want) || len(f.Names()) != len(want[0]) {
			t.Errorf("%s: got %v, %v", name, f, err)
			continue
		}
		for i, record := range want {
			for column, value := range record {
				if got := must(f.Strings(column))[i]; got != value {
					t.Errorf("%s, row %d: got %q; want %q", name, i, got, value)
				}
			}
		}
	}
}
