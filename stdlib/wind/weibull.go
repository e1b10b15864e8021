package wind

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/gustnb/gust/stdlib/internal/check"
	"github.com/gustnb/gust/stdlib/internal/table"
)

// Weibull is a distribution of wind speed: zero for a share of the time, and
// otherwise above v with probability exp(-(v/Scale)^Shape).
type Weibull struct {
	Shape     float64 // k: from 0.1 to 1,000
	Scale     float64 // λ, in m/s: above 0
	CalmShare float64 // from 0 to below 1
}

func (w Weibull) check() error {
	return check.All("wind", check.Between("Shape", w.Shape, 0.1, 1000), check.Positive("Scale", w.Scale),
		check.That("CalmShare", w.CalmShare, 0 <= w.CalmShare && w.CalmShare < 1, "from 0 to below 1"))
}

// Density returns the probability density at a speed, which leaves out the calms.
// It is NaN if the parameters are out of range.
func (w Weibull) Density(speed float64) float64 {
	if w.check() != nil {
		return math.NaN()
	}
	return (1 - w.CalmShare) * distuv.Weibull{K: w.Shape, Lambda: w.Scale}.Prob(speed)
}

// Moments describe a distribution of wind speed.
type Moments struct {
	Mean, SD                 float64 // m/s
	Skewness, ExcessKurtosis float64
}

// Moments returns the distribution's exact moments, calms included.
func (w Weibull) Moments() (Moments, error) {
	if err := w.check(); err != nil {
		return Moments{}, err
	}
	raw := func(n float64) float64 { return (1 - w.CalmShare) * math.Gamma(1+n/w.Shape) }
	m1, m2, m3, m4 := raw(1), raw(2), raw(3), raw(4)
	variance := m2 - m1*m1
	m := Moments{w.Scale * m1, w.Scale * math.Sqrt(variance), (m3 - 3*m1*m2 + 2*m1*m1*m1) / math.Pow(variance, 1.5),
		(m4-4*m1*m3+6*m1*m1*m2-3*m1*m1*m1*m1)/(variance*variance) - 3}
	if !check.IsFinite(m.Mean + m.SD) {
		return Moments{}, fmt.Errorf("wind: the moments overflow for %+v", w)
	}
	return m, nil
}

// Table returns the form that package display shows and exports.
func (m Moments) Table() table.Table {
	return table.Fields("Moments of wind speed", "mean, m/s", m.Mean, "standard deviation, m/s", m.SD, "skewness", m.Skewness, "excess kurtosis", m.ExcessKurtosis)
}

// String returns the moments as a text table.
func (m Moments) String() string { return m.Table().String() }

// HTML returns the moments as an HTML table.
func (m Moments) HTML() string { return m.Table().HTML() }
