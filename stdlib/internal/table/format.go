package table

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// Format returns a value as a cell: floats by Number, times by Time, nil as a
// blank and the rest as fmt prints it.
func Format(v any) string {
	switch v := v.(type) {
	case nil:
		return ""
	case float64:
		return Number(v)
	case float32:
		return Number(float64(v))
	case time.Time:
		return Time(v)
	}
	return fmt.Sprint(v)
}

// Number formats x with six significant digits. From 10,000 up it groups the
// digits and keeps all that precede the point, so sums of money read as such.
func Number(x float64) string {
	switch a := math.Abs(x); {
	case a == 0:
		return "0"
	case a >= 1e5 && a < 1e15:
		return group(strconv.FormatFloat(x, 'f', 0, 64))
	case a >= 1e4 && a < 1e5:
		return group(strconv.FormatFloat(x, 'g', 6, 64))
	}
	return strconv.FormatFloat(x, 'g', 6, 64)
}

// Fixed formats x with the given number of decimals and grouped digits.
func Fixed(x float64, decimals int) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return Number(x)
	}
	s := strconv.FormatFloat(x, 'f', decimals, 64)
	if strings.Trim(s, "-0.") == "" {
		s = strings.TrimPrefix(s, "-")
	}
	return group(s)
}

// Count formats n with grouped digits.
func Count(n int) string { return group(strconv.Itoa(n)) }

// Time formats t to the precision that it needs, with its zone. The zero time is blank.
func Time(t time.Time) string {
	switch {
	case t.IsZero():
		return ""
	case t.Second() == 0 && t.Nanosecond() == 0:
		return t.Format("2006-01-02 15:04 MST")
	}
	return t.Format("2006-01-02 15:04:05.999999999 MST")
}

func group(s string) string {
	end := strings.IndexByte(s, '.')
	if end < 0 {
		end = len(s)
	}
	start := len(s) - len(strings.TrimPrefix(s, "-"))
	for i := end - 3; i > start; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	return s
}

// printable spells out the characters that would break a row, steer a terminal
// or reverse the direction of the text around them.
func printable(s string) string {
	hidden := func(r rune) bool { return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) }
	s = strings.ToValidUTF8(s, "\uFFFD")
	if !strings.ContainsFunc(s, hidden) {
		return s
	}
	var b strings.Builder
	for _, r := range s {
		if hidden(r) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}
