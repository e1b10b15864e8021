package source_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"

	"github.com/gustnb/gust/stdlib/frame"
	"github.com/gustnb/gust/stdlib/source"
)

// All rows in this file are made up, in the publishers' layouts.

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func files(t *testing.T, contents ...string) (paths []string) {
	dir := t.TempDir()
	for i, content := range contents {
		paths = append(paths, filepath.Join(dir, fmt.Sprint("file", i)))
		must(0, os.WriteFile(paths[i], []byte(content), 0o600))
	}
	return paths
}

func holds(t *testing.T, f *frame.Frame, want string) {
	t.Helper()
	var text strings.Builder
	must(0, f.WriteCSV(&text))
	if got := strings.ReplaceAll(strings.TrimSpace(text.String()), "\n", "|"); got != want {
		t.Errorf("\n got %s\nwant %s", got, want)
	}
}

func refuses(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v; want one with %q", err, want)
	}
}

func errorOf[T any](_ T, err error) error { return err }

func zipped(namesAndTexts ...string) string {
	var b bytes.Buffer
	z := zip.NewWriter(&b)
	for pair := range slices.Chunk(namesAndTexts, 2) {
		must(must(z.Create(pair[0])).Write([]byte(pair[1])))
	}
	must(0, z.Close())
	return b.String()
}

func ramp(from, to string, fromMW, toMW int) string {
	return fmt.Sprintf(`{"dataset":"PN","bmUnit":"U","timeFrom":"2024-06-01T%s:00Z","timeTo":"2024-06-01T%s:00Z","levelFrom":%d,"levelTo":%d}`, from, to, fromMW, toMW)
}

func metered(run string, mwh float64) string {
	return fmt.Sprintf(`{"bmUnit":"U","settlementDate":"2024-10-27","settlementPeriod":50,"halfHourEndTime":"2024-10-28T00:00:00","settlementRunType":%q,"quantity":%v}`, run, mwh)
}

func list(records ...string) string { return "[" + strings.Join(records, ",") + "]" }

const (
	portalHeader = "Settlement Date,Settlement Period,Market Index Data Provider Id,Market Index Volume (MWh),Market Index Price (\xa3/MWh)\n"
	caisoHeader  = "INTERVALSTARTTIME_GMT,NODE,MARKET_RUN_ID,LMP_TYPE,VALUE\n"
	legacy       = "HDR,PHYSICAL BM DATA,20220319,27\nPN,U,27,20220319130000,0.000,20220319133000,8.000\nMEL,U,27,20220319130000,9,20220319133000,9\n"
	dailyWind    = "Station Name: WEST POINT\nLatitude:55  ,Longitude: -7\n\ndate: - 00 to 00 utc\n\ndate,ind,wdsp,ind,hg\n01-may-1955,0,0,0, \n"
	emberPrices  = "Country,ISO3 Code,Date,Price (EUR/MWhe)\nIreland,IRL,2020-01-01,41.5\n"
)

