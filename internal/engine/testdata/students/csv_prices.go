package main

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"
)

const raw = `date,ticker,close
2024-01-02,AAA,10.5
2024-01-03,AAA,n/a
2024-01-03,"B,B",20
2024-01-04,AAA,11.25
`

// cell
type Quote struct {
	Day   time.Time
	Close float64
}

func main() {
	reader := csv.NewReader(strings.NewReader(raw))
	header, _ := reader.Read()
	quotes := map[string][]Quote{}

	// cell
	for {
		rec, err := reader.Read()
		if err == io.EOF {
			break
		} else if err != nil {
			panic(err)
		}
		day, _ := time.Parse(time.DateOnly, rec[0])
		close, err := strconv.ParseFloat(rec[2], 64)
		if ne, ok := errors.AsType[*strconv.NumError](err); ok {
			fmt.Println("skipping", ne.Num)
			continue
		}
		quotes[rec[1]] = append(quotes[rec[1]], Quote{day, close})
	}

	// cell
	fmt.Printf("%q\n%v\n", header, quotes)
}
