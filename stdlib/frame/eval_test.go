package frame_test

import (
	"testing"

	"github.com/gustnb/gust/stdlib/frame"
)

func evaluated(f *frame.Frame, expression string) *frame.Frame {
	return must(must(f.Eval("v = " + expression)).Select("v"))
}

// The values are pandas'.
func TestRoundingAndWholeColumns(t *testing.T) {
	f := table("k,x|a,1.125|b,|c,1250|d,-2.675")
	for expression, want := range map[string]string{
		"round(x, 2)":             "v|1.12||1250|-2.68",
		"round(x, -2)":            "v|0||1200|-0",
		"round(1e300, 20)":        "v|1e+300|1e+300|1e+300|1e+300",
		"round(x - mean(x), 3)":   "v|-415.025||833.85|-418.825",
		"x / max(x)":              "v|0.0009||1|-0.00214",
		"x > median(x)":           "v|false||true|false",
		"quantile(x, 1) - sum(1)": "v|1246|1246|1246|1246",
		"count(x) + first(x)":     "v|4.125|4.125|4.125|4.125",
		"ffill(x)":                "v|1.125|1.125|1250|-2.675",
		"ifelse(x > 0, NA, 1)":    "v||||1",
	} {
		holds(t, evaluated(f, expression), want)
	}
	holds(t, evaluated(f.Head(0), "x - mean(x)"), "v")
	holds(t, must(table("NA|1|2").Where("NA > 1")), "NA|2")
}

func TestHabitsFromPandasAndRGetAdvice(t *testing.T) {
	f := table("t,x|2024-01-02,1")
	for condition, advice := range map[string]string{
		"x > @low":           `Where("x > ?", low)`,
		"x in @wanted":       "?",
		"x > low":            "for a variable write ?",
		"x > x.mean()":       "mean(x)",
		"(x.isna())":         "missing(x)",
		"is.na(x)":           "missing(x)",
		"x %in% c(1, 2)":     "x in (a, b)",
		"x == NA":            "missing(x)",
		"pmax(x, 0) > 1":     "max(a, b)",
		"Mean(x) > 1":        "write mean(x)",
		"sqrt(x, 2) > 1":     "write sqrt(x)",
		"round(x, 0.5) > 1":  "whole number",
		"skew(x) > 1":        "median",
		"t > '01/02/24'":     "2024-01-31",
		"t in ('13-02-24')":  "2024-01-31",
		"quantile(x, 2) > 1": "0 to 1",
	} {
		refuses(t, errorOf(f.Where(condition)), advice)
	}
}

func TestLargeIntsAreNeverRoundedUnseen(t *testing.T) {
	f := table("id,x|9007199254740993,0.5|9007199254740995,|,1")
	holds(t, evaluated(f, "diff(id)"), "v||2|")
	holds(t, evaluated(f, "-id % 10"), "v|7|5|")
	holds(t, evaluated(f, "ifelse(x > 0, id, NaN)"), "v|9007199254740993||")
	holds(t, evaluated(f.Head(1), "9223372036854775807 + id > 0"), "v|true")
	holds(t, must(must(frame.Concat(f, table("id,x|,2"))).Select("id")), "id|9007199254740993|9007199254740995||")
	refuses(t, errorOf(frame.Concat(f, table("id|1.5"))), "too large")
	refuses(t, errorOf(f.Melt("k", "v")), "too large")
	refuses(t, errorOf(f.Fill(0.5, "id")), "too large")
}
