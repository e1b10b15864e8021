package sim

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/gustnb/gust/stdlib/internal/check"
	"github.com/gustnb/gust/stdlib/internal/paths"
	"github.com/gustnb/gust/stdlib/internal/vec"
)

// BrennanSchwartz is a price that reverts to a level, with shocks in proportion
// to it: dX = Speed·(Level - X) dt + Vol·X dW.
//
// A step is half of the reversion, the whole shock and the other half, each
// solved exactly. So prices stay positive and their mean is exact. Long steps
// are divided, which keeps the standard deviation within about 0.3%.
type BrennanSchwartz struct {
	Start float64 // above 0
	Speed float64 // α: at least 0
	Level float64 // μ: above 0
	Vol   float64 // σ: at least 0
}

func (p BrennanSchwartz) check(years float64) error {
	return check.All("sim", check.Positive("Start", p.Start), check.NotNegative("Speed", p.Speed), check.Positive("Level", p.Level),
		check.NotNegative("Vol", p.Vol), check.NotNegative("years", years))
}

// divide returns how many parts a step needs for rate × part to be at most limit.
func divide(name string, rate, years, limit float64) (int, error) {
	const maxParts = 2000
	parts := math.Ceil(rate * years / limit)
	if !(parts <= maxParts) {
		return 0, fmt.Errorf("sim: %s is %v, too high for a step of %v years; take steps of at most %.3g years", name, rate, years, maxParts*limit/rate)
	}
	return max(1, int(parts)), nil
}

// Scheme implements [Process]. The one variable is "price".
func (p BrennanSchwartz) Scheme(years float64) (paths.Scheme, error) {
	if err := p.check(years); err != nil {
		return paths.Scheme{}, err
	}
	parts, err := divide("the greater of Speed and Vol²", max(p.Speed, p.Vol*p.Vol), years, 0.1)
	if err != nil {
		return paths.Scheme{}, err
	}
	dt := years / float64(parts)
	keep, pull := math.Exp(-p.Speed*dt/2), -p.Level*math.Expm1(-p.Speed*dt/2)
	// The shock's factor also carries the second half's decay.
	slope, offset := p.Vol*math.Sqrt(dt), -(p.Vol*p.Vol+p.Speed)*dt/2
	return paths.Scheme{Names: []string{"price"}, Start: []float64{p.Start}, Scratch: 1, Step: func(b *paths.Block) {
		shock := b.Scratch[0]
		for range parts {
			b.Normals(shock)
			vec.Exp(shock, shock, slope, offset)
			vec.Grow(b.State[0], shock, keep, pull, pull)
		}
	}}, nil
}

// Moments returns the exact moments of the price after the given time.
func (p BrennanSchwartz) Moments(years float64) (Moments, error) {
	if err := p.check(years); err != nil {
		return Moments{}, err
	}
	mean := func(t float64) float64 { return p.Start*math.Exp(-p.Speed*t) - p.Level*math.Expm1(-p.Speed*t) }
	step := p.transition(years)
	_, variance := step.from(p.Start)
	if variance < 1e-6*step.v0 { // the price stays so far below Level that the terms have cancelled
		s2 := p.Vol * p.Vol
		variance = quad.Fixed(func(t float64) float64 { return s2 * math.Exp((s2-2*p.Speed)*(years-t)) * mean(t) * mean(t) }, 0, years, 128, nil, 0)
	}
	return momentsOf(mean(years), variance, years)
}

// transition gives the moments after some time as polynomials in the gap from the level.
type transition struct{ level, keep, v0, v1, v2 float64 }

// transition solves Var' = (σ² - 2α)·Var + σ²·Mean².
func (p BrennanSchwartz) transition(years float64) transition {
	s2 := p.Vol * p.Vol
	growth := s2 - 2*p.Speed
	term := func(rate float64) float64 {
		return s2 * math.Exp(max(growth, -rate)*years) * decayed(math.Abs(growth+rate), years)
	}
	return transition{p.Level, math.Exp(-p.Speed * years), p.Level * p.Level * term(0), 2 * p.Level * term(p.Speed), term(2 * p.Speed)}
}

func (t transition) from(price float64) (mean, variance float64) {
	gap := price - t.level
	return t.level + t.keep*gap, t.v0 + gap*(t.v1+gap*t.v2)
}
