// Package frontier finds the mixes of capacity that give the most output, or
// revenue, for their variability.
//
// From hourly data, [FromFrame] makes a [Panel] and [Panel.Moments] its means and
// covariances. [Moments.Gains] says how far today's mix is from the frontier,
// [Bootstrap] how sure that is, and [Holdout] how much of it lasts.
//
// From means and covariances of your own, [Solve] gives the whole [Frontier].
// It follows the minimum of ½w'Σw - λμ'w as λ rises from 0, by Markowitz's critical
// lines. The weights are linear in λ between the turning points, at which a site
// reaches or leaves a bound. So every portfolio is exact, and none comes from a grid.
package frontier
