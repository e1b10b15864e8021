package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
)

type Method uint8

const (
	_ Method = iota
	Straight
	Declining
	SumOfYears
)

var charge = map[Method]func(cost, book float64, year, life int) float64{}

func init() {
	charge[Straight] = func(c, _ float64, _, n int) float64 { return c / float64(n) }
	charge[Declining] = func(_, b float64, _, n int) float64 { return 2 * b / float64(n) }
	charge[SumOfYears] = func(c, _ float64, y, n int) float64 { return c * float64(n-y) / float64(n*(n+1)/2) }
}

// cell
func schedule(w io.Writer, m Method) {
	out := bufio.NewWriter(w)
	defer out.Flush()
	book := 9000.0
	defer fmt.Fprintln(out, "from", book)
	for y := range 4 {
		book -= charge[m](9000, book, y, 4)
		fmt.Fprintf(out, "%8.1f ", book)
	}
}

func main() {
	for m := Straight; m <= SumOfYears; m++ {
		schedule(os.Stdout, m)
	}
}
