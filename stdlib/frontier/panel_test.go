package frontier_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/gustnb/gust/stdlib/frame"
	"github.com/gustnb/gust/stdlib/frontier"
	"github.com/gustnb/gust/stdlib/infer"
	"github.com/gustnb/gust/stdlib/internal/expect"
	"github.com/gustnb/gust/stdlib/internal/realdata"
)

var columns = frontier.Columns{Time: "time", Price: "price", Site: "site", Capacity: "mw", Kind: "kind"}

// fleet returns synthetic sites that share persistent weather. Every fourth is solar.
func fleet(n, days int) (hours, sites *frame.Frame) {
	r := rand.New(rand.NewPCG(1, 1))
	times, price, weather := make([]time.Time, 24*days), make([]float64, 24*days), make([]float64, 24*days)
	for h := range times {
		times[h], weather[h] = time.Unix(int64(3600*h), 0).UTC(), 0.95*weather[max(h-1, 0)]+0.3*r.NormFloat64()
		price[h] = 30 - 5*weather[h] + 20*r.NormFloat64()
	}
	series := []frame.Column{frame.Col("time", times), frame.Col("price", price)}
	names, kinds, capacity := make([]string, n), make([]string, n), make([]float64, n)
	for j := range n {
		names[j], kinds[j], capacity[j] = fmt.Sprint("s", j), []string{"wind", "wind", "wind", "Solar"}[j%4], 10+90*r.Float64()
		output, level, exposure, local := make([]float64, len(times)), 0.1+0.3*r.Float64(), 0.3*r.Float64(), 0.0
		for h := range output {
			if local = 0.9*local + 0.1*r.NormFloat64(); j%4 < 3 || h%24 >= 6 && h%24 < 18 {
				output[h] = capacity[j] * min(1, max(0, level+exposure*weather[h]+local))
			}
		}
		series = append(series, frame.Col(names[j], output))
	}
	return expect.Must(frame.New(series...)), expect.Must(frame.New(frame.Col("site", names), frame.Col("kind", kinds), frame.Col("mw", capacity)))
}

func fleetPanel(n, days int) *frontier.Panel {
	hours, sites := fleet(n, days)
	return expect.Must(frontier.FromFrame(hours, sites, columns))
}

func gainsOf(p *frontier.Panel, m frontier.Measure) frontier.Gains {
	return expect.Must(expect.Must(p.Moments(context.Background(), m)).Gains(context.Background()))
}

// The expected values were computed apart from gust, with NumPy, statsmodels and CVXOPT.
func TestOntario(t *testing.T) {
	hours := expect.Must(expect.Must(frame.Read(realdata.Path(t, "ontario-ieso-wind-solar/output_mw_hoep_2019_2023.csv.gz"))).Where("year(date_est) == 2022"))
	sites := expect.Must(frame.Read(realdata.Path(t, "ontario-ieso-wind-solar/sites.csv")))
	p := expect.Must(frontier.FromFrame(hours, sites, frontier.Columns{Time: "start_utc", Price: "hoep_cad_mwh", Site: "site", Capacity: "max_available_capacity_mw", Kind: "fuel"}))
	for measure, want := range [][]float64{
		{8470, 0.081534, 0.31037963, 0.21272222, 0.166048, -0.243299, 1.928220, 15, 0.531129, -0.055785, 0.002257, 1.295976, 0.008011},
		{8470, 0.081534, 11.47982708, 12.60382649, 0.132877, -0.138816, 1.058428, 12, 0.550308, -1.552293, 0.239061, 1.230181, 0.023094},
	} {
		m := expect.Must(p.Moments(t.Context(), frontier.Measure(measure)))
		g := expect.Must(m.Gains(t.Context()))
		got := []float64{float64(m.N), m.Groups[0].Share, g.Actual.Mean, g.Actual.SD, g.MeanGain, g.SDChange, g.MaxRatio.Ratio(), float64(g.MaxRatio.Held()), expect.Must(m.EigenShares())[0]}
		got = append(got, expect.Must(expect.Must(p.Betas(t.Context(), m.Measure, p.Shares(), infer.White)).Matrix("alpha", "se_alpha", "beta", "se_beta")).RawRowView(0)...)
		for i := range want {
			expect.Near(t, fmt.Sprintf("value %d of %v", i, m.Measure), got[i], want[i], 5e-7)
		}
	}
}

