package source_test

import (
	"math"
	"strings"
	"testing"

	"github.com/gustnb/gust/stdlib/frame"
	"github.com/gustnb/gust/stdlib/internal/realdata"
	"github.com/gustnb/gust/stdlib/source"
)

func realFile(t *testing.T, name string) *frame.Frame {
	return must(source.Read(realdata.Path(t, name)))
}

const (
	index2024  = "raw-elexon/portal/0000036990_MID_2024.csv"
	caisoMarch = "raw-caiso-oasis/20190301_20190401_PRC_LMP_DAM_20200603_09_21_36_v1_cut.csv"
	caisoNov   = "raw-caiso-oasis/20191101_20191201_PRC_LMP_DAM_20200603_00_24_23_v1_cut.csv"
	finland    = "raw-entsoe/Day-ahead Prices_202101010000-202201010000.csv"
	ontario    = "ontario-ieso-wind-solar/raw/PUB_GenOutputCapabilityMonth_202203.csv"
	hourlyWind = "malin-head-hourly-2017/malin_head_hourly_2017.csv"
	malinDaily = "malin-head-daily-monthly/dly1575.csv"
)

// The expected counts and sums were computed with pandas from the raw columns.
func TestRealFiles(t *testing.T) {
	const knot = 0.5144444444444
	for _, want := range []struct {
		name, column string
		rows, values int
		sum          float64
	}{
		{index2024, "price_gbp_mwh", 35136, 17511, 1245645.66},
		{"raw-elexon/portal/MID_2022_clockchange_cut.csv", "price_gbp_mwh", 576, 288, 41847.4},
		{"raw-elexon/portal/sspsbp_2024_cut.csv", "sell_price_gbp_mwh", 17568, 17568, 1247259.84224},
		{"raw-elexon/legacy-bmrs/PhysicalData_20220319_27.csv", "energy_mwh", 1421, 1421, 448.9},
		{"raw-elexon/insights/b1610_stream.json", "energy_mwh", 3, 3, 0},
		{"raw-elexon/insights/pn_stream.json", "energy_mwh", 4, 4, 0},
		{"raw-elexon/insights/system_prices.json", "buy_price_gbp_mwh", 1, 1, 160},
		{caisoMarch, "price_usd_mwh", 213, 213, 9076.26473},
		{caisoNov, "price_usd_mwh", 219, 219, 8578.1396},
		{"raw-caiso-oasis/20250204_20250211_SLD_REN_FCST_DAM_20250214_04_52_10_v1.zip", "power_mw", 1008, 1008, 1040254.64},
		{ontario, "output_mw", 133920, 132380, 12346749},
		{"ontario-ieso-wind-solar/raw/PUB_PriceHOEPPredispOR_2022.csv", "price_cad_mwh", 8760, 8760, 393828.7},
		{"raw-entsoe/Actual Generation per Production Type_202101010000-202201010000.csv", "wind_onshore_mw", 8760, 8760, 7902588},
		{finland, "price_eur_mwh", 8760, 8760, 633715.47},
		{"raw-entsoe/entsoe2018.csv", "price_eur_mwh", 8760, 6551, 273362.84},
		{"raw-aemo/DATA200901_SA1.csv", "price_aud_mwh", 1488, 1488, 340238.42},
		{"raw-aemo/PRICE_AND_DEMAND_202404_VIC1.csv", "price_aud_mwh", 8640, 8640, 732672.8},
		{"ember-wholesale-prices/european_wholesale_electricity_price_data_daily.csv.gz", "price_eur_mwh", 105676, 105676, 8272082.89},
		{"ember-wholesale-prices/european_wholesale_electricity_price_data_monthly.csv", "price_eur_mwh", 3692, 3691, 292403.48},
		{malinDaily, "speed_ms", 25599, 25596, 389187.8 * knot},
		{"malin-head-daily-monthly/mly1575.csv", "speed_ms", 841, 840, 12775.4 * knot},
		{hourlyWind, "speed_ms", 8760, 8760, 132477 * knot},
		{"ims-bet-dagan-10min/ims-results-json.json", "speed_ms", 4320, 4320, 10177.4},
		{"power-curves/oedb/power_curves.csv", "power_kw", 2427, 2427, 5607336.46},
		{"power-curves/oedb/power_coefficient_curves.csv", "cp", 1676, 1676, 374.847},
		{"power-curves/sam/Wind Turbines.csv", "power_kw", 12130, 12130, 8260718.155995},
		{"power-curves/nrel/EWT_DW54_900kW_54.csv", "power_kw", 23, 23, 15152},
	} {
		f := realFile(t, want.name)
		got := must(must(f.GroupBy().Agg(frame.Count(want.column), frame.Sum(want.column))).Series())
		if f.Len() != want.rows || got[0][0] != float64(want.values) || !(math.Abs(got[1][0]-want.sum) <= 1e-10*want.sum) {
			t.Errorf("got %d rows, and the count and sum %v; want %+v", f.Len(), got, want)
		}
	}
}

