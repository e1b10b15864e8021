// Package gust holds the source of the library. An installed binary reads doc comments from it, and copies it into
// the modules that gust export writes.
package gust

import "embed"

// Source has the folders stdlib and data, go.mod, go.sum and the licence.
//
//go:embed stdlib data go.mod go.sum LICENSE
var Source embed.FS
