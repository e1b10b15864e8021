package frame

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/gustnb/gust/stdlib/internal/clock"
	"github.com/gustnb/gust/stdlib/internal/delimited"
	"github.com/gustnb/gust/stdlib/internal/spelling"
)

// A reading is the work on one table: the options, and what has been learnt.
type reading struct {
	*settings
	notes      []string
	place      func(row int) string // "line 7"
	line       func(line int) string
	exactNames bool          // a program wrote the names, so they are not tidied
	unguarded  bool          // the format has no need to guard formulas
	semicolon  bool          // the separator of those who write decimal commas
	marks      map[byte]bool // decimal marks that some column has proved
	sentinels  []float64     // the numbers among the spellings of missing
}

func newReading(s *settings) *reading {
	r := &reading{settings: s, marks: map[byte]bool{}, place: func(row int) string { return fmt.Sprint("row ", row+1) }}
	r.line = func(line int) string { return fmt.Sprint("line ", line) }
	for _, word := range s.missing {
		if x, err := strconv.ParseFloat(word, 64); err == nil {
			r.sentinels = append(r.sentinels, x)
		}
	}
	return r
}

func (r *reading) note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(r.notes, note) {
		r.notes = append(r.notes, note)
	}
}

func (r *reading) isMissing(cell string) bool {
	return spelling.IsMissing(cell) || slices.Contains(r.missing, cell)
}

// A guess is the kind of a column and how its values are spelt.
type guess struct {
	kind    Kind // Float for any number; 0 if there are no values
	decimal byte // 0 if either mark gives a number for every cell
	unit    string
	marked  string // a cell that depends on the decimal mark
	orders  []spelling.Order
	ordered string // a cell that depends on the order
}

// words is a text column's distinct cells, trimmed, with "" for those that are missing.
func (r *reading) words(c *column) []string {
	return mapSlice(c.levels, func(s string) string {
		if s = strings.TrimSpace(s); r.isMissing(s) {
			return ""
		}
		return s
	})
}

// A tally counts the rows that fit one way of reading, and keeps the first cell that does not.
type tally struct{ rows, misfit int }

func (t *tally) add(fits bool, level, rows int) {
	if fits {
		t.rows += rows
	} else if t.misfit == 0 {
		t.misfit = level
	}
}

func (r *reading) cellError(c *column, level int, format string, args ...any) error {
	return fmt.Errorf("%s, column %q: %q %s", r.place(slices.Index(c.codes, int32(level))), c.name, shorten(c.levels[level]), fmt.Sprintf(format, args...))
}

func (r *reading) strayError(c *column, level int, want string) error {
	word := shorten(strings.TrimSpace(c.levels[level]))
	advice := fmt.Sprintf("frame.Missing(%q) or frame.AsText(%q)", word, c.name)
	if c.codes[0] == int32(level) && !r.unguarded {
		advice += ", or frame.HeaderLine(n) if that line is the header"
	}
	return r.cellError(c, level, "is not %s, as the column's other values are; correct it, or pass %s", want, advice)
}

func shorten(s string) string {
	if runes := []rune(s); len(runes) > 60 {
		return string(runes[:60]) + "…"
	}
	return s
}

