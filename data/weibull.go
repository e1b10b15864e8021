package data

import (
	"fmt"
	"math"
	"math/rand/v2"
	"time"

	"github.com/gustnb/gust/stdlib/frame"
)

// weibullRecord returns speeds in hundredths of a m/s over whole years. Each is the
// Weibull quantile of a normal score made of weather, seasons and slow swings.
func weibullRecord(seed, firstYear, lastYear int, period time.Duration, shape, scale float64) *frame.Frame {
	const (
		weatherHours, swingYears = 24, 5
		season, swing            = 0.2, 0.1 // standard deviations, out of a total of 1
	)
	start := time.Date(firstYear, 1, 1, 0, 0, 0, 0, time.UTC)
	n := int(start.AddDate(lastYear-firstYear+1, 0, 0).Sub(start) / period)
	noise := func(stream uint64, hours float64) []float64 {
		return persistentNoise(rand.New(rand.NewPCG(uint64(seed), stream)), n, math.Exp(-period.Hours()/hours))
	}
	times, speeds, swings := make([]time.Time, n), noise(0, weatherHours), noise(1, swingYears*8766)
	for t, weather := range speeds {
		since := time.Duration(t) * period
		score := math.Sqrt(1-season*season-swing*swing)*weather + swing*swings[t] + season*math.Sqrt2*math.Cos(2*math.Pi*since.Hours()/8766)
		times[t], speeds[t] = start.Add(since), math.Round(100*scale*math.Pow(-math.Log(math.Erfc(score/math.Sqrt2)/2), 1/shape))/100
	}
	return sure(frame.New(frame.Col("time", times), frame.Col("speed_ms", speeds))).
		WithCaption(fmt.Sprintf("Synthetic stand-in data (seed %d), not measurements.", seed))
}
