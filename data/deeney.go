package data

import (
	"time"

	"github.com/gustnb/gust/stdlib/frame"
)

// The slides of Deeney, Leahy, Mikindani and O'Brien, "Planning Permission is Optional".
const deeney = "Deeney, Leahy, Mikindani and O'Brien, "

// DeeneyInputs returns the figures that the slides give: symbol, meaning and value.
// The symbols are alpha, mu, sigma, cut-in, rated, cut-out, R, repair, delay,
// permission, r, cost, "cost SD", upkeep and lead.
func DeeneyInputs() *frame.Frame { return printed("deeney/inputs.csv", deeney+"inputs") }

// DeeneyResults returns the four ranges of value, in millions of euros a turbine:
// option, mw, low and high.
func DeeneyResults() *frame.Frame { return printed("deeney/results.csv", deeney+"results in €m") }

// DeeneyStandIn returns a synthetic wind record for each hour of 1956 to 2024:
// time (UTC) and speed_ms.
//
// The slides print no moment of their wind, so all of it is assumed: a Weibull
// distribution of shape 2 and scale 9 m/s, for an exposed coast, with weather that
// lasts about a day, windier winters, and small swings that last for years.
func DeeneyStandIn(seed int) *frame.Frame {
	return weibullRecord(seed, 1956, 2024, time.Hour, 2, 9)
}
