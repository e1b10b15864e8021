package frame

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/gustnb/gust/stdlib/internal/delimited"
)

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
