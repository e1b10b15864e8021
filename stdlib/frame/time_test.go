package frame_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/gustnb/gust/stdlib/frame"
)

func stampsFrom(start string, step time.Duration, n int) []time.Time {
	stamps := make([]time.Time, n)
	for i := range stamps {
		stamps[i] = must(time.Parse(time.DateOnly, start)).Add(time.Duration(i) * step)
	}
	return stamps
}

func TestDaysOfClockChanges(t *testing.T) {
	for step, want := range map[time.Duration][3]int{time.Hour: {23, 25, 24}, 30 * time.Minute: {46, 50, 48}} {
		f := must(must(frame.New(frame.Col("t", stampsFrom("2024-01-01", step, 366*want[2])))).InZone("t", "Europe/London"))
		holds(t, must(must(f.Resample("t", "day").Size()).Where("rows != ?", want[2])),
			fmt.Sprintf("t,rows|2024-03-31T00:00:00Z,%d|2024-10-27T00:00:00+01:00,%d", want[0], want[1]))
		if hours := must(f.Resample("t", "hour").Size()); hours.Len() != 366*24 {
			t.Errorf("got %d hours", hours.Len())
		}
	}
}

// Some of these zones change their clocks at midnight, or by half an hour.
var zones = []string{"UTC", "Europe/London", "America/Sao_Paulo", "America/Havana", "Australia/Lord_Howe", "Asia/Kathmandu", "Pacific/Apia"}

func TestResampleAgreesWithTheCalendar(t *testing.T) {
	labels := map[string]func(time.Time) string{
		"day":     func(t time.Time) string { return t.Format(time.DateOnly) },
		"6h":      func(t time.Time) string { return fmt.Sprint(t.Format(time.DateOnly), t.Hour()/6) },
		"week":    func(t time.Time) string { return fmt.Sprint(t.ISOWeek()) },
		"month":   func(t time.Time) string { return t.Format("2006-01") },
		"quarter": func(t time.Time) string { return fmt.Sprint(t.Year(), (t.Month()+2)/3) },
		"year":    func(t time.Time) string { return t.Format("2006") },
	}
	for _, zone := range zones {
		stamps := slices.Concat(stampsFrom("2011-06-01", 50*time.Minute, 15000), stampsFrom("1969-12-20", 7*time.Hour, 100))
		f := must(must(frame.New(frame.Col("t", stamps))).InZone("t", zone))
		for every, label := range labels {
			want := map[string]int{}
			for _, stamp := range must(f.Times("t")) {
				want[label(stamp)]++
			}
			got := must(must(f.Resample("t", every).Size()).Where("rows > 0"))
			rows := must(got.Ints("rows"))
			for i, start := range must(got.Times("t")) {
				if rows[i] != want[label(start)] || label(start.Add(-1)) == label(start) || got.Len() != len(want) {
					t.Fatalf("%s in %s: %d rows from %v; want %d", every, zone, rows[i], start, want[label(start)])
				}
			}
		}
	}
}

func TestLocalTimesComeBackAsTheirInstants(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		zone := must(time.LoadLocation(rapid.SampledFrom([]string{"Europe/London", "America/Los_Angeles", "America/Havana", "Australia/Sydney"}).Draw(t, "zone")))
		_, change := time.Date(2021, time.Month(rapid.IntRange(1, 12).Draw(t, "month")), 1, 0, 0, 0, 0, zone).ZoneBounds()
		step := rapid.SampledFrom([]time.Duration{time.Hour, 30 * time.Minute, 10 * time.Minute}).Draw(t, "step")
		sites := rapid.IntRange(1, 3).Draw(t, "sites")
		var want []time.Time
		for i := -30; i < 30; i++ {
			want = append(want, slices.Repeat([]time.Time{change.Add(time.Duration(i) * step)}, sites)...)
		}
		if want = slices.Repeat(want, rapid.IntRange(1, 2).Draw(t, "blocks")); rapid.Bool().Draw(t, "newest first") {
			slices.Reverse(want)
		}
		f := must(frame.Parse("t\n"+lines(len(want), func(i int) string { return want[i].Format(time.DateTime) }), frame.Zone(zone.String())))
		if got := must(f.Times("t")); !slices.EqualFunc(got, want, time.Time.Equal) {
			t.Errorf("got %v; want %v", got, want)
		}
	})
}

func TestLocalTimesThatNameNoInstantOrTwo(t *testing.T) {
	london := frame.Zone("Europe/London")
	refuses(t, errorOf(frame.Parse("t\n2024-03-31 00:30\n2024-03-31 01:30", london)), "line 3", "does not exist")
	const once = "t\n2024-10-27 00:00\n2024-10-27 01:00\n2024-10-27 02:00"
	refuses(t, errorOf(frame.Parse(once, london)), "line 3", "happens twice", "RepeatedHour")
	holds(t, table(once, london, frame.RepeatedHour(frame.KeepLast)).Slice(1, 2), "t|2024-10-27T01:00:00Z")
	holds(t, must(table(once).Localize("t", "Europe/London", frame.KeepFirst)).Slice(1, 2), "t|2024-10-27T01:00:00+01:00")
	refuses(t, errorOf(frame.Parse("t\n2024-10-27 00:30\n2024-10-27 01:00\n2024-10-27 01:00\n2024-10-27 01:30\n2024-10-27 01:30", london)), "happens twice")
}