func TestLayouts(t *testing.T) {
	hours := func(cell func(int) string) (s string) {
		for h := 1; h <= 24; h++ {
			s += "," + cell(h)
		}
		return s + "\n"
	}
	ieso := "\\\\Report,,\nDelivery Date,Generator,Fuel Type,Measurement" + hours(func(h int) string { return fmt.Sprint("Hour ", h) }) +
		"2022-07-01,G,WIND,Output" + hours(func(h int) string { return fmt.Sprint(h) }) + "2022-07-01,G,WIND,Forecast" + hours(func(int) string { return " " })
	hebrew := "שם תחנה,תאריך,שעה- LST,מהירות הרוח(m/s)\nגולן,01/07/2020,02:10,-\nגולן,01/07/2020,02:20,3.5\n"
	const hebrewWant = "start_utc,station,speed_ms|2020-07-01T00:00:00Z,גולן,|2020-07-01T00:10:00Z,גולן,3.5"
	for _, c := range []struct {
		read  func(...string) (*frame.Frame, error)
		files []string
		want  string
	}{
		// 0 to 60 MW over 15 minutes is 7.5 MWh. The next ramp gives 18.75 MWh before 10:30 and 60 after.
		{source.Elexon, []string{list(ramp("10:15", "11:00", 60, 150), ramp("10:00", "10:15", 0, 60)), list(ramp("11:00", "11:10", 5, 5), ramp("10:00", "10:15", 0, 60))},
			"start_utc,bm_unit,energy_mwh,power_mw|2024-06-01T10:00:00Z,U,26.25,52.5|2024-06-01T10:30:00Z,U,60.0,120.0|2024-06-01T11:00:00Z,U,,"},
		{source.Elexon, []string{list(metered("R1", -1.5), metered("II", 9)), "[]", list(metered("SF", 8))}, "start_utc,bm_unit,energy_mwh,power_mw|2024-10-27T23:30:00Z,U,-1.5,-3.0"},
		{source.Elexon, []string{"BmUnit,SettlementDate,SettlementPeriod,HalfHourEndTime,Quantity\nU,2023-09-01,20,09/01/2023 09:00:00,2\n"}, "start_utc,bm_unit,energy_mwh,power_mw|2023-09-01T08:30:00Z,U,2.0,4.0"},
		{source.Elexon, []string{portalHeader + "01 July 2024,1,APXMIDP ,5,0\n01 July 2024,1,N2EXMIDP,0,0\n"},
			"start_utc,provider,price_gbp_mwh,volume_mwh|2024-06-30T23:00:00Z,APXMIDP,0.0,5.0|2024-06-30T23:00:00Z,N2EXMIDP,,0.0"},
		{source.Elexon, []string{"Settlement Date,Settlement Period,System Sell Price(GBP/MWh),System Buy Price(GBP/MWh)\n01/02/2024,2,1,2\n"}, "start_utc,sell_price_gbp_mwh,buy_price_gbp_mwh|2024-02-01T00:30:00Z,1.0,2.0"},
		{source.Elexon, []string{legacy + "FTR,2"}, "start_utc,bm_unit,energy_mwh,power_mw|2022-03-19T13:00:00Z,U,2.0,4.0"},
		{source.MetEireann, []string{dailyWind}, `start_utc,station,speed_ms,gust_ms|1955-05-01,"WEST POINT",0.0,`},
		{source.MetEireann, []string{zipped("KeyHourly.txt", "key", "hly1.csv", "date,ind,wdsp,wddir\n01-jan-1987 00:00,2,0,90\n")}, "start_utc,speed_ms,direction_deg|1986-12-31T23:00:00Z,0.0,90.0"},
		{source.MetEireann, []string{"year,month,meant,wdsp\n1955,5,9.5, \n"}, "start_utc,speed_ms,temperature_c|1955-05-01,,9.5"},
		{source.CAISO, []string{zipped("a.csv", caisoHeader+"2019-11-03T09:00:00-00:00,N,RTM,MCL,-1\n", "b.csv", caisoHeader+"2019-11-03T09:00:00-00:00,N,RTM,LMP,30\n")},
			"start_utc,market,node,price_usd_mwh,loss_usd_mwh|2019-11-03T09:00:00Z,RTM,N,30.0,-1.0"},
		{source.IESO, []string{ieso}, "start_utc,generator,fuel,output_mw,forecast_mw|2022-07-01T05:00:00Z,G,WIND,1.0,|2022-07-01T06:00:00Z,G,WIND,2.0,|2022-07-01T07:00:00Z,G,WIND,3.0,"},
		{source.IESO, []string{"Date,Hour,HOEP\n2022-07-01,24,\"1,660\"\n"}, "start_utc,price_cad_mwh|2022-07-02T04:00:00Z,1660.0"},
		{source.ENTSOE, []string{"MTU (CET/CEST),Day-ahead Price [EUR/MWh]\n28.03.2021 01:00 - 28.03.2021 02:00,1\n28.03.2021 02:00 - 28.03.2021 03:00,\n28.03.2021 03:00 - 28.03.2021 04:00,n/e\n"},
			"start_utc,minutes,price_eur_mwh|2021-03-28T00:00:00Z,60.0,1.0|2021-03-28T01:00:00Z,60.0,"},
		{source.AEMO, []string{"REGION,SETTLEMENTDATE,TOTALDEMAND,RRP\nSA1,2021/10/01 00:00:00,1,2\nSA1,2021/10/01 00:05:00,3,4\n"},
			"start_utc,region,minutes,price_aud_mwh,demand_mw|2021-09-30T13:30:00Z,SA1,30.0,2.0,1.0|2021-09-30T14:00:00Z,SA1,5.0,4.0,3.0"},
		{source.Ember, []string{zipped("Ireland.csv", "x", "all_countries.csv", "Country,ISO3 Code,Datetime (UTC),Datetime (Local),Price (EUR/MWhe)\nIreland,IRL,2020-07-01 01:00:00,2020-07-01 02:00:00,9\n")},
			"start_utc,country,iso3,price_eur_mwh|2020-07-01T01:00:00Z,Ireland,IRL,9.0"},
		{source.IMS, []string{`[{"stn_name":"S","time_obs":"2020-07-01T03:00:00","WS":-9999}]`}, "start_utc,station,speed_ms|2020-07-01T00:50:00Z,S,"},
		{source.IMS, []string{"Station,Date & Time (Winter),Wind speed (m/s)\nS,01/07/2020 03:00,2\n"}, "start_utc,station,speed_ms|2020-07-01T00:50:00Z,S,2.0"},
		{source.IMS, []string{hebrew}, hebrewWant},
		{source.IMS, []string{must(charmap.Windows1255.NewEncoder().String(hebrew))}, hebrewWant},
		{source.PowerCurves, []string{"turbine_type,3.0,10.0\nT,,2000000\n"}, "turbine,speed_ms,power_kw|T,10.0,2000.0"},
		{source.PowerCurves, []string{"Name,KW Rating,Wind Speed Array,Power Curve Array\nUnits,kW,m/s,kw\n[0],a,b,c\nT,9,3|10,0|9\n"}, "turbine,speed_ms,power_kw|T,3.0,0.0|T,10.0,9.0"},
		{source.PowerCurves, []string{"Wind Speed [m/s],Power [kW],Cp [-]\n3.0,7,0.2\n,,\n"}, "speed_ms,power_kw|3.0,7.0"},
	} {
		for _, read := range []func(...string) (*frame.Frame, error){c.read, source.Read} {
			if f, err := read(files(t, c.files...)...); err != nil || f.Caption() == "" {
				t.Errorf("%s: %v", c.want, err)
			} else {
				holds(t, f.Head(3), c.want)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	refusal := `<?xml version="1.0"?><m:OASISReport xmlns:m="urn:x"><m:MessagePayload><m:RTO><m:ERROR><m:ERR_CODE>1000</m:ERR_CODE><m:ERR_DESC>No data</m:ERR_DESC></m:ERROR></m:RTO></m:MessagePayload></m:OASISReport>`
	for want, contents := range map[string][]string{
		"fit none of these layouts":  {"a,b\n1,2\n"},
		"no records":                 {`{"data": []}`},
		"different values":           {list(metered("SF", 1)), list(metered("SF", 2))},
		`settlement run is "XX"`:     {list(metered("XX", 1))},
		"does not agree":             {strings.Replace(list(metered("SF", 1)), "T00:00", "T01:00", 1)},
		"overlaps":                   {list(ramp("10:00", "10:30", 0, 1), ramp("10:20", "10:40", 0, 1))},
		"dataset is not PN":          {strings.Replace(list(ramp("10:00", "10:30", 0, 1)), "PN", "MELS", 1)},
		"periods 1 to 46":            {portalHeader + "31 March 2024,47,APXMIDP,5,0\n"},
		`line 3, column "Market`:     {portalHeader + "01 July 2024,1,APXMIDP,5,1\n01 July 2024,2,APXMIDP,5,oops\n"},
		"cut short":                  {legacy},
		"there are 2 records":        {legacy + "FTR,3"},
		"but the files before it":    {emberPrices, dailyWind},
		"error 1000 in place":        {zipped("INVALID_REQUEST.xml", refusal)},
		"does not exist in Europe/B": {"MTU (CET),Price [EUR/MWh]\n28.03.2021 02:00 - 28.03.2021 03:00,5\n"},
		"names a zone":               {"MTU,Price [EUR/MWh]\n28.03.2021 02:00 - 28.03.2021 03:00,5\n"},
	} {
		refuses(t, errorOf(source.Read(files(t, contents...)...)), want)
	}
	refuses(t, errorOf(source.AEMO(files(t, emberPrices)...)), "AEMO price and demand")
	refuses(t, errorOf(source.Ember(filepath.Join(t.TempDir(), "*.csv"))), "no file matches")
}

func TestPatternsAndOneCurve(t *testing.T) {
	paths := files(t, "turbine_type,3.0,10.0\nE-1/20,0,20000\nE-1/30,1000,30000\n", "turbine_type,3.0\nV9,5000\n")
	if f := must(source.PowerCurves(filepath.Join(filepath.Dir(paths[0]), "file*"))); f.Len() != 5 {
		t.Errorf("got %v", f)
	}
	if got := fmt.Sprint(source.PowerCurve(paths[0], "e1 30")); got != "[3 10] [1 30] <nil>" {
		t.Errorf("got %s", got)
	}
	_, _, err := source.PowerCurve(paths[0], "E-1")
	refuses(t, err, `"E-1/20" "E-1/30"`)
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{
		legacy + "FTR,2", dailyWind, emberPrices, list(ramp("10:00", "11:10", 0, 9)), list(metered("SF", 1)), "turbine_type,3.0\nV9,5000\n",
		"MTU (CET),Price [EUR/MWh]\n28.03.2021 01:00 - 28.03.2021 02:00,5\n", "Name,KW Rating,Wind Speed Array,Power Curve Array\nT,9,3|10,0|9\n",
		"year,month,wdsp\n1955,5,3\n", caisoHeader + "2019-11-03T09:00:00-00:00,N,RTM,LMP,30\n",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		if got, err := source.Read(files(t, content)...); err == nil && got.Has("start_utc") && must(got.Where("missing(start_utc) or start_utc < lag(start_utc)")).Len() > 0 {
			t.Errorf("the stamps are not whole and in order: %v", got)
		}
	})
}
