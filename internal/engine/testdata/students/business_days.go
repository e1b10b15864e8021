package main

import (
	"fmt"
	"iter"
	"time"
)

var holidays = map[time.Time]string{date(2024, 12, 25): "Christmas", date(2025, 1, 1): "New Year"}

func date(y int, m time.Month, d int) time.Time { return time.Date(y, m, d, 0, 0, 0, 0, time.UTC) }

// cell
func businessDays(from time.Time) iter.Seq[time.Time] {
	return func(yield func(time.Time) bool) {
		for d := from; ; d = d.AddDate(0, 0, 1) {
			switch d.Weekday() {
			case time.Saturday, time.Sunday:
				continue
			}
			if _, off := holidays[d]; !off && !yield(d) {
				return
			}
		}
	}
}

func main() {
	start, n := date(2024, time.December, 20), 0

	// cell
	for d := range businessDays(start) {
		if n++; n > 8 {
			break
		}
		fmt.Printf("%s %.4f %v\n", d.Format("Mon 2 Jan"), d.Sub(start).Hours()/24/360, d.Sub(start)/time.Hour*time.Minute)
	}
}
