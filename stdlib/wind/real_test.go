package wind

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/gustnb/gust/stdlib/frame"
	. "github.com/gustnb/gust/stdlib/internal/expect"
	"github.com/gustnb/gust/stdlib/internal/realdata"
	"github.com/gustnb/gust/stdlib/source"
)

func TestMalinHeadHourly(t *testing.T) {
	f := Must(frame.Read(realdata.Path(t, "malin-head-hourly-2017/malin_head_hourly_2017.csv")))
	speeds := Must(f.Floats("wdsp"))
	floats.Scale(source.Knot, speeds)
	fit := Must(FitWeibull(speeds))
	Near(t, "shape", fit.Shape, 2.349095, 1e-6)
	Near(t, "scale", fit.Scale, 8.786516, 1e-6)
	Near(t, "capacity factor", Must(Must(Cubic(deeney)).Yield(speeds)).CapacityFactor, 0.419096, 5e-7)
	u := Must(YearlyMean(Must(NewRecord(Must(f.Times("date")), speeds))))
	Near(t, "σ/√n, %", 100*u.Independent/u.Mean, 0.48, 0.005)
	t.Log(u)
}

func TestMalinHeadDaily(t *testing.T) {
	f := Must(source.MetEireann(realdata.Path(t, "malin-head-daily-monthly/dly1575.csv")))
	record := Must(NewRecord(Must(f.Times("start_utc")), Must(f.Floats("speed_ms"))))
	u := Must(YearlyMean(record))
	Near(t, "yearly means' SD, %", 100*u.Observed/u.Mean, 8.1, 0.05)
	t.Log(u)
	record.Values = Must(Must(Cubic(deeney)).Load(record.Values))
	low, high, windows := math.Inf(1), 0.0, Must(record.Windows(20))
	for _, w := range windows {
		low, high = min(low, w.Mean), max(high, w.Mean)
	}
	Near(t, "windows", float64(len(windows)), 50, 0)
	// By NumPy, with each day counted once. A mean of the 20 yearly means counts
	// a leap year's days for less, and gives 0.389552 and 0.474504.
	Near(t, "lowest capacity factor", low, 0.389565, 1e-6)
	Near(t, "highest capacity factor", high, 0.474492, 1e-6)
}

func TestGreenbergsWindOnRealCurves(t *testing.T) {
	hub := Weibull{Shape: 1.7228, Scale: 4.1206 * math.Pow(6, 0.34)}
	for _, c := range []struct {
		file, turbine string
		about         float64
	}{{"oedb/power_curves.csv", "E-101/3050", 1130}, {"sam/Wind Turbines.csv", "Americas Wind Energy 54-900", 275}} {
		speeds, kilowatts, err := source.PowerCurve(realdata.Path(t, "power-curves/"+c.file), c.turbine)
		if err != nil {
			t.Fatal(err)
		}
		Near(t, c.turbine, Must(Must(Tabulated(speeds, kilowatts)).WeibullYield(hub)).MeanKW, c.about, 0.005*c.about)
	}
}
