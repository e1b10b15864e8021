// Package option values options, financial and real.
//
// [PerpetualAsPublished] and [PerpetualCorrected] value the right to build, at
// any time, a project whose price and output are both uncertain.
//
// Rates, drifts and volatilities are fractions per year, compounded continuously.
package option
