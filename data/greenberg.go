package data

import (
	"time"

	"github.com/gustnb/gust/stdlib/frame"
)

// The tables of Greenberg, Byalsky and Yahalom, "Valuation of Wind Energy Turbines
// Using Volatility of Wind and Price", Electronics 10 (2021) 1098.
const greenberg = "Greenberg, Byalsky and Yahalom, "

// GreenbergTable1 returns the inputs of the two-stage project: symbol, meaning and
// value. The symbols are pilot, profit, S0, cost, turbines, K, T, r and sigma, and
// from the text, life and capital.
func GreenbergTable1() *frame.Frame { return printed("greenberg/table1.csv", greenberg+"Table 1") }

// GreenbergTable2 returns the option at two volatilities: sigma, sigma_root_t, d1, d2, n_d1 and call.
func GreenbergTable2() *frame.Frame { return printed("greenberg/table2.csv", greenberg+"Table 2") }

// GreenbergTable3 returns the wind at Merom Golan in m/s: year, mean, sd, samples and std_err.
func GreenbergTable3() *frame.Frame { return printed("greenberg/table3.csv", greenberg+"Table 3") }

// GreenbergTable4 returns the three turbines: turbine, area_m2 and radius_m. One
// column is added: rated_kw, from each name.
func GreenbergTable4() *frame.Frame { return printed("greenberg/table4.csv", greenberg+"Table 4") }

// GreenbergTable5 returns each turbine's power and yearly revenue: turbine, mean_kw,
// sd_kw, std_err_kw, std_err_percent, revenue_shekels and revenue_dollars.
func GreenbergTable5() *frame.Frame { return printed("greenberg/table5.csv", greenberg+"Table 5") }

// GreenbergStandIn returns a synthetic wind record at 10 m for every ten minutes
// of 2009 to 2014: time (UTC) and speed_ms.
//
// Its speeds follow the paper's Weibull distribution, of shape 1.7228 and scale
// 4.1206 m/s. Their order in time is assumed, as for [DeeneyStandIn].
func GreenbergStandIn(seed int) *frame.Frame {
	return weibullRecord(seed, 2009, 2014, 10*time.Minute, 1.7228, 4.1206)
}
