package data

import "github.com/gustnb/gust/stdlib/frame"

// The tables of Azevedo, El Kalak and Karoglou, "Location, Location, Location
// and Correlation: a Gift of Nature".
const azevedo = "Azevedo, El Kalak and Karoglou, "

// AzevedoTable1 returns the paper's 33 wind farms: farm, code, developer, county,
// country, easting, northing, technology ("Onshore" or "Offshore"), capacity_mw
// and turbines. One column is added: sites, the number of units in the code.
func AzevedoTable1() *frame.Frame {
	return printed("azevedo/table1.csv", azevedo+"Table 1: the wind farms")
}

// AzevedoTable2 returns the base case of the option model: symbol, meaning and value.
// The symbols are P, Q, "R per hour", R, alpha, y, sigma_P, sigma_Q, r, rho and I.
func AzevedoTable2() *frame.Frame {
	return printed("azevedo/table2.csv", azevedo+"Table 2: the base case")
}

// AzevedoTable3A returns a farm's value in pounds at nine correlations: rho and value.
func AzevedoTable3A() *frame.Frame {
	return printed("azevedo/table3a.csv", azevedo+"Table 3A: value in £")
}

// AzevedoTable3B returns the value at one correlation less that at another, in
// pounds, a row for each of the 81 cells: rho_i, rho_j and difference.
func AzevedoTable3B() *frame.Frame {
	return printed("azevedo/table3b.csv", azevedo+"Table 3B: differences of value in £")
}
