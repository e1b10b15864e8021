package frame

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/gustnb/gust/stdlib/internal/clock"
)

// maxPeriods limits the rows that a grid of periods may have.
const maxPeriods = 50_000_000

func (f *Frame) timeAndZone(column, zone string) (*column, *time.Location, error) {
	c, err := f.timeColumn(column)
	if err != nil {
		return nil, nil, err
	}
	location, err := clock.Zone(zone)
	if err != nil {
		return nil, nil, fmt.Errorf("frame: %w", err)
	}
	return c, location, nil
}

// InZone shows a time column in another zone, such as "Europe/London" or
// "UTC+10". The instants stay the same; days and months follow the new zone.
func (f *Frame) InZone(column, zone string) (*Frame, error) {
	c, location, err := f.timeAndZone(column, zone)
	if err != nil {
		return nil, err
	}
	return f.put(timeColumn(c.name, c.ints, location))
}

// Localize declares that a time column's clock readings were taken in a zone.
// The readings stay the same and the instants change. A time that the clocks
// skip is an error. One that they repeat is settled by the rows' order, or by
// a rule, [KeepFirst] or [KeepLast], for the earlier or later instant.
func (f *Frame) Localize(column, zone string, repeated ...Rule) (*Frame, error) {
	c, location, err := f.timeAndZone(column, zone)
	if err != nil {
		return nil, err
	}
	choice, err := repeatedHourChoice(repeated...)
	if err != nil {
		return nil, err
	}
	instants, wallErr := clock.Localize(c.walls(), location, choice)
	if wallErr != nil {
		hint := ""
		if wallErr.Repeated {
			hint = "; pass frame.KeepFirst or frame.KeepLast"
		}
		return nil, fmt.Errorf("frame: column %q, row %d: %w%s", c.name, wallErr.Row, wallErr, hint)
	}
	return f.put(timeColumn(c.name, instants, location))
}

func repeatedHourChoice(rules ...Rule) (clock.Choice, error) {
	switch {
	case len(rules) == 0 || len(rules) == 1 && rules[0] == Refuse:
		return clock.ByOrder, nil
	case len(rules) == 1 && rules[0] == KeepFirst:
		return clock.Earlier, nil
	case len(rules) == 1 && rules[0] == KeepLast:
		return clock.Later, nil
	}
	return 0, fmt.Errorf("frame: the rule for a repeated hour must be KeepFirst or KeepLast")
}

// walls returns the clock readings of a time column in its zone.
func (c *column) walls() []int64 {
	wall := clock.NewWall(c.zone)
	return mapPresent(c.ints, wall.Read)
}

func mapPresent(v []int64, fn func(int64) int64) []int64 {
	return mapSlice(v, func(x int64) int64 {
		if x == null {
			return null
		}
		return fn(x)
	})
}

// Shift moves a time column by a duration. Stamps that mark the end of each
// half hour become starts with Shift(column, -30*time.Minute).
func (f *Frame) Shift(column string, by time.Duration) (*Frame, error) {
	c, err := f.timeColumn(column)
	if err != nil {
		return nil, err
	}
	if low, high, ok := c.span(); ok && (!clock.InRange(time.Unix(0, low).Add(by)) || !clock.InRange(time.Unix(0, high).Add(by))) {
		return nil, fmt.Errorf("frame: a shift of %v takes column %q outside the years 1678 to 2261", by, c.name)
	}
	return f.put(timeColumn(c.name, mapPresent(c.ints, func(t int64) int64 { return t + int64(by) }), c.zone))
}

// PeriodStart adds a column, in UTC, with the start of periods that are
// numbered from 1 at each date's local midnight. For Great Britain's settlement
// periods, length is 30 minutes and zone is "Europe/London". For hours ending 1
// to 24, length is an hour. A number that the day does not have is an error.
func (f *Frame) PeriodStart(name, date, period string, length time.Duration, zone string) (*Frame, error) {
	dates, location, err := f.timeAndZone(date, zone)
	if err != nil {
		return nil, err
	}
	numbers, err := f.Floats(period)
	if err != nil {
		return nil, err
	}
	if length <= 0 || time.Hour%length != 0 {
		return nil, fmt.Errorf("frame: the periods' length is %v; want one that divides an hour", length)
	}
	wall, starts := clock.NewWall(location), dates.walls()
	for i, day := range starts {
		n := numbers[i]
		if day == null || math.IsNaN(n) {
			starts[i] = null
			continue
		}
		if day%clock.Day != 0 {
			return nil, fmt.Errorf("frame: column %q, row %d: %s is not a plain date", dates.name, i, dates.text(i))
		}
		var periods int64
		if starts[i], periods = wall.SettlementStart(day, int64(n), length); !isWhole(n) || n < 1 || n > float64(periods) {
			return nil, fmt.Errorf("frame: column %q, row %d: period %v, but %s has periods 1 to %d in %s", period, i, n, clock.Spell(day)[:10], periods, zone)
		}
	}
	return f.put(timeColumn(name, starts, time.UTC))
}

