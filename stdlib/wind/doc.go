// Package wind gets from a record of wind speeds to a turbine's yield.
//
// [FitWeibull] describes the record, [Hellmann] and [LogLaw] lift it to the hub,
// and a [Curve], from [Tabulated] or [Cubic], turns it into power. [YearlyMean]
// says how far a year may stray from the mean, and [Failures] models outages.
//
// Speeds are in m/s, heights in metres, power in kW and energy in MWh. A year has
// 8,760 hours. A missing value is NaN and stays NaN. A negative speed, such as a
// logger's -999, is an error.
package wind

const hoursInYear = 8760
