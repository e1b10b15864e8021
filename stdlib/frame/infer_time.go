package frame

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gustnb/gust/stdlib/internal/clock"
	"github.com/gustnb/gust/stdlib/internal/sheet"
	"github.com/gustnb/gust/stdlib/internal/spelling"
)

func (r *reading) findOrders(c *column, g *guess, byOrder [3]tally, dotted, slashed bool) error {
	candidates := r.orders
	switch {
	case g.ordered == "":
		candidates = []spelling.Order{spelling.YearFirst}
	case candidates != nil:
	case dotted && byOrder[spelling.DayFirst].misfit == 0:
		candidates = []spelling.Order{spelling.DayFirst}
	case slashed:
		candidates = []spelling.Order{spelling.DayFirst, spelling.MonthFirst}
	default:
		candidates = []spelling.Order{spelling.DayFirst, spelling.MonthFirst, spelling.YearFirst}
	}
	best := candidates[0]
	for _, order := range candidates {
		if byOrder[order].misfit == 0 {
			g.orders = append(g.orders, order)
		}
		if byOrder[order].rows > byOrder[best].rows {
			best = order
		}
	}
	if g.orders == nil {
		return r.cellError(c, byOrder[best].misfit, "is not a date with the %s first, as the column's values should be; correct it, or pass frame.AsTime(%q, layout)", orderNames[best], c.name)
	}
	return nil
}

var orderNames = map[spelling.Order]string{spelling.YearFirst: "year", spelling.DayFirst: "day", spelling.MonthFirst: "month"}

func (r *reading) toStamps(c *column, words []string, g guess) (*column, error) {
	stamps, err := stampsOf(c.name, words, g)
	if err != nil {
		return nil, err
	}
	r.noteOrder(c.name, g, g.orders[0])
	return r.placeStamps(c, stamps)
}

// stampsOf reads words in each order that fits them all. The results must agree.
func stampsOf(name string, words []string, g guess) (stamps []spelling.Stamp, err error) {
	for _, order := range g.orders {
		other := mapSlice(words, func(word string) spelling.Stamp {
			if s, ok := spelling.ParseStamp([]byte(word), order); ok {
				return s
			}
			return spelling.Stamp{Nanos: null}
		})
		if stamps != nil && !slices.Equal(stamps, other) {
			advice := "frame.DayFirst() or frame.MonthFirst()"
			if slices.Contains(g.orders, spelling.YearFirst) {
				advice += fmt.Sprintf(", or frame.AsTime(%q, layout) if the year is first", name)
			}
			return nil, fmt.Errorf("column %q: no row shows the order of day and month in %q; pass %s", name, g.ordered, advice)
		}
		stamps = other
	}
	return stamps, nil
}

func (r *reading) noteOrder(name string, g guess, order spelling.Order) {
	if g.ordered != "" {
		r.note("column %q has the %s first, as in %q", name, orderNames[order], g.ordered)
	}
	if g.shortYear {
		r.note("column %q has two-digit years, taken as 1969 to 2068", name)
	}
}

// placeStamps makes a time column from the stamp of each of c's levels.
func (r *reading) placeStamps(c *column, stamps []spelling.Stamp) (*column, error) {
	zoned := slices.IndexFunc(stamps, func(s spelling.Stamp) bool { return s.Zoned })
	bare := slices.IndexFunc(stamps, func(s spelling.Stamp) bool { return !s.Zoned && s.Nanos != null })
	nanos := gather(mapSlice(stamps, func(s spelling.Stamp) int64 { return s.Nanos }), c.codes, null)
	if zoned < 0 || bare < 0 {
		return r.inZone(c.name, nanos, zoned >= 0)
	}
	if r.zone == nil {
		return nil, r.cellError(c, bare, "states no offset from UTC, but %q does; pass frame.Zone(name)", c.levels[zoned])
	}
	walls := slices.Clone(nanos)
	for i, code := range c.codes {
		if stamps[code].Zoned {
			walls[i] = null
		}
	}
	out, err := r.inZone(c.name, walls, false)
	for i, code := range c.codes {
		if err == nil && stamps[code].Zoned {
			out.ints[i] = nanos[i]
		}
	}
	return out, err
}

// inZone makes a time column from instants, or from clock readings in the reading's zone.
func (r *reading) inZone(name string, nanos []int64, instants bool) (*column, error) {
	if r.zone == nil {
		c := timeColumn(name, nanos, time.UTC)
		if !instants && !c.onlyDates() {
			r.note("column %q states no zone and is taken as UTC; for local time, pass frame.Zone(name)", name)
		}
		return c, nil
	}
	if !instants {
		if r.repeated == clock.ByOrder {
			r.byOrder = append(r.byOrder, name)
		}
		var wallErr *clock.WallError
		if nanos, wallErr = clock.Localize(nanos, r.zone, r.repeated); wallErr != nil {
			hint := ""
			if wallErr.Repeated {
				hint = "; pass frame.RepeatedHour(frame.KeepFirst) or frame.RepeatedHour(frame.KeepLast)"
			}
			return nil, fmt.Errorf("%s, column %q: %w%s", r.place(wallErr.Row), name, wallErr, hint)
		}
	}
	return timeColumn(name, nanos, r.zone), nil
}

// byLayout reads a column as [AsTime] asks.
func (r *reading) byLayout(c *column, layout string) (*column, error) {
	stamps := make([]spelling.Stamp, len(c.levels))
	for level, word := range r.words(c) {
		if stamps[level].Nanos = null; word == "" {
			continue
		}
		t, zoned, err := parseByLayout(word, layout)
		if err != nil || !clock.InRange(t) {
			return nil, r.cellError(c, level, "is not a stamp of the years 1678 to 2261 in the layout %q%s", layout, map[string]string{"unix": `; for milliseconds, write "unixms"`}[layout])
		}
		stamps[level] = spelling.Stamp{Nanos: t.UnixNano(), Zoned: zoned}
	}
	return r.placeStamps(c, stamps)
}

func parseByLayout(word, layout string) (t time.Time, zoned bool, err error) {
	unit, counted := map[string]float64{"unix": 1e6, "unixms": 1e3, "excel": 86400e6}[layout]
	if !counted {
		t, err = time.ParseInLocation(layout, word, time.UTC)
		if name, offset := t.Zone(); err == nil && offset == 0 && name != "" && name != "UTC" && name != "GMT" {
			err = errors.New("the time package takes an unknown zone's name for UTC")
		}
		return t, strings.Contains(layout, "Z07") || strings.Contains(layout, "-07") || strings.Contains(layout, "MST"), err
	}
	x, err := strconv.ParseFloat(word, 64)
	if err != nil || !(math.Abs(x*unit) < 1e17) {
		return t, false, errors.New("not a count")
	}
	if layout == "excel" {
		return sheet.FromSerial(x), false, nil
	}
	return time.UnixMicro(int64(math.Round(x * unit))), true, nil
}
