package main

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"fmt"
	"io"
	"os"
)

type Rate struct {
	Currency string  `xml:"currency,attr"`
	Value    float64 `xml:",chardata"`
}
type Sheet struct {
	XMLName xml.Name `xml:"sheet"`
	Base    string   `xml:"meta>base"`
	Rates   []Rate   `xml:"rate"`
}

func main() {
	var sheet Sheet
	src := `<sheet><meta><base>EUR</base></meta><rate currency="USD">1.08</rate><rate currency="JPY">161.2</rate></sheet>`
	if err := xml.Unmarshal([]byte(src), &sheet); err != nil {
		fmt.Println(err)
	}

	// cell
	var buf bytes.Buffer
	w := csv.NewWriter(&buf)
	for _, r := range sheet.Rates {
		w.Write([]string{sheet.Base + "/" + r.Currency, fmt.Sprint(1 / r.Value)})
	}
	w.Flush()
	io.Copy(os.Stdout, &buf)
	out, _ := xml.Marshal(sheet.Rates[0])
	fmt.Printf("%s\n", out)
}
