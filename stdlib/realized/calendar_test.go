package realized

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/gustnb/gust/stdlib/frame"
	"github.com/gustnb/gust/stdlib/internal/expect"
	"github.com/gustnb/gust/stdlib/internal/realdata"
)

func TestCalendarMonthsOfDailyAndMonthlyPanels(t *testing.T) {
	random, start := rand.New(rand.NewPCG(1, 1)), time.Date(2010, 1, 1, 0, 0, 0, 0, time.FixedZone("east", 36000))
	monthly, daily := Panel{Names: []string{"a"}, Output: make([][]float64, 1)}, Panel{Names: []string{"a"}, Output: make([][]float64, 1)}
	var marchPrices, marchOutputs []float64
	for at := start; at.Year() < 2016; at = at.AddDate(0, 1, 0) {
		price, output := random.Float64(), random.Float64()
		monthly.Times, monthly.Price, monthly.Output[0] = append(monthly.Times, at), append(monthly.Price, price), append(monthly.Output[0], output)
		if at.Month() == time.March {
			marchPrices, marchOutputs = append(marchPrices, price), append(marchOutputs, output)
		}
		// The last December has too few days to count.
		for day := at; day.Month() == at.Month() && day.Before(start.AddDate(5, 11, 10)); day = day.AddDate(0, 0, 1) {
			daily.Times, daily.Price, daily.Output[0] = append(daily.Times, day), append(daily.Price, price), append(daily.Output[0], output)
		}
	}
	for decembers, p := range map[int]Panel{6: monthly, 5: daily} {
		c := expect.Must(ByCalendarMonth(p))
		expect.Near(t, "March", c.Rho[0][2], stat.Correlation(marchPrices, marchOutputs, nil), 1e-12)
		expect.Near(t, "Decembers", float64(c.Years[0][11]), float64(decembers), 0)
		expect.Near(t, "through a frame", expect.Must(CalendarFromFrame(expect.Must(c.Frame()), "site")).BySite().Mean[0], stat.Mean(c.All(), nil), 1e-15)
	}
	monthly.Times, monthly.Price, monthly.Output[0] = monthly.Times[:24], monthly.Price[:24], monthly.Output[0][:24]
	expect.Errors(t, map[string]error{"in three years": expect.Err(ByCalendarMonth(monthly))})
}

// The frame's own resampling is the second method.
func TestCalendarMonthsOffshore(t *testing.T) {
	f := expect.Must(frame.Read(realdata.Path(t, "gb-offshore-crown-estate/offshore_mw_2020_2025.csv.gz")))
	site := f.Names()[10]
	c := expect.Must(ByCalendarMonth(expect.Must(FromFrame(f, Columns{Time: "start_utc", Price: "market_price", Sites: []string{site}}))))
	months := expect.Must(expect.Must(f.DropMissing("market_price", site)).Resample("start_utc", "month").Mean("market_price", site))
	octobers := expect.Must(expect.Must(months.Where("month(start_utc) == 10")).Series("market_price", site))
	expect.Near(t, "October", c.Rho[0][9], stat.Correlation(octobers[0], octobers[1], nil), 1e-10)
	if c.Years[0][9] != 4 || math.IsNaN(c.BySite().Mean[0]) {
		t.Error(c)
	}
}
