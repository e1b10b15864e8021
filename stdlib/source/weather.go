package source

import (
	"io"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/gustnb/gust/stdlib/frame"
)

// Knot is one knot in metres a second.
const Knot = 1852.0 / 3600

// MetEireann reads Met Éireann's hourly, daily or monthly station files:
// start_utc, station and speed_ms, the mean wind speed in m/s; and, where the
// file has them, gust_ms, direction_deg, temperature_c, pressure_hpa (at sea
// level) and rain_mm. An hourly stamp ends its hour, so start_utc is an hour earlier.
func MetEireann(paths ...string) (*frame.Frame, error) { return read(paths, metEireannLayouts()) }

func metEireannLayouts() []*layout {
	station := func(period string, columns []string, stamps func(*work)) *layout {
		return &layout{
			name:    "Met Éireann " + period + " observations",
			credit:  "Copyright Met Éireann, www.met.ie, CC BY 4.0, with no liability for errors or use; converted to m/s and period starts",
			columns: append(columns, "wdsp"),
			options: []frame.Option{frame.DayFirst()},
			keys:    []string{start, "station"},
			tidy: func(w *work) {
				stamps(w)
				if m := regexp.MustCompile(`Station Name: *([^\r\n,"]+)`).FindStringSubmatch(firstBytes(w.content)); m != nil && !w.has("station") {
					w.set("station", strings.TrimSpace(m[1]))
				}
				w.keep(stamp(start, start), label("station", "station").ifPresent(), number("speed_ms", "wdsp").times(Knot),
					number("gust_ms", "hg|maxgt|mxgt").times(Knot).ifPresent(), number("direction_deg", "wddir").ifPresent(),
					number("temperature_c", "temp|meant").ifPresent(), number("pressure_hpa", "msl").ifPresent(), number("rain_mm", "rain").ifPresent())
				w.note("speeds are converted from knots to m/s")
			},
		}
	}
	return []*layout{
		station("hourly", []string{"date", "wddir|temp|rhum|msl"}, func(w *work) { w.periodEnds("date", time.Hour) }),
		station("daily", []string{"date"}, func(w *work) {
			days := w.times("date")
			if slices.ContainsFunc(days, func(t time.Time) bool { return t.Hour() != 0 }) {
				w.periodEnds("date", time.Hour) // an hourly file, cut down to its wind speeds
				return
			}
			w.set(start, days)
		}),
		station("monthly", []string{"year", "month"}, func(w *work) {
			years := w.ints("year")
			var starts []time.Time
			for i, month := range w.ints("month") {
				if month < 1 || month > 12 {
					w.fail("row %d of the data: there is no month %d", i+1, month)
				}
				starts = append(starts, time.Date(years[i], time.Month(month), 1, 0, 0, 0, 0, time.UTC))
			}
			w.set(start, starts)
		}),
	}
}

// IMS reads the Israel Meteorological Service's exports, in JSON or in CSV with
// English or Hebrew headers: start_utc, station and speed_ms; and, where the
// file has them, gust_ms, direction_deg, temperature_c and pressure_hpa (at the
// station). Stamps with no offset are taken as winter time, UTC+2, at the end
// of each ten minutes.
func IMS(paths ...string) (*frame.Frame, error) { return read(paths, imsLayouts()) }

const hebrewStation = "שם תחנה"

func hebrewCodePage() frame.Option { return frame.Encoding("windows-1255") }

func imsLayouts() []*layout {
	const speed = "WS|wind speed m/s|מהירות הרוח m/s"
	export := func(columns []string, ends func(*work) []time.Time, options ...frame.Option) *layout {
		return &layout{
			name: "Israel Meteorological Service observations", credit: "Data: Israel Meteorological Service",
			columns: append(columns, speed),
			options: append(options, frame.DayFirst(), frame.Missing("-9999")),
			keys:    []string{start, "station"},
			tidy: func(w *work) {
				w.set("end", ends(w))
				w.periodEnds("end", 10*time.Minute)
				w.keep(stamp(start, start), label("station", "stn_name|station|"+hebrewStation).ifPresent(), number("speed_ms", speed),
					number("gust_ms", "WSmax|gust wind speed*|מהירות המשב העליון*").ifPresent(),
					number("direction_deg", "WD|wind direction*|כיוון הרוח*").ifPresent(),
					number("temperature_c", "TD|temperature*").ifPresent(), number("pressure_hpa", "BP|pressure at station*").ifPresent())
			},
		}
	}
	column := func(pattern string) func(*work) []time.Time {
		return func(w *work) []time.Time { return w.times(pattern) }
	}
	const winter, local = "time_obs|date & time (winter)", "שעה LST"
	hebrew := export([]string{"תאריך", local}, func(w *work) []time.Time {
		days := w.times("תאריך")
		for i, text := range w.texts(local) {
			clock, err := time.Parse("15:04", text)
			if err != nil {
				w.fail("row %d of the data: %q is not a time of day", i+1, text)
				break
			}
			days[i] = days[i].Add(time.Duration(clock.Hour()*60+clock.Minute()) * time.Minute)
		}
		return days
	}, frame.Zone("UTC+2"))
	hebrew.parse = func(content *io.SectionReader) (*frame.Frame, error) {
		if strings.Contains(firstBytes(content), "תאריך") { // saved again as Unicode
			return frame.ReadFrom(content, hebrew.options...)
		}
		return frame.ReadFrom(content, append(hebrew.options, hebrewCodePage())...)
	}
	return []*layout{
		export([]string{winter}, column(winter), frame.Zone("UTC+2")),
		export([]string{"date & time (UTC)"}, column("date & time (UTC)")),
		hebrew,
	}
}