// guess decides what a column of text holds. If at least half of its values are
// numbers or stamps, all must be.
func (r *reading) guess(c *column) (guess, error) {
	words, counts := r.words(c), make([]int, len(c.levels))
	for _, code := range c.codes {
		counts[code]++
	}
	var g guess
	var point, comma, number, stamp, boolean tally
	var byOrder [3]tally
	present, code, fraction, dotted, slashed := 0, false, false, true, true
	for level, word := range words {
		rows := counts[level]
		if word == "" || rows == 0 {
			continue
		}
		present += rows
		boolean.add(strings.EqualFold(word, "true") || strings.EqualFold(word, "false"), level, rows)
		bare, unit := spelling.CutUnit(word)
		p, isPoint := spelling.ParseNumber([]byte(bare), '.')
		q, isComma := spelling.ParseNumber([]byte(bare), ',')
		isNumber := (isPoint || isComma) && (unit == "" || g.unit == "" || unit == g.unit)
		point.add(isPoint, level, rows)
		comma.add(isComma, level, rows)
		number.add(isNumber, level, rows)
		isStamp := false
		if isNumber {
			code, fraction = code || p.Code, fraction || !p.Whole && !q.Whole
			if unit != "" {
				g.unit = unit
			}
			if (p.Marked || q.Marked) && g.marked == "" {
				g.marked = word
			}
		} else {
			for order := range byOrder {
				s, ok := spelling.ParseStamp([]byte(word), spelling.Order(order))
				byOrder[order].add(ok, level, rows)
				if isStamp = isStamp || ok; ok && s.Ordered {
					dotted, slashed = dotted && s.Dotted, slashed && !strings.Contains(word[:3], "-")
					if g.ordered == "" {
						g.ordered = word
					}
				}
			}
		}
		stamp.add(isStamp, level, rows)
	}
	switch {
	case present == 0:
		return g, nil
	case boolean.rows == present:
		return guess{kind: Bool}, nil
	case code && !fraction:
		return guess{kind: Text}, nil
	case stamp.rows*2 >= present:
		if stamp.misfit != 0 {
			return g, r.strayError(c, stamp.misfit, "a date or time stamp")
		}
		g.kind = Time
		return g, r.findOrders(c, &g, byOrder, dotted, slashed)
	case number.rows*2 >= present:
		if number.misfit != 0 {
			return g, r.strayError(c, number.misfit, "a number")
		}
		g.kind = Float
		return g, r.findDecimal(c, &g, point, comma)
	case number.rows > 0:
		r.note("column %q is text, though %d of its %d values are numbers", c.name, number.rows, present)
	}
	return guess{kind: Text}, nil
}

var markNames = map[byte]string{'.': "point", ',': "comma"}

func (r *reading) findDecimal(c *column, g *guess, point, comma tally) error {
	switch {
	case r.decimal == 0 && point.misfit == 0 && comma.misfit == 0:
		return nil
	case r.decimal == '.' || r.decimal == 0 && point.rows >= comma.rows:
		g.decimal = '.'
	default:
		g.decimal, point = ',', comma
	}
	if point.misfit != 0 {
		return r.cellError(c, point.misfit, "is not a number with a decimal %s, as the column's values should be; correct it, or pass frame.AsText(%q)", markNames[g.decimal], c.name)
	}
	r.marks[g.decimal] = true
	return nil
}

// decimalFor settles a column's mark by the other columns, where its own cells do not.
func (r *reading) decimalFor(name string, g guess) (byte, error) {
	switch {
	case g.decimal != 0:
		return g.decimal, nil
	case r.marks[','] && !r.marks['.'] && (r.semicolon || !strings.Contains(g.marked, ".")):
		return ',', nil
	case g.marked == "", r.marks['.'] && !r.marks[','], !r.marks[','] && !r.semicolon && !strings.Contains(g.marked, ","):
		return '.', nil
	}
	return 0, fmt.Errorf("column %q: no row shows whether the mark in %q is for decimals or thousands; pass frame.DecimalPoint() or frame.DecimalComma()", name, g.marked)
}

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

// convert gives a column of text the kind that was guessed.
func (r *reading) convert(c *column, g guess) (*column, error) {
	words := r.words(c)
	switch g.kind {
	case Text:
		return r.asText(c), nil
	case Time:
		return r.toStamps(c, words, g)
	case Bool:
		return intColumn(c.name, Bool, mapSlice(words, func(s string) int64 {
			if s == "" {
				return null
			}
			return truth(strings.EqualFold(s, "true"))
		})).take(c.codes), nil
	}
	decimal, err := r.decimalFor(c.name, g)
	if err != nil {
		return nil, err
	}
	r.noteNumbers(c.name, g, decimal)
	floats, ints, whole := make([]float64, len(words)), make([]int64, len(words)), g.kind != 0
	for i, word := range words {
		bare, _ := spelling.CutUnit(word)
		n, ok := spelling.ParseNumber([]byte(bare), decimal)
		if !ok || slices.Contains(r.sentinels, n.Float) {
			floats[i], ints[i] = math.NaN(), null
			continue
		}
		floats[i], ints[i], whole = n.Float, n.Int, whole && n.Whole && !n.Code
	}
	if whole {
		return intColumn(c.name, Int, ints).take(c.codes), nil
	}
	return floatColumn(c.name, floats).take(c.codes), nil
}

