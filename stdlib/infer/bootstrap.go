package infer

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/gustnb/gust/stdlib/internal/check"
	"github.com/gustnb/gust/stdlib/internal/order"
	"github.com/gustnb/gust/stdlib/internal/progress"
	"github.com/gustnb/gust/stdlib/internal/table"
)

// Bootstrapped is a statistic and its spread over resamples.
type Bootstrapped struct {
	Estimate  float64 // on the data themselves
	StdErr    float64 // the standard deviation of the draws
	Bias      float64 // their mean less the estimate
	Low, High float64 // their 2.5% and 97.5% quantiles
	// Z is Estimate over StdErr, and P its two-tailed p-value under the normal law.
	Z, P       float64
	Draws      []float64
	Resampling Resampling // as used
}

// Bootstrap resamples the rows of one or more series together, and computes a
// statistic of each resample. It calls statistic once at a time, with slices that
// it uses again, so a function written in a cell is safe:
//
//	infer.Bootstrap(ctx, infer.Resampling{Seed: 1}, func(s [][]float64) float64 {
//		return stat.Correlation(s[0], s[1], nil)
//	}, price, output)
func Bootstrap(ctx context.Context, r Resampling, statistic func(series [][]float64) float64, series ...[]float64) (Bootstrapped, error) {
	if statistic == nil {
		return Bootstrapped{}, errors.New("infer: the statistic is nil")
	}
	r, err := r.For(series...)
	if err != nil {
		return Bootstrapped{}, err
	}
	task := progress.Start(ctx, "Resampling", r.Resamples)
	defer task.End()
	rows, resample := make([]int, len(series[0])), make([][]float64, len(series))
	for s, x := range series {
		resample[s] = slices.Clone(x)
	}
	estimate, draws := statistic(resample), make([]float64, r.Resamples)
	for b := range draws {
		if err := ctx.Err(); err != nil {
			return Bootstrapped{}, err
		}
		r.Draw(rows, b)
		for s, x := range series {
			for i, row := range rows {
				resample[s][i] = x[row]
			}
		}
		draws[b] = statistic(resample)
		task.Add(1)
	}
	return r.Summarize(estimate, draws)
}

// Summarize describes a statistic whose draws you computed with [Resampling.Draw].
func (r Resampling) Summarize(estimate float64, draws []float64) (Bootstrapped, error) {
	if err := check.All("infer", check.Finite("the statistic", estimate), check.Count("the number of draws", len(draws), 2, math.MaxInt)); err != nil {
		return Bootstrapped{}, err
	}
	if b := slices.IndexFunc(draws, func(v float64) bool { return !check.IsFinite(v) }); b >= 0 {
		return Bootstrapped{}, check.All("infer", check.Finite(fmt.Sprint("the statistic of resample ", b), draws[b]))
	}
	sorted := slices.Sorted(slices.Values(draws))
	mean, sd := stat.MeanStdDev(draws, nil)
	return Bootstrapped{Estimate: estimate, StdErr: sd, Bias: mean - estimate, Low: order.Quantile(sorted, 0.025), High: order.Quantile(sorted, 0.975),
		Z: estimate / sd, P: 2 * distuv.UnitNormal.CDF(-math.Abs(estimate/sd)), Draws: draws, Resampling: r}, nil
}

// Table returns the form that package display shows and exports.
func (b Bootstrapped) Table() table.Table {
	return table.Fields("Bootstrap", "estimate", b.Estimate, "standard error", b.StdErr, "bias", b.Bias,
		"2.5% of draws", b.Low, "97.5% of draws", b.High, "z", b.Z, "p, two-tailed", b.P).WithNote(b.Resampling.String() + ".")
}

// String returns the result as a text table.
func (b Bootstrapped) String() string { return b.Table().String() }

// HTML returns the result as an HTML table.
func (b Bootstrapped) HTML() string { return b.Table().HTML() }
