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

// WolakStandIn returns a synthetic panel in the shape of the paper's: a row for each
// of 8,760 hours from 1 April 2011, with time (UTC-8), demand (MW), the output (MW) of
// each of [WolakSites], and each one's price ($/MWh) in a column such as "price wind 1".
//
// Each site has the mean, SD and β of output, the mean revenue, the CV of price and the
// correlation with price that the printed tables imply. The rest is assumed: persistent
// wind, strongest on summer nights, and shared more by sites whose prices vary alike; a
// sun at 35° north, with clouds; prices that spike; and all of demand. The tables do not
// say how sites covary beyond their β, so its frontier is not California's.
func WolakStandIn(seed int) *frame.Frame {
	t, random := newWolakTargets(), rand.New(rand.NewPCG(uint64(seed), 22494))
	start := time.Date(2011, time.April, 1, 0, 0, 0, 0, time.FixedZone("UTC-8", -8*3600))
	times, demand := make([]time.Time, wolakHours), persistentNoise(random, wolakHours, 0.99)
	for h := range times {
		times[h] = start.Add(time.Duration(h) * time.Hour)
		demand[h] = math.Round(26000 * (1 + 0.16*dayWave(h, 16) + 0.1*yearWave(h, 120) + 0.05*demand[h]))
	}
	factors := t.capacityFactors(random)
	columns := []frame.Column{frame.Col("time", times), frame.Col("demand", demand)}
	for j, name := range t.names {
		columns = append(columns, frame.Col(name, floats.ScaleTo(make([]float64, wolakHours), t.capacity[j], factors[j])))
	}
	for j, price := range t.prices(random, factors, standardized(demand)) {
		columns = append(columns, frame.Col("price "+t.names[j], price))
	}
	return sure(frame.New(columns...)).WithCaption(fmt.Sprintf("Synthetic stand-in data (seed %d), not measurements.", seed))
}

// dayWave and yearWave peak at an hour of the day, and at a day counted from 1 April.
func dayWave(h, peak int) float64  { return math.Cos(2 * math.Pi * float64(h-peak) / 24) }
func yearWave(h, peak int) float64 { return math.Cos(2 * math.Pi * float64(h-24*peak) / wolakHours) }

// sunHeight is the sine of the sun's elevation in the middle of an hour.
func sunHeight(h int) float64 {
	const latitude = 35 * math.Pi / 180
	declination := 23.44 * math.Pi / 180 * yearWave(h, 81)
	return math.Sin(latitude)*math.Sin(declination) + math.Cos(latitude)*math.Cos(declination)*math.Cos(2*math.Pi*(float64(h)-11.5)/24)
}

func standardized(x []float64) []float64 {
	mean, sd := stat.PopMeanStdDev(x, nil)
	z := make([]float64, len(x))
	for i, v := range x {
		z[i] = (v - mean) / sd
	}
	return z
}

// apart returns the part of x that is uncorrelated with a standardized z, standardized.
func apart(x, z []float64) []float64 {
	return standardized(floats.AddScaledTo(make([]float64, len(x)), x, -floats.Dot(x, z)/float64(len(x)), z))
}

// region groups the sites by the CV of their price, which falls into three clusters.
func (t wolakTargets) region(j int) int {
	switch cv := t.priceCV[j]; {
	case cv < 1.27:
		return 0
	case cv < 1.6:
		return 1
	}
	return 2
}

