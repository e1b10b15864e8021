package display_test

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/gustnb/gust/stdlib/display"
)

func ExampleShow() {
	if err := display.Show(display.Math(`R = PQ`)); err != nil {
		fmt.Println(err)
	}
	// Output: R = PQ
}

func ExampleToMarkdown() {
	text, err := display.ToMarkdown(mat.NewDense(1, 2, []float64{0.25, 0.75}))
	if err != nil {
		fmt.Println(err)
	}
	fmt.Print(text)
	// Output:
	// |  | 0 | 1 |
	// |--:|--:|--:|
	// | 0 | 0.25 | 0.75 |
}