func TestNumberedPeriodsAndPeriodEnds(t *testing.T) {
	starts := func(rows string) (*frame.Frame, error) {
		return table("d,p|"+rows).PeriodStart("t", "d", "p", 30*time.Minute, "Europe/London")
	}
	holds(t, must(must(starts("2024-03-31,46|2024-07-01,1|2024-10-27,50")).Select("t")), "t|2024-03-31T22:30:00Z|2024-06-30T23:00:00Z|2024-10-27T23:30:00Z")
	refuses(t, errorOf(starts("2024-03-31,47")), "periods 1 to 46")
	refuses(t, errorOf(starts("2024-07-01,0")), "periods 1 to 48")
	holds(t, must(table("t|2024-01-31 24:00").Shift("t", -time.Hour)), "t|2024-01-31T23:00:00Z")
}

func TestRepeatedStampsNeedARule(t *testing.T) {
	f := table("t,x|2024-01-02,1|2024-01-01,5|2024-01-02,2|,7")
	other := table("day,y|2024-01-03,8|2024-01-02,9")
	refuses(t, errorOf(frame.Align(f, other, "t=day")), "2024-01-02", "give a rule", "left")
	refuses(t, errorOf(f.Head(3).Regular("t", "day")), "give a rule")
	refuses(t, errorOf(f.Head(2).Regular("t", "month")), "not the start of a period")
	refuses(t, errorOf(f.Resample("t", "day").Sum()), "row 3 has no stamp")
	for rule, want := range map[frame.Rule]string{frame.KeepFirst: "1", frame.KeepLast: "2", frame.KeepMean: "1.5", frame.KeepSum: "3"} {
		a := must(frame.Align(f, other, "t=day", rule))
		holds(t, a.Frame, "t,x,y|2024-01-02T00:00:00Z,"+want+",9")
		holds(t, a.LeftOnly, "t,x|2024-01-01T00:00:00Z,5|,7")
		holds(t, a.RightOnly, "day,y|2024-01-03T00:00:00Z,8")
	}
}

func TestJoinOfLongSeries(t *testing.T) {
	const n = 100_000
	left := must(frame.New(frame.Col("t", stampsFrom("2010-01-01", time.Hour, n)), frame.Col("i", counting(n))))
	right := must(frame.New(frame.Col("t", stampsFrom("2010-01-02", time.Hour, n)), frame.Col("j", counting(n))))
	if got := must(must(left.Join(must(right.Sort("-t")), "t")).Where("i - j == 24")).Len(); got != n-24 {
		t.Errorf("got %d pairs", got)
	}
}

func TestResampleMeetsRowsInOrderOfTime(t *testing.T) {
	days := table("t,x|2024-01-02 12:00,4|2024-01-01 18:00,3|2024-01-01 06:00,1|2024-01-01 12:00,2").Resample("t", "day")
	change := func(v []float64) float64 { return v[len(v)-1] - v[0] }
	holds(t, must(must(days.Agg(frame.First("x"), frame.Last("x"), frame.Func("x", change))).Drop("t")), "x_first,x_last,x_func|1,3,2|4,4,0")
	holds(t, must(must(days.Apply(func(day *frame.Frame) (*frame.Frame, error) { return day.Head(1), nil })).Select("x")), "x|1|4")
	holds(t, must(must(days.Transform(frame.First("x"))).Drop("t")), "x,x_first|4,4|3,1|1,1|2,1")
}

func TestJoiningDatesOfTwoZonesLosesNoSummer(t *testing.T) {
	const rows = "t,x|2024-01-01,1|2024-07-01,2"
	utc, london := table(rows), table(rows, frame.Zone("Europe/London"))
	refuses(t, errorOf(london.Join(utc, "t")), `Localize("t", "Europe/London")`)
	refuses(t, errorOf(frame.Align(utc, london, "t")), "Localize")
	holds(t, must(must(london.Join(must(utc.Localize("t", "Europe/London")), "t")).Drop("t")), "x,x_right|1,1|2,2")
	holds(t, must(must(london.Head(1).Join(utc.Head(1), "t")).Drop("t")), "x,x_right|1,1")
}

func TestARepeatedHourSortedBySiteIsNotSplitInHalf(t *testing.T) {
	rows := strings.ReplaceAll("t,site|@0:00,A|@0:00,B|@1:00,A|@1:00,A|@1:00,B|@1:00,B|@2:00,A|@2:00,B", "@", "2023-10-29 0")
	refuses(t, errorOf(frame.Parse(strings.ReplaceAll(rows, "|", "\n"), frame.Zone("Europe/London"))), "line 4", "Sort")
	refuses(t, errorOf(table(rows).Localize("t", "Europe/London")), "row 2", "Sort")
	f := must(must(table(rows).Sort("site", "t")).Localize("t", "Europe/London"))
	if hours := must(f.Distinct()).Len(); hours != 8 {
		t.Errorf("got %d different rows; want 8", hours)
	}
}