// capacityFactors moves each site's exposure to the shared weather until its
// covariance with the whole fleet is the one that its β implies.
func (t wolakTargets) capacityFactors(random *rand.Rand) [][]float64 {
	noise := func(persistence float64) []float64 { return persistentNoise(random, wolakHours, persistence) }
	shared, cloud, regional := noise(0.97), noise(0.95), [][]float64{noise(0.95), noise(0.95), noise(0.95)}
	sun := make([]float64, wolakHours)
	for h := range shared {
		shared[h], sun[h] = shared[h]+0.4*dayWave(h, 22)+0.7*yearWave(h, 75), sunHeight(h)
	}
	shared = standardized(shared)
	sites, factors := make([]*wolakSite, len(t.names)), make([][]float64, len(t.names))
	for j := range sites {
		s := &wolakSite{own: noise(0.9), factors: make([]float64, wolakHours), level: t.mean[j], gain: t.sd[j]}
		for h, local := range s.own {
			if t.kinds[j] == "solar" {
				s.own[h] = 3*(sun[h]-0.5) + 0.4*cloud[h] + 0.3*local
			} else {
				s.own[h] = 0.8*regional[t.region(j)][h] + 0.6*local
			}
			if t.kinds[j] == "wind" || sun[h] > 0 {
				s.running = append(s.running, h)
			}
		}
		if t.kinds[j] == "wind" {
			s.exposure = 0.7
		}
		sites[j], factors[j] = s, s.factors
	}
	market, total := make([]float64, wolakHours), floats.Sum(t.capacity)
	for range 40 {
		clear(market)
		for j, s := range sites {
			s.fit(shared, t.mean[j], t.sd[j])
			floats.AddScaled(market, t.capacity[j]/total, s.factors)
		}
		floats.AddConst(-stat.Mean(market, nil), market)
		for j, s := range sites {
			miss := t.beta[j]*t.marketSD*t.marketSD - floats.Dot(s.factors, market)/wolakHours
			s.exposure = min(max(s.exposure+miss/(t.sd[j]*t.marketSD), -1.5), 1.5)
		}
	}
	return factors
}

// wolakSite has a capacity factor of level + gain·weather, held within 0 and 1.
type wolakSite struct {
	own, factors []float64
	running      []int   // the hours in which it can produce
	exposure     float64 // an angle: at 0 the weather is all its own, and at π/2 all shared
	level, gain  float64
}

// fit sets the level and gain that give a mean and SD, by Newton's method.
func (s *wolakSite) fit(shared []float64, mean, sd float64) {
	sin, cos := math.Sincos(s.exposure)
	for range 50 {
		var sum, squares, count, z1, z2 float64 // the last three over hours between 0 and 1
		for _, h := range s.running {
			z := sin*shared[h] + cos*s.own[h]
			f := s.level + s.gain*z
			switch {
			case f <= 0:
				f = 0
			case f >= 1:
				f = 1
			default:
				count, z1, z2 = count+1, z1+z, z2+z*z
			}
			s.factors[h], sum, squares = f, sum+f, squares+f*f
		}
		missSum, missSquares := wolakHours*mean-sum, wolakHours*(mean*mean+sd*sd)-squares
		if math.Abs(missSum)+math.Abs(missSquares) < 1e-5*sum {
			return
		}
		byLevel, byGain := 2*(s.level*count+s.gain*z1), 2*(s.level*z1+s.gain*z2) // how squares moves
		determinant := count*byGain - z1*byLevel
		level, gain := (missSum*byGain-z1*missSquares)/determinant, (count*missSquares-byLevel*missSum)/determinant
		damping := min(1, 0.5*s.gain/max(math.Abs(level), math.Abs(gain)))
		s.level, s.gain = s.level+damping*level, s.gain+damping*gain
	}
}

// prices mixes each region's price with just enough of a site's output to give their correlation.
func (t wolakTargets) prices(random *rand.Rand, factors [][]float64, demand []float64) [][]float64 {
	system := persistentNoise(random, wolakHours, 0.6)
	regional := make([][]float64, 3)
	for r := range regional {
		regional[r] = persistentNoise(random, wolakHours, 0.6)
		for h, congestion := range regional[r] {
			balance := 0.9*system[h] + 0.3*congestion + 0.3*demand[h]
			regional[r][h] = 0.2*balance + math.Expm1(min(2*max(0, balance-1.6), 3)) - 0.5*max(0, -balance-1.8)
		}
	}
	prices := make([][]float64, len(factors))
	for j := range prices {
		output, rho := standardized(factors[j]), t.priceCorr[j]
		prices[j] = apart(regional[t.region(j)], output)
		for h, z := range prices[j] {
			prices[j][h] = math.Round(100*t.meanPrice[j]*(1+t.priceCV[j]*(rho*output[h]+math.Sqrt(1-rho*rho)*z))) / 100
		}
	}
	return prices
}
