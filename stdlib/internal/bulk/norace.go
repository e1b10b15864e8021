//go:build !race

package bulk

const raceBuild = false
