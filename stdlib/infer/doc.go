// Package infer says how sure an estimate is.
//
// [Paired] and [Welch] test the gap between two means, and [AllPairs] does so for
// every pair of many samples. [Holm], [Bonferroni] and [BenjaminiHochberg] correct
// p-values for the number of tests made.
package infer