func TestMomentsAgreeWithTheHours(t *testing.T) {
	hours, sites := fleet(7, 30)
	names, capacity := expect.Must(sites.Strings("site")), expect.Must(sites.Floats("mw"))
	revenue := hours
	for j, name := range names {
		hours = expect.Must(hours.Eval(fmt.Sprintf("`at %s` = price + %d", name, j)))
		revenue = expect.Must(revenue.Eval(fmt.Sprintf("%s = %s / ? * (price + %d)", name, name, j), capacity[j]))
	}
	own := columns
	own.Price = "at {site}"
	p := expect.Must(frontier.FromFrame(expect.Must(hours.Sort("price")), sites, own))
	m, x := expect.Must(p.Moments(t.Context(), frontier.Revenue)), expect.Must(revenue.Matrix(names...))
	var want mat.SymDense
	stat.CovarianceMatrix(&want, x, nil)
	if want.ScaleSym(719.0/720, &want); !mat.EqualApprox(m.Cov, &want, 1e-12) {
		t.Error("the covariance differs from gonum's")
	}
	expect.Near(t, "the range of prices", expect.Must(expect.Must(p.Totals()).Floats("price_range"))[5], 6, 1e-12)
	expect.Near(t, "a solar site's revenue", expect.Must(expect.Must(p.Only("SOLAR")).Moments(t.Context(), frontier.Revenue)).Mean[0], stat.Mean(mat.Col(nil, 3, x), nil), 1e-12)

	fleetMoments := func(mw []float64) (mean, sd float64) {
		var total mat.VecDense
		total.MulVec(x, mat.NewVecDense(len(mw), mw))
		return stat.PopMeanStdDev(total.RawVector().Data, nil)
	}
	mean, sd := fleetMoments(capacity)
	for j, got := range expect.Must(m.Elasticities()) {
		capacity[j]++
		largerMean, largerSD := fleetMoments(capacity)
		capacity[j]--
		expect.Near(t, "an elasticity", got, (largerMean/mean-1)/(largerSD/sd-1), 1e-8)
	}
	betas := expect.Must(expect.Must(p.Betas(t.Context(), frontier.Revenue, p.Shares(), infer.NeweyWest)).Floats("beta"))
	expect.Near(t, "the market's own beta", floats.Dot(betas, p.Shares()), 1, 1e-12)
}

// The expected values are from scikit-learn's ledoit_wolf.
func TestShrinkage(t *testing.T) {
	hours := expect.Must(frame.Parse("time,a,b,c\n2024-01-01,1,2,0\n2024-01-02,4,5,1\n2024-01-03,2,2,3\n2024-01-04,8,7,2\n2024-01-05,0,1,1\n2024-01-06,5,3,2\n"))
	p := expect.Must(frontier.FromFrame(hours, expect.Must(frame.Parse("site,mw\na,1\nb,1\nc,1\n")), frontier.Columns{Time: "time", Site: "site", Capacity: "mw"}))
	m := expect.Must(expect.Must(p.Moments(t.Context(), frontier.Output)).Shrunk())
	expect.Near(t, "the shrinkage", m.Shrinkage, 0.35693163539815514, 1e-12)
	expect.Near(t, "a variance", m.Cov.At(0, 0), 6.115073167977944, 1e-12)
	expect.Near(t, "a covariance", m.Cov.At(0, 1), 3.2510678432648823, 1e-12)
}

func TestGapsAndHours(t *testing.T) {
	hours, sites := fleet(4, 10)
	gappy := expect.Must(expect.Must(hours.Eval("s1 = ifelse(hour(time) == 0, NaN, s1)")).Eval("price = ifelse(hour(time) == 1, NaN, price)"))
	p := expect.Must(frontier.FromFrame(gappy, sites, columns))
	if text := p.String(); !strings.Contains(text, "220 periods") || !strings.Contains(text, "price: 20.") {
		t.Error(text)
	}
	filled := columns
	filled.ZeroWhere = "true"
	expect.Near(t, "hours with blanks as zero", float64(len(expect.Must(frontier.FromFrame(gappy, sites, filled)).Times())), 230, 0)
	expect.Near(t, "hours 23 to 3", float64(len(expect.Must(p.Hours(23, 3)).Times())), 30, 0)
	night := expect.Must(p.Hours(1, 6))
	expect.Near(t, "the solar share in the dark", gainsOf(night, frontier.Output).MaxRatio.Weights[3], p.Shares()[3], 1e-12)

	noPrice := columns
	noPrice.Price = ""
	expect.Errors(t, map[string]error{
		"s2 lacks the most":    expect.Err(frontier.FromFrame(expect.Must(hours.With("s2", math.NaN())), sites, columns)),
		"two rows have":        expect.Err(frontier.FromFrame(expect.Must(frame.Concat(hours, hours)), sites, columns)),
		"capacity of s0 is 0":  expect.Err(frontier.FromFrame(hours, expect.Must(sites.With("mw", 0.0)), columns)),
		"no prices":            expect.Err(expect.Must(frontier.FromFrame(hours, sites, noPrice)).Moments(t.Context(), frontier.Revenue)),
		`kinds are ["wind"`:    expect.Err(p.Only("tidal")),
		"0 hours are left":     expect.Err(p.Hours(1, 2)),
		"the first hour is 0":  expect.Err(p.Hours(0, 5)),
		"weights add up to 4":  expect.Err(p.Series(frontier.Output, []float64{1, 1, 1, 1})),
		"a gain needs both":    expect.Err(expect.Must(expect.Must(night.Only("solar")).Moments(t.Context(), frontier.Output)).Gains(t.Context())),
		"on other sites":       expect.Err(frontier.Holdout(t.Context(), gainsOf(p, frontier.Output), expect.Must(p.Only("wind")))),
		"must come from Panel": expect.Err(frontier.Moments{}.Gains(t.Context())),
		"panel is empty":       expect.Err(frontier.Bootstrap(t.Context(), nil, infer.Resampling{})),
		"Length is 10":         expect.Err(frontier.Bootstrap(t.Context(), p, infer.Resampling{Length: 10})),
	})
}

