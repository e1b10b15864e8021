// Package version says which gust is running.
package version

import (
	"runtime/debug"
	"strings"
)

// release is set by the Makefile, through the linker.
var release string

// String returns the release's version, or else the one that the Go toolchain
// recorded from the repository, or else "devel".
func String() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version[1:]
	}
	return "devel"
}
