package frame_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gustnb/gust/stdlib/frame"
)

// Long frames are worked on in stretches, which short ones never reach.
func TestLongFramesAgreeWithAPlainLoop(t *testing.T) {
	const rows = 300_001
	type key struct {
		site string
		day  int64
	}
	random, start := rand.New(rand.NewPCG(3, 4)), time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC)
	times, sites, values := make([]time.Time, rows), make([]string, rows), make([]float64, rows)
	sums := map[key]float64{}
	for i := range rows {
		times[i] = start.Add(time.Duration(i/1000+random.IntN(72)) * time.Hour)
		sites[i] = fmt.Sprint("site ", random.IntN(1+i/50_000)) // sites open in turn
		if values[i] = math.NaN(); random.IntN(9) > 0 {
			values[i] = float64(random.IntN(1000)) // whole, so that any order gives one sum
			sums[key{sites[i], times[i].Unix() / 86400}] += values[i]
		}
	}
	f := must(frame.New(frame.Col("time", times), frame.Col("site", sites), frame.Col("mw", values)))
	daily := must(must(f.Resample("time", "day", "site").Sum("mw")).DropMissing())
	if daily.Len() != len(sums) {
		t.Fatalf("%d days, want %d", daily.Len(), len(sums))
	}
	days, names := must(daily.Times("time")), must(daily.Strings("site"))
	for i, sum := range must(daily.Floats("mw")) {
		if want := sums[key{names[i], days[i].Unix() / 86400}]; sum != want {
			t.Fatalf("%s on %v has %v, want %v", names[i], days[i], sum, want)
		}
	}
	stamps := must(must(f.GroupBy("time").Size()).Eval("h = hour(time)"))
	for i, hour := range must(must(f.Join(stamps, "time")).Floats("h")) {
		if hour != float64(times[i].Hour()) {
			t.Fatalf("row %d is joined to hour %v", i, hour)
		}
	}

	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	means := func() []float64 {
		return must(must(must(f.Eval("x = exp(mw/30)")).GroupBy("site").Mean("x")).Floats("x"))
	}
	alone := means()
	if runtime.GOMAXPROCS(8); !slices.Equal(means(), alone) {
		t.Error("the means depend on the number of threads")
	}
}

func TestStampsThatRepeatOrOnlyStartAlike(t *testing.T) {
	for _, layout := range []string{"2006-01-02 15:04", "02/01/2006 15:04", "2 Jan 2006 15:04"} {
		var want []time.Time
		text := "time,n\n"
		for i, seconds := range slices.Repeat([]int{0, 0, 30, 30, 0, 60}, 100) {
			stamp := time.Date(2024, 1, 31, i/6, 0, seconds, 0, time.UTC)
			want, text = append(want, stamp), text+strings.TrimSuffix(stamp.Format(layout+":05"), ":00")+",1\n"
		}
		if got := must(must(frame.Parse(text)).Times("time")); !slices.EqualFunc(got, want, time.Time.Equal) {
			t.Errorf("in the layout %s the stamps start %v", layout, got[:6])
		}
	}
}
