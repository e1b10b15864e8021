// Gust is a Jupyter kernel for Go with a library for the economics of wind and
// solar power. Run "gust help" for its commands.
package main

import "os"

func main() {
	os.Exit(execute(os.Args[1:], os.Stdout, os.Stderr))
}
