package data

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gustnb/gust/stdlib/frame"
	"github.com/gustnb/gust/stdlib/infer"
)

const wolakHours = 8760

// wolakTargets is what the printed tables imply for each site.
type wolakTargets struct {
	names, kinds                  []string
	mean, sd, beta                []float64 // of the capacity factor
	meanPrice, priceCV, priceCorr []float64
	capacity                      []float64
	marketSD                      float64
}

// wolakMeans uses that a site's mean is α + β times the market's, for both markets.
func wolakMeans(tables *frame.Frame) (sites []float64, market float64) {
	c := sure(sure(sure(tables.Eval("gap = alpha_ra - alpha")).Eval("minus = -beta_ra")).Series("gap", "beta", "minus", "alpha"))
	market = sure(infer.Regress(infer.Model{NoIntercept: true}, c[0], c[1], c[2])).Coef[0]
	return floats.AddScaledTo(c[3], c[3], market, c[1]), market
}

func newWolakTargets() wolakTargets {
	output := WolakOutput()
	c := sure(output.Series("output_cv", "se_beta", "beta", "price_cv", "corr"))
	cv, se := c[0], c[1]
	t := wolakTargets{names: sure(output.Strings("site")), kinds: sure(output.Strings("kind")), beta: c[2], priceCV: c[3], priceCorr: c[4]}
	t.mean, _ = wolakMeans(output)
	revenue, _ := wolakMeans(WolakRevenue())
	var marketSDs []float64
	for j, mean := range t.mean {
		t.sd = append(t.sd, mean*cv[j])
		t.meanPrice = append(t.meanPrice, revenue[j]/mean/(1+t.priceCorr[j]*cv[j]*t.priceCV[j]))
		marketSDs = append(marketSDs, t.sd[j]/math.Sqrt(t.beta[j]*t.beta[j]+wolakHours*se[j]*se[j]))
	}
	slices.Sort(marketSDs)
	t.marketSD, t.capacity = marketSDs[len(marketSDs)/2], t.capacities()
	return t
}

// capacities are not printed. These are the nearest to equal, within each kind, that
// give Table 1's totals, and give the market a β of 1 and an α of 0 against itself.
func (t wolakTargets) capacities() []float64 {
	totals := sure(sure(WolakTable(1)).Lookup("fuel", "capacity_mw", []string{"Wind", "Solar"}))
	alpha, winds := sure(WolakOutput().Floats("alpha")), slices.Index(t.kinds, "solar")
	equal, rules := make([]float64, len(t.names)), mat.NewDense(4, len(t.names), nil)
	for j := range equal {
		kind := min(j/winds, 1)
		equal[j] = totals[kind] / float64([]int{winds, len(equal) - winds}[kind])
		rules.Set(kind, j, 1)
		rules.Set(2, j, t.beta[j]-1)
		rules.Set(3, j, alpha[j])
	}
	miss := mat.NewVecDense(4, []float64{0, 0, floats.Dot(rules.RawRowView(2), equal), floats.Dot(alpha, equal)})
	var change mat.VecDense
	return floats.SubTo(equal, equal, sure(&change, change.SolveVec(rules, miss)).RawVector().Data)
}

// WolakSites returns the 53 sites of [WolakStandIn]: site, kind and capacity_mw. The
// paper prints only the totals for wind and solar, so the capacities are assumed.
func WolakSites() *frame.Frame {
	t := newWolakTargets()
	return sure(frame.New(frame.Col("site", t.names), frame.Col("kind", t.kinds), frame.Col("capacity_mw", t.capacity))).
		WithCaption("Sites of the synthetic stand-in, after Wolak's tables")
}
