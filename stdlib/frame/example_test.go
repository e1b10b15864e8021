package frame_test

import (
	"fmt"
	"slices"

	"github.com/gustnb/gust/stdlib/frame"
)

// must is predeclared in a notebook's cells.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

const farms = `time,site,mw
2024-01-31 23:00,A,10
2024-01-31 23:00,B,4
2024-02-01 00:00,A,20
2024-02-01 00:00,B,
2024-02-01 01:00,A,60
2024-02-01 01:00,B,8
`

func Example() {
	output := must(frame.Parse(farms)).WithCaption("synthetic data")
	prices := must(frame.Parse("time;price\n31.01.2024 23:00;50,5\n01.02.2024 00:00;-2,0\n01.02.2024 01:00;30,0\n"))
	both := must(output.Join(prices, "time"))
	both = must(both.Eval("revenue = price * mw"))
	fmt.Println(must(both.GroupBy("site").Agg(frame.Sum("revenue"), frame.Count("revenue").As("hours"))))
	// Output:
	// synthetic data
	// site  revenue_sum  hours
	// A            2265      3
	// B             442      2
}

func ExampleFrame_Where() {
	f := must(frame.Parse(farms))
	fmt.Println(must(f.Where("site == ? and time >= '2024-02-01'", "A")))
	// Output:
	// time                  site  mw
	// 2024-02-01 00:00 UTC  A     20
	// 2024-02-01 01:00 UTC  A     60
}

func ExampleFrame_Resample() {
	f := must(frame.Parse(farms))
	spread := func(v []float64) float64 { return slices.Max(v) - slices.Min(v) }
	fmt.Println(must(f.Resample("time", "month", "site").Agg(frame.Mean("mw"), frame.Func("mw", spread).As("range"))))
	// Output:
	// site  time        mw_mean  range
	// A     2024-01-01       10      0
	// A     2024-02-01       40     40
	// B     2024-01-01        4      0
	// B     2024-02-01        8      0
}

func ExampleFrame_Pivot() {
	wide := must(must(frame.Parse(farms)).Pivot("time", "site", "mw"))
	fmt.Println(must(wide.Series("A", "B")))
	// Output: [[10 20 60] [4 NaN 8]]
}

// A blank means no output when the meters reported, and is missing when they did not.
func ExampleFrame_FillWhere() {
	f := must(frame.Parse("time,reported,A\n2024-01-01 00:00,1,\n2024-01-01 00:30,0,\n2024-01-01 01:30,1,7\n"))
	f = must(f.FillWhere("reported > 0", 0, "A"))
	fmt.Println(must(must(f.Regular("time", "30min")).Floats("A")))
	// Output: [0 NaN NaN 7]
}