func (c *column) span() (low, high int64, ok bool) {
	low, high = math.MaxInt64, null
	for _, t := range c.ints {
		if t != null {
			low, high = min(low, t), max(high, t)
		}
	}
	return low, high, high != null
}

// periods ranks each row by its period, among all from the first stamp's to
// the last's, and returns the periods' starts.
func (f *Frame) periods(name, every string) (c *column, of ranking, starts []int64, err error) {
	if c, err = f.timeColumn(name); err != nil {
		return nil, of, nil, err
	}
	period, err := clock.ParsePeriod(every)
	if err != nil {
		return nil, of, nil, fmt.Errorf("frame: %w", err)
	}
	if i := slices.Index(c.ints, null); i >= 0 {
		return nil, of, nil, fmt.Errorf("frame: column %q, row %d has no stamp, so it is in no period; use DropMissing", c.name, i)
	}
	low, high, ok := c.span()
	if !ok {
		return c, of, nil, nil
	}
	wall := clock.NewWall(c.zone)
	start, end := period.Bounds(wall, low)
	if n := (float64(high) - float64(low)) / float64(end-start); n > maxPeriods {
		return nil, of, nil, fmt.Errorf("frame: column %q spans %.0f periods of %s, over the limit of %d", c.name, n, every, maxPeriods)
	}
	edges := []int64{start, end}
	for end <= high {
		_, end = period.Bounds(wall, end)
		edges = append(edges, end)
	}
	of = ranking{make([]int32, c.len()), len(edges) - 1}
	perNanosecond := float64(of.n) / (float64(end) - float64(start))
	k := 0
	for i, t := range c.ints {
		if t < edges[k] || t >= edges[k+1] {
			// Periods are nearly equal, so this lands within a step or two.
			k = min(int((float64(t)-float64(start))*perNanosecond), of.n-1)
			for t < edges[k] {
				k--
			}
			for t >= edges[k+1] {
				k++
			}
		}
		of.ranks[i] = int32(k)
	}
	return c, of, edges[:of.n], nil
}

// Resample splits the rows into periods of a time column, and by further keys
// as in [Frame.GroupBy]. every is a period such as "30min", "hour", "6h", "day",
// "week" (from Monday), "month", "quarter" or "year", in the column's zone.
//
// A period holds its start but not its end, and is labelled by its start.
// Periods with no rows are kept, between each key's first and last.
func (f *Frame) Resample(column, every string, keys ...string) *Groups {
	c, of, starts, err := f.periods(column, every)
	if err != nil {
		return &Groups{err: err}
	}
	used, err := f.keyColumns(keys)
	if err != nil {
		return &Groups{err: err}
	}
	g := &Groups{frame: f, used: append(used, c), of: of}
	if len(keys) > 0 {
		by := rankRows(used, f.Len())
		first, last := slices.Repeat([]int32{math.MaxInt32}, by.n), make([]int32, by.n)
		for i, k := range by.ranks {
			first[k], last[k] = min(first[k], of.ranks[i]), max(last[k], of.ranks[i])
		}
		var keyRows, periods []int32
		offsets := make([]int32, by.n)
		for k, row := range by.firsts() {
			if len(periods)+int(last[k]-first[k]) > maxPeriods {
				return &Groups{err: fmt.Errorf("frame: resampling by %s and %s makes over %d groups", every, quoteList(keys), maxPeriods)}
			}
			offsets[k] = int32(len(periods)) - first[k]
			for p := first[k]; p <= last[k]; p++ {
				keyRows, periods = append(keyRows, row), append(periods, p)
			}
		}
		for i, k := range by.ranks {
			of.ranks[i] += offsets[k]
		}
		g.of.n, g.keys, starts = len(periods), takeColumns(used, keyRows), gather(starts, periods, 0)
	}
	g.keys = append(g.keys, timeColumn(c.name, starts, c.zone))
	return g
}

// Regular gives the frame one row for every period from its first stamp to its
// last, in order, with missing values where it had none. Adjacent rows are then
// adjacent in time, as returns and lags require. every is as in [Frame.Resample].
// A stamp that repeats, or is not the start of a period, is an error.
func (f *Frame) Regular(column, every string) (*Frame, error) {
	c, of, starts, err := f.periods(column, every)
	if err != nil {
		return nil, err
	}
	for i, k := range of.ranks {
		if c.ints[i] != starts[k] {
			return nil, fmt.Errorf("frame: column %q, row %d: %s is not the start of a period of %s; use Resample, Shift or InZone", c.name, i, c.text(i), every)
		}
	}
	if err := refuseRepeats(of, c); err != nil {
		return nil, err
	}
	return f.take(of.firsts()).put(timeColumn(c.name, starts, c.zone))
}
