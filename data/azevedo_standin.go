package data

import (
	"fmt"
	"math"
	"math/rand/v2"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/gustnb/gust/stdlib/frame"
)

// What the paper prints about its sample.
const (
	azevedoDays         = 4563 // 12 September 2006 to 10 March 2019
	azevedoObservations = 1.4e6
	azevedoShortest     = 11322 // half hours, at Beatrice 2; Edinbane is the oldest
	azevedoMeanPrice    = 44.62
)

// AzevedoSites returns the 60 sites of [AzevedoStandIn]: site, technology and
// capacity_mw. Each farm of Table 1 is split evenly between its units. The table
// lists 59 where the paper has 60, so Rampion is taken as two.
func AzevedoSites() *frame.Frame {
	farms := AzevedoTable1()
	units, kinds, sizes := sure(farms.Ints("sites")), sure(farms.Strings("technology")), sure(farms.Floats("capacity_mw"))
	var names, technology []string
	var capacity []float64
	for i, farm := range sure(farms.Strings("farm")) {
		if farm == "Rampion" {
			units[i] = 2
		}
		for unit := range units[i] {
			name := farm
			if units[i] > 1 {
				name = fmt.Sprint(farm, " ", unit+1)
			}
			names, technology, capacity = append(names, name), append(technology, kinds[i]), append(capacity, sizes[i]/float64(units[i]))
		}
	}
	return sure(frame.New(frame.Col("site", names), frame.Col("technology", technology), frame.Col("capacity_mw", capacity))).
		WithCaption("Sites of the synthetic stand-in, after " + azevedo + "Table 1")
}

// AzevedoStandIn returns a synthetic panel in the shape of the paper's: a row
// for each half hour from 12 September 2006 to 10 March 2019, with time (UTC),
// price (£/MWh) and the output (MW) of each of [AzevedoSites].
//
// It takes from the paper the sites' capacities, the mean price, the oldest and
// the youngest site, and about 1.4 million observations. The rest is assumed:
// persistent wind that the sites partly share, a cubic power curve with calms
// and storm shutdowns, and prices with a daily shape, spikes and negative spells.
//
// Wind and price are drawn independently. So every site's true correlation with
// the price is zero, and the panel shows what the method finds by chance.
func AzevedoStandIn(seed int) *frame.Frame {
	stream := func(n int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), uint64(n))) }
	times := make([]time.Time, 48*azevedoDays)
	start := time.Date(2006, time.September, 12, 0, 0, 0, 0, time.UTC)
	for t := range times {
		times[t] = start.Add(time.Duration(t) * 30 * time.Minute)
	}
	columns := []frame.Column{frame.Col("time", times), frame.Col("price", halfHourlyPrices(stream(0), len(times), azevedoMeanPrice))}
	weather := persistentNoise(stream(1), len(times), 0.99)

	sites := AzevedoSites()
	technology, capacity := sure(sites.Strings("technology")), sure(sites.Floats("capacity_mw"))
	for s, name := range sure(sites.Strings("site")) {
		random := stream(2 + s)
		age := azevedoAge(random, name, sites.Len(), len(times))
		medianSpeed := 7 + random.Float64() // m/s
		if technology[s] == "Offshore" {
			medianSpeed += 1.2
		}
		output := make([]float64, len(times))
		first := len(times) - age
		for t := range first {
			output[t] = math.NaN()
		}
		for k, local := range persistentNoise(random, age, 0.97) {
			speed := medianSpeed * math.Exp(0.5*(0.8*weather[first+k]+0.6*local))
			output[first+k] = math.Round(1000*capacity[s]*loadFactor(speed)) / 1000
		}
		columns = append(columns, frame.Col(name, output))
	}
	return sure(frame.New(columns...)).WithCaption(fmt.Sprintf("Synthetic stand-in data (seed %d), not measurements.", seed))
}

// azevedoAge draws a site's number of half hours from the Pareto distribution
// that has the printed least value and gives the printed total on average.
func azevedoAge(random *rand.Rand, site string, sites, periods int) int {
	switch site {
	case "Edinbane":
		return periods
	case "Beatrice 2":
		return azevedoShortest
	}
	mean := (azevedoObservations - float64(periods) - azevedoShortest) / float64(sites-2)
	shape := mean / (mean - azevedoShortest)
	return int(min(azevedoShortest*math.Exp(random.ExpFloat64()/shape), float64(periods)))
}

// persistentNoise returns a stationary Gaussian AR(1) series of variance 1.
func persistentNoise(random *rand.Rand, n int, persistence float64) []float64 {
	x, shock, level := make([]float64, n), math.Sqrt(1-persistence*persistence), random.NormFloat64()
	for t := range x {
		level = persistence*level + shock*random.NormFloat64()
		x[t] = level
	}
	return x
}

// loadFactor is a generic power curve, for a speed in m/s.
func loadFactor(speed float64) float64 {
	const cutIn, rated, cutOut = 3.5, 12.5, 25
	if speed < cutIn || speed > cutOut {
		return 0
	}
	return min(1, (speed*speed*speed-cutIn*cutIn*cutIn)/(rated*rated*rated-cutIn*cutIn*cutIn))
}

// halfHourlyPrices returns prices from midnight on, in whole pence, with the given mean.
func halfHourlyPrices(random *rand.Rand, n int, mean float64) []float64 {
	fuel, balance := persistentNoise(random, n, 0.9995), persistentNoise(random, n, 0.9)
	prices := make([]float64, n)
	for t := range prices {
		daily := 0.2 * math.Cos(2*math.Pi*float64(t%48-34)/48) // dearest at 17:00
		// Far from balance the market spikes, or in a glut falls below zero.
		scarcity, glut := max(0, balance[t]-2.5), max(0, -balance[t]-2.5)
		prices[t] = math.Exp(0.2*fuel[t]+0.15*balance[t]+daily+scarcity) - 1.2*glut
	}
	floats.Scale(mean/stat.Mean(prices, nil), prices)
	for t, p := range prices {
		prices[t] = math.Round(100*p) / 100
	}
	return prices
}
