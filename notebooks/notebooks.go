// Package notebooks holds the tour and the replications, built into gust.
package notebooks

import "embed"

// FS has each notebook as NAME.ipynb.
//
//go:embed *.ipynb
var FS embed.FS
