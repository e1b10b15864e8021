package main

import (
	"bufio"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"
)

var entry = regexp.MustCompile(`^(?P<day>\d\d/\d\d)\s+(.+?)\s+(-?[\d,]+\.\d\d)$`)

const statement = `01/03 salary march 2,500.00
02/03 café central -4.50
broken line
05/03 rent -1,100.00`

// cell
func title(s string) string {
	rs := []rune(s)
	rs[0] = unicode.ToUpper(rs[0])
	return string(rs)
}

func main() {
	sc := bufio.NewScanner(strings.NewReader(statement))
	var errs []error
	var balance float64

	// cell
	for n := 1; sc.Scan(); n++ {
		m := entry.FindStringSubmatch(sc.Text())
		if m == nil {
			errs = append(errs, fmt.Errorf("line %d: %q", n, sc.Text()))
			continue
		}
		var amount float64
		fmt.Sscanf(strings.ReplaceAll(m[3], ",", ""), "%f", &amount)
		balance += amount
		fmt.Printf("%s %-14s %9.2f\n", m[entry.SubexpIndex("day")], title(m[2]), balance)
	}
	fmt.Println(errors.Join(errs...))
}
