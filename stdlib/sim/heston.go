package sim

import (
	"math"

	"github.com/gustnb/gust/stdlib/internal/check"
	"github.com/gustnb/gust/stdlib/internal/paths"
	"github.com/gustnb/gust/stdlib/internal/vec"
)

// Heston is a price whose variance v is random:
//
//	dX = Drift·X dt + √v·X dW
//	dv = Speed·(Level - v) dt + VolOfVol·√v dB
//
// It is stepped by Andersen's quadratic-exponential scheme with his martingale
// correction. So v is never negative, whether or not Feller's condition holds,
// and the mean price and the mean and variance of v are exact. Long steps are divided.
type Heston struct {
	Start    float64 // above 0
	Drift    float64
	Variance float64 // v today, the square of a volatility; at least 0
	Speed    float64 // κ: at least 0
	Level    float64 // θ, the variance in the long run; at least 0
	VolOfVol float64 // ξ: at least 0
	Rho      float64 // the correlation of W and B, from -1 to 1
}

// Validate reports a parameter that is out of range.
func (p Heston) Validate() error {
	return check.All("sim", check.Positive("Start", p.Start), check.Finite("Drift", p.Drift), check.NotNegative("Variance", p.Variance), check.NotNegative("Speed", p.Speed),
		check.NotNegative("Level", p.Level), check.NotNegative("VolOfVol", p.VolOfVol), check.Between("Rho", p.Rho, -1, 1))
}

// Scheme implements [Process]. The variables are "price" and "variance".
func (p Heston) Scheme(years float64) (paths.Scheme, error) {
	if err := p.Validate(); err != nil {
		return paths.Scheme{}, err
	}
	parts, err := divide("the greater of Speed and VolOfVol", max(p.Speed, p.VolOfVol), years, 0.1)
	if err != nil {
		return paths.Scheme{}, err
	}
	step := p.andersen(years / float64(parts))
	return paths.Scheme{Names: []string{"price", "variance"}, Start: []float64{p.Start, p.Variance}, Scratch: 2, Step: func(b *paths.Block) {
		for range parts {
			b.Normals(b.Scratch[0])
			b.Normals(b.Scratch[1])
			step.logReturns(b.Scratch[0], b.Scratch[1], b.State[1])
			vec.Exp(b.Scratch[0], b.Scratch[0], 1, p.Drift*years/float64(parts))
			vec.Grow(b.State[0], b.Scratch[0], 1, 0, 0)
		}
	}}, nil
}

// andersen holds the constants of one step of the scheme.
type andersen struct {
	keep, pull float64 // the next variance has mean keep·v + pull
	s1, s0     float64 // and variance s1·v + s0
	own        float64 // the price's own shock has variance own·(v + next)
	tilt       float64 // the log price moves by tilt·next, less what keeps its mean
}

func (p Heston) andersen(dt float64) andersen {
	keep, span, xi := math.Exp(-p.Speed*dt), decayed(p.Speed, dt), p.VolOfVol
	a := andersen{keep: keep, pull: p.Level * p.Speed * span, own: dt / 2}
	// Below this the variance's shock is lost in rounding, and Rho has no effect.
	if xi > 1e-7 {
		a.s1, a.s0 = xi*xi*keep*span, xi*xi*a.pull*span/2
		a.own, a.tilt = (1-p.Rho*p.Rho)*dt/2, p.Rho/xi*(1+p.Speed*dt/2)-p.Rho*p.Rho*dt/4
	}
	return a
}

// logReturns moves the variances on, and turns the price's shocks into log
// returns whose exponential has mean 1.
func (a andersen) logReturns(shocks, varianceShocks, variances []float64) {
	for i, v := range variances {
		mean, z := a.keep*v+a.pull, varianceShocks[i]
		next, shared := mean, 0.0
		switch psi := (a.s1*v + a.s0) / (mean * mean); {
		case !(psi > 1e-150):
		case psi <= 1.5:
			b2 := 2/psi - 1 + math.Sqrt(2/psi*(2/psi-1))
			scale, root := mean/(1+b2), math.Sqrt(b2)+z
			next = scale * root * root
			room := 1 - 2*a.tilt*scale
			shared = a.tilt*(next-b2*scale/room) + math.Log(room)/2
		case psi > 1e150:
			next = 0
		default:
			positive := 2 / (psi + 1)
			size := mean / positive
			next = size * max(0, math.Log(2*positive/math.Erfc(z/math.Sqrt2)))
			shared = a.tilt*next - math.Log1p(positive*a.tilt*size/(1-a.tilt*size))
		}
		own := a.own * (v + next)
		variances[i], shocks[i] = next, shared+math.Sqrt(own)*shocks[i]-own/2
	}
}
