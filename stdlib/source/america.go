package source

import (
	"archive/zip"
	"encoding/xml"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/gustnb/gust/stdlib/frame"
)

// CAISO reads California ISO's OASIS reports, as CSV or as the zip that holds it.
//
//	prices           start_utc, market, node, price_usd_mwh; and those of energy_usd_mwh,
//	                 congestion_usd_mwh, loss_usd_mwh and ghg_usd_mwh that the file has
//	wind and solar   start_utc, market, hub, fuel, power_mw
//
// OASIS sends its refusals as XML within a zip. They are returned as errors.
func CAISO(paths ...string) (*frame.Frame, error) { return read(paths, caisoLayouts()) }

func caisoLayouts() []*layout {
	const credit, from, price = "Data: California ISO, OASIS", "INTERVALSTARTTIME_GMT", "MW|PRC|VALUE"
	return []*layout{{
		name: "CAISO prices", credit: credit,
		columns: []string{from, "NODE", "MARKET_RUN_ID", "LMP_TYPE", price},
		keys:    []string{start, "market", "node"},
		tidy: func(w *work) {
			w.keep(stamp(start, from), label("market", "MARKET_RUN_ID"), label("node", "NODE"), label("part", "LMP_TYPE"), number("value", price))
		},
		merged: func(w *work) {
			w.spread("part", "value", []string{start, "market", "node"},
				"LMP", "price_usd_mwh", "MCE", "energy_usd_mwh", "MCC", "congestion_usd_mwh", "MCL", "loss_usd_mwh", "MGHG", "ghg_usd_mwh")
		},
	}, {
		name: "CAISO wind and solar", credit: credit,
		columns: []string{from, "TRADING_HUB", "RENEWABLE_TYPE", "MARKET_RUN_ID", "MW"},
		keys:    []string{start, "market", "hub", "fuel"},
		tidy: func(w *work) {
			w.keep(stamp(start, from), label("market", "MARKET_RUN_ID"), label("hub", "TRADING_HUB"), label("fuel", "RENEWABLE_TYPE"), number("power_mw", "MW"))
			w.note("power_mw is a forecast, except where market is ACTUAL")
		},
	}}
}

// spread gives each label in column names a column of its own. pairs are a label, then its column.
func (w *work) spread(names, value string, keys []string, pairs ...string) {
	w.refuseRepeats(append(keys[:len(keys):len(keys)], names))
	var known []string
	for i := 0; i < len(pairs); i += 2 {
		known = append(known, pairs[i])
	}
	w.dropping("having a "+names+" other than "+strings.Join(known, ", "), where(names+" in ?", known))
	long := *w
	w.do(func(f *frame.Frame) (*frame.Frame, error) { return f.Distinct(keys...) })
	for i := 0; i < len(pairs); i += 2 {
		part := long
		if part.do(where(names+" == ?", pairs[i])); part.rows() > 0 {
			part.do(func(f *frame.Frame) (*frame.Frame, error) { return f.Rename(value, pairs[i+1]) })
			part.do(func(f *frame.Frame) (*frame.Frame, error) { return f.Drop(names) })
			w.do(func(f *frame.Frame) (*frame.Frame, error) { return f.LeftJoin(part.f, keys...) })
		}
	}
}

func caisoRefusal(content *io.SectionReader) error {
	archive, err := zip.NewReader(content, content.Size())
	if err != nil || len(archive.File) != 1 {
		return nil //nolint:nilerr // then it is no refusal
	}
	member, err := archive.File[0].Open()
	if err != nil {
		return err
	}
	var report struct {
		Code   string `xml:"MessagePayload>RTO>ERROR>ERR_CODE"`
		Reason string `xml:"MessagePayload>RTO>ERROR>ERR_DESC"`
	}
	if xml.NewDecoder(io.LimitReader(member, 1<<20)).Decode(&report) != nil || report.Code == "" {
		return nil //nolint:nilerr // nor then
	}
	return fmt.Errorf("OASIS sent error %s in place of data: %q", report.Code, report.Reason)
}

// IESO reads Ontario's reports, whose hours end 1 to 24 in Eastern Standard Time all year.
//
//	generator output and capability   start_utc, generator, fuel, output_mw, capability_mw, available_mw, forecast_mw
//	hourly price (HOEP)               start_utc, price_cad_mwh
func IESO(paths ...string) (*frame.Frame, error) { return read(paths, iesoLayouts()) }

func iesoLayouts() []*layout {
	const credit, standardTime = "Data: Independent Electricity System Operator (IESO)", "UTC-5"
	return []*layout{{
		name: "IESO generator output", credit: credit,
		columns: []string{"delivery date", "generator", "fuel type", "measurement", "hour 1", "hour 24"},
		keys:    []string{start, "generator", "fuel"},
		tidy: func(w *work) {
			picks := []pick{stamp("date", "delivery date"), label("generator", "generator"), label("fuel", "fuel type"), label("measurement", "measurement")}
			var hours []float64
			for hour := 1; hour <= 24; hour++ {
				picks = append(picks, number(fmt.Sprint("hour ", hour), fmt.Sprint("hour ", hour)))
				for range w.rows() {
					hours = append(hours, float64(hour))
				}
			}
			w.keep(picks...)
			w.do(func(f *frame.Frame) (*frame.Frame, error) {
				return f.Melt("hour", "mw", "date", "generator", "fuel", "measurement")
			})
			w.set("hour", hours)
			w.numberedPeriods("date", "hour", time.Hour, standardTime)
			w.keep(stamp(start, start), picks[1], label("fuel", "fuel"), picks[3], number("mw", "mw"))
		},
		merged: func(w *work) {
			w.spread("measurement", "mw", []string{start, "generator", "fuel"},
				"Output", "output_mw", "Capability", "capability_mw", "Available Capacity", "available_mw", "Forecast", "forecast_mw")
		},
	}, {
		name: "IESO hourly prices", credit: credit,
		columns: []string{"date", "hour", "HOEP"},
		options: []frame.Option{frame.DecimalPoint()},
		keys:    []string{start},
		tidy: func(w *work) {
			w.numberedPeriods("date", "hour", time.Hour, standardTime)
			w.keep(stamp(start, start), number("price_cad_mwh", "HOEP"))
		},
	}}
}