func (r *reading) noteNumbers(name string, g guess, decimal byte) {
	if decimal == ',' && g.marked != "" {
		r.note("column %q has decimal commas, as in %q", name, g.marked)
	}
	if decimal == '.' && strings.Contains(g.marked, ",") {
		r.note("column %q has commas between thousands, as in %q", name, g.marked)
	}
	if g.unit != "" {
		r.note("column %q is in %s; the sign is dropped and the numbers are as written", name, g.unit)
	}
}

// asText undoes the guard that writers put before a formula, and blanks the user's spellings of missing.
func (r *reading) asText(c *column) *column {
	return c.mapLevels(func(s string) string {
		if slices.Contains(r.missing, s) {
			return ""
		}
		if !r.unguarded && strings.HasPrefix(s, "'") && looksLikeFormula(s) {
			return s[1:]
		}
		return s
	})
}

// looksLikeFormula reports whether a spreadsheet would run the text, once any apostrophes before it were gone.
func looksLikeFormula(s string) bool {
	s = strings.TrimLeft(strings.TrimLeft(s, "'"), " \t\r\n")
	return s != "" && (s[0] == '=' || s[0] == '@' || (s[0] == '+' || s[0] == '-') && strings.Trim(s, "+-.0123456789") != "")
}

func (c *column) mapLevels(fn func(string) string) *column {
	levels := mapSlice(c.levels, fn)
	if slices.Equal(levels, c.levels) {
		return c
	}
	return textColumn(c.name, levels).take(c.codes)
}

// toUTF8 reads text that is not UTF-8 as Windows-1252, if that is plausible.
func (r *reading) toUTF8(s string) (string, bool) {
	if utf8.ValidString(s) {
		return s, true
	}
	decoded, plausible := delimited.FromCodePage(s)
	if !slices.ContainsFunc(r.notes, func(n string) bool { return strings.Contains(n, "Windows-1252") }) {
		r.note("the text is not UTF-8 and is read as Windows-1252, which gives %q; if that is wrong, pass frame.Encoding(name)", shorten(decoded))
	}
	return decoded, plausible
}

const encodingAdvice = `is neither UTF-8 nor Western European text; correct it, or name the code page, as in frame.Encoding("windows-1255")`

func (r *reading) decodeLevels(c *column) (*column, error) {
	var err error
	out := c.mapLevels(func(s string) string {
		decoded, plausible := r.toUTF8(s)
		if !plausible && err == nil {
			err = r.cellError(c, slices.Index(c.levels, s), "%s", encodingAdvice)
		}
		return decoded
	})
	return out, err
}

func (r *reading) toStamps(c *column, words []string, g guess) (*column, error) {
	var stamps []spelling.Stamp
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
				advice += fmt.Sprintf(", or frame.AsTime(%q, layout) if the year is first", c.name)
			}
			return nil, fmt.Errorf("column %q: no row shows the order of day and month in %q; pass %s", c.name, g.ordered, advice)
		}
		stamps = other
	}
	r.noteOrder(c.name, g, g.orders[0])
	if slices.ContainsFunc(stamps, func(s spelling.Stamp) bool { return s.ShortYear }) {
		r.note("column %q has two-digit years, taken as 1969 to 2068", c.name)
	}
	return r.placeStamps(c, stamps)
}

func (r *reading) noteOrder(name string, g guess, order spelling.Order) {
	if g.ordered != "" {
		r.note("column %q has the %s first, as in %q", name, orderNames[order], g.ordered)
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
			return nil, r.cellError(c, level, "is not a stamp of the years 1678 to 2261 in the layout %q", layout)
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
		return fromSerial(x, false), false, nil
	}
	return time.UnixMicro(int64(math.Round(x * unit))), true, nil
}

// fromSerial reads a spreadsheet's count of days, to the millisecond that it can hold.
func fromSerial(days float64, from1904 bool) time.Time {
	if from1904 {
		days += 1462
	}
	return time.UnixMilli(int64(math.Round((days - 25569) * 86400e3))).UTC()
}

// asRFC3339 converts a text column that holds only RFC 3339 stamps.
func asRFC3339(c *column) (*column, bool) {
	stamps := []int64{null}
	for _, word := range c.levels[1:] {
		t, err := time.Parse(time.RFC3339, word)
		if err != nil || !clock.InRange(t) {
			return nil, false
		}
		stamps = append(stamps, t.UnixNano())
	}
	return timeColumn(c.name, stamps, time.UTC).take(c.codes), len(stamps) > 1
}
