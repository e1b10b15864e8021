package main

import (
	"fmt"
	"os"
	"strings"
	"text/template"
)

type Line struct {
	Item string
	Qty  int
	Unit float64
}

func (l Line) Total() float64 { return float64(l.Qty) * l.Unit }

// cell
const layout = `{{.Client | upper}}
{{range $i, $l := .Lines}}{{$i}} {{.Item}} x{{.Qty}} = {{printf "%.2f" .Total}}
{{end}}`

func main() {
	t := template.Must(template.New("invoice").Funcs(template.FuncMap{"upper": strings.ToUpper}).Parse(layout))

	// cell
	err := t.Execute(os.Stdout, struct {
		Client string
		Lines  []Line
	}{"the shop", []Line{{"audit", 2, 450}, {"filing", 3, 19.99}}})
	fmt.Println(err)
}
