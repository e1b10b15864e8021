package main

import (
	"fmt"
	"math"
	"os"
	"text/tabwriter"
)

type Cents int64

func (c Cents) String() string { return fmt.Sprintf("$%d.%02d", c/100, c%100) }

// cell
type row struct {
	Month                        int
	Interest, Principal, Balance Cents
}

func main() {
	const rate, months = 0.06 / 12, 12
	balance := Cents(10_000_00)
	payment := Cents(math.Round(float64(balance) * rate / (1 - math.Pow(1+rate, -months))))

	// cell
	var rows []row
	for m := range months {
		interest := Cents(math.Round(float64(balance) * rate))
		principal := min(payment-interest, balance)
		balance -= principal
		rows = append(rows, row{m + 1, interest, principal, balance})
	}

	// cell
	w := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', tabwriter.AlignRight|tabwriter.Debug)
	for _, r := range rows {
		fmt.Fprintf(w, "%d\t%v\t%s\t%v\t\n", r.Month, r.Interest, r.Principal, r.Balance)
	}
	w.Flush()
	fmt.Println(payment, rows[0])
}