func TestRealDaysOfClockChanges(t *testing.T) {
	for _, c := range []struct {
		name, zone string
		usual      int
		want       string
	}{
		{index2024, "Europe/London", 48, "2024-03-31T00:00:00Z,46|2024-10-27T00:00:00+01:00,50"},
		{"raw-elexon/portal/MID_2022_clockchange_cut.csv", "Europe/London", 48, "2022-03-27T00:00:00Z,46|2022-10-30T00:00:00+01:00,50"},
		{"raw-elexon/portal/sspsbp_2024_cut.csv", "Europe/London", 48, "2024-03-31T00:00:00Z,46|2024-10-27T00:00:00+01:00,50"},
		{caisoMarch, "America/Los_Angeles", 24, "2019-03-10T00:00:00-08:00,23"},
		{caisoNov, "America/Los_Angeles", 24, "2019-11-03T00:00:00-07:00,25"},
		{finland, "Europe/Brussels", 24, "2021-03-28T00:00:00+01:00,23|2021-10-31T00:00:00+02:00,25"},
		{ontario, "UTC-5", 24, ""},
		{"raw-aemo/PRICE_AND_DEMAND_202404_VIC1.csv", "UTC+10", 288, ""},
	} {
		stamps := must(must(realFile(t, c.name).Distinct("start_utc")).InZone("start_utc", c.zone))
		holds(t, must(must(stamps.Resample("start_utc", "day").Size()).Where("rows not in (0, ?)", c.usual)), strings.TrimSuffix("start_utc,rows|"+c.want, "|"))
	}
	repeated := must(realFile(t, finland).Where("start_utc >= '2021-10-31 00:00'")).Head(2)
	holds(t, must(repeated.Select("price_eur_mwh")), "price_eur_mwh|60.06|60.03")
}

// These tidy tables were made from the same publishers' files by other means.
func TestRealFilesAgreeWithTidyCopies(t *testing.T) {
	prices := must(frame.Read(realdata.Path(t, "gb-prices/gb_prices_halfhourly_2014_2025.csv.gz")))
	both := must(must(realFile(t, index2024).Where("provider == 'APXMIDP'")).Join(prices, "start_utc"))
	if n := must(both.Where("price_gbp_mwh == market_price or missing(price_gbp_mwh) and missing(market_price)")).Len(); n != 17568 {
		t.Errorf("%d half hours agree", n)
	}
	wide := must(frame.Read(realdata.Path(t, "ontario-ieso-wind-solar/output_mw_hoep_2019_2023.csv.gz")))
	both = must(must(realFile(t, ontario).Where("generator == 'ADELAIDE'")).Join(wide, "start_utc"))
	if n := must(both.Where("output_mw == ADELAIDE or missing(output_mw) and missing(ADELAIDE)")).Len(); n != 744 {
		t.Errorf("%d hours agree", n)
	}
}

// Met Éireann does not say whether a stamp starts or ends its hour. Read as an
// end, the hours average to the daily file within rounding; read as a start,
// they are off by 0.29 knots on average.
func TestHourlyStampsEndTheirHours(t *testing.T) {
	days := must(must(realFile(t, hourlyWind).Resample("start_utc", "day").Mean("speed_ms")).Slice(1, 365).Join(realFile(t, malinDaily), "start_utc"))
	gap := must(must(must(days.Eval("knots = abs(speed_ms - speed_ms_right) / ?", source.Knot)).GroupBy().Mean("knots")).Floats("knots"))[0]
	if days.Len() != 364 || !(gap < 0.1) {
		t.Errorf("over %d days the gap is %v knots", days.Len(), gap)
	}
}