func TestHoldoutMeasuresTheFittedWeights(t *testing.T) {
	p := fleetPanel(9, 20)
	early, late := expect.Must(p.Keep(func(at time.Time) bool { return at.Day() <= 10 })), expect.Must(p.Keep(func(at time.Time) bool { return at.Day() > 10 }))
	fitted := gainsOf(early, frontier.Revenue)
	mean := func(weights []float64) float64 {
		return stat.Mean(expect.Must(late.Series(frontier.Revenue, weights)), nil)
	}
	expect.Near(t, "the gain", expect.Must(frontier.Holdout(t.Context(), fitted, late)).MeanGain, mean(fitted.HigherMean.Weights)/mean(p.Shares())-1, 1e-12)
}

func TestBootstrapEqualsResamplingTheHours(t *testing.T) {
	const days = 30
	hours, sites := fleet(18, days)
	hours = expect.Must(hours.Eval("s0 = ifelse(hour(time) < day(time) / 2, NaN, s0)")) // days of unequal length
	p := expect.Must(frontier.FromFrame(hours, sites, columns))
	result := expect.Must(frontier.Bootstrap(t.Context(), p, infer.Resampling{Blocks: infer.Moving, Length: 4, Resamples: 45, Seed: 3}))
	drawn, weights := make([]int, days), mat.NewDense(45, 18, nil)
	for b := range 45 {
		result.Resampling.Draw(drawn, b)
		rows := make([]int, 24*days)
		for h := range rows {
			rows[h] = 24*drawn[h/24] + h%24
		}
		resample := expect.Must(frontier.FromFrame(expect.Must(expect.Must(hours.Take(rows)).With("time", expect.Must(hours.Times("time")))), sites, columns))
		output, revenue := gainsOf(resample, frontier.Output), gainsOf(resample, frontier.Revenue)
		expect.Near(t, "a gap", result.Gap.Draws[b], output.MeanGain-revenue.MeanGain, 1e-10)
		expect.Near(t, "a change in SD", result.SDChange[frontier.Revenue].Draws[b], revenue.SDChange, 1e-10)
		weights.SetRow(b, output.MaxRatio.Weights)
	}
	var all, cov mat.SymDense
	stat.CovarianceMatrix(&all, weights, nil)
	g := gainsOf(p, frontier.Output)
	largest, gap := g.Actual.Ranking()[:17], []float64{}
	for _, j := range largest {
		gap = append(gap, g.MaxRatio.Weights[j]-g.Actual.Weights[j])
	}
	cov.SubsetSym(&all, largest)
	want, tests := expect.Must(infer.Wald(gap, nil, &cov)), expect.Must(result.WeightTests())
	expect.Near(t, "χ²", expect.Must(tests.Floats("chi_square"))[2], want.ChiSquare, 1e-6*want.ChiSquare)
	expect.Near(t, "the rank", expect.Must(tests.Floats("rank"))[2], float64(want.Rank), 0)

	expect.SameOnAnyThreads(t, func() any {
		r := expect.Must(frontier.Bootstrap(t.Context(), p, infer.Resampling{Resamples: 100, Seed: 1}))
		return []any{r.MeanGain, r.SDChange, r.Gap, expect.Must(r.WeightTests()).String()}
	})
}
