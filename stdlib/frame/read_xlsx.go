package frame

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/gustnb/gust/stdlib/internal/datafile"
	"github.com/gustnb/gust/stdlib/internal/delimited"
	"github.com/gustnb/gust/stdlib/internal/spelling"
)

const maxSheetCells = 50_000_000

type workbook struct {
	*excelize.File
	from1904 bool
	formats  map[int]cellFormat
}

type cellFormat int

const (
	plainFormat cellFormat = iota
	dateFormat
	clockFormat // a time of day with no date
)

// damaged turns a library's panic on a malformed file into an error.
func damaged(format string, err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("the %s file is damaged: %v", format, cause)
	}
}

func (u *unpacker) readWorkbook(content *io.SectionReader) (f *Frame, err error) {
	defer damaged("xlsx", &err)
	// Equal limits keep excelize from spilling into temporary files.
	file, err := excelize.OpenReader(datafile.Rewound(content), excelize.Options{RawCellValue: true, UnzipSizeLimit: u.limit, UnzipXMLSizeLimit: u.limit})
	if err != nil {
		return nil, fmt.Errorf("the xlsx file is damaged: %w", err)
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	properties, err := file.GetWorkbookProps()
	if err != nil {
		return nil, err
	}
	book := &workbook{file, properties.Date1904 != nil && *properties.Date1904, map[int]cellFormat{}}
	sheet, err := book.chooseSheet(u.sheet)
	if err != nil {
		return nil, err
	}
	rows, err := book.cells(sheet)
	if err != nil {
		return nil, fmt.Errorf("sheet %q: %w", sheet, err)
	}
	own, err := book.schema()
	if err != nil {
		return nil, err
	}
	options := *u.settings
	r := newReading(&options)
	r.note("read from the sheet %q", sheet)
	if len(rows) > 0 && own.Columns != nil && slices.Equal(rows[0], mapSlice(own.Columns, func(c schemaColumn) string { return c.Name })) &&
		!slices.ContainsFunc(rows, func(row []string) bool { return len(row) > len(rows[0]) }) {
		f, err = r.readOwnSheet(rows, own)
	} else {
		f, err = r.readSheet(rows)
	}
	if err != nil {
		return nil, fmt.Errorf("sheet %q: %w", sheet, err)
	}
	return f.WithCaption(own.Caption).WithNotes(r.notes...), nil
}

func (b *workbook) chooseSheet(wanted string) (string, error) {
	var filled, tables []string
	for _, name := range b.GetSheetList() {
		if wanted != "" && fold(name) == fold(wanted) {
			return name, nil
		}
		if visible, _ := b.GetSheetVisible(name); !visible {
			continue
		}
		cells, table := b.survey(name)
		if cells {
			filled = append(filled, name)
		}
		if table {
			tables = append(tables, name)
		}
	}
	switch {
	case wanted != "":
		return "", fmt.Errorf("there is no sheet %q; those with data are %s", wanted, quoteList(filled))
	case len(filled) == 0:
		return "", errors.New("the workbook is empty")
	case len(tables) == 1: // the others hold only remarks
		return tables[0], nil
	case len(filled) > 1:
		return "", fmt.Errorf("the sheets %s all hold data; pass frame.Sheet(name)", quoteList(filled))
	}
	return filled[0], nil
}

// survey reports whether a sheet has any cells, and whether it has more than lines of prose.
func (b *workbook) survey(sheet string) (cells, table bool) {
	rows, err := b.Rows(sheet)
	if err != nil {
		return false, false // a chart sheet
	}
	defer func() { _ = rows.Close() }()
	for rows.Next() {
		row, err := rows.Columns()
		row = slices.DeleteFunc(row, func(s string) bool { return s == "" })
		if err != nil || len(row) > 1 || slices.ContainsFunc(row, spelling.IsValue) {
			return true, true
		}
		cells = cells || len(row) > 0
	}
	return cells, false
}

// cells returns a sheet as text, with numbers in full and dates in ISO form.
func (b *workbook) cells(sheet string) (table [][]string, err error) {
	rows, err := b.Rows(sheet)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, rows.Error(), rows.Close()) }()
	for width := 0; rows.Next(); {
		row, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, err
		}
		table, width = append(table, row), max(width, len(row), 1)
		if len(table)*width > maxSheetCells || len(table) > excelize.TotalRows {
			return nil, fmt.Errorf("it spans more than the limit of %d cells", maxSheetCells)
		}
	}
	for i, row := range table {
		for j, raw := range row {
			if row[j], err = b.spell(sheet, i, j, raw); err != nil {
				return nil, err
			}
		}
	}
	return table, nil
}

func (b *workbook) spell(sheet string, row, col int, raw string) (string, error) {
	x, err := strconv.ParseFloat(raw, 64)
	if err != nil {
		return raw, nil //nolint:nilerr // it is text
	}
	cell, err := excelize.CoordinatesToCellName(col+1, row+1)
	if err != nil {
		return "", err
	}
	style, err := b.GetCellStyle(sheet, cell)
	format := b.format(style)
	huge := math.Abs(x) >= 1e18 // so many digits would be taken for a code
	if err != nil || format == plainFormat && raw != "0" && raw != "1" && !huge {
		return raw, err
	}
	switch kind, err := b.GetCellType(sheet, cell); {
	case kind == excelize.CellTypeBool:
		return strconv.FormatBool(x != 0), nil
	case kind != excelize.CellTypeUnset && kind != excelize.CellTypeNumber:
		return raw, err
	case huge:
		return strconv.FormatFloat(x, 'e', -1, 64), err
	case format == plainFormat || !(math.Abs(x) < 3e6):
		return raw, err
	}
	t := fromSerial(x, b.from1904)
	switch {
	case format == clockFormat && x == 1:
		return "24:00:00", nil
	case format == clockFormat && x < 1:
		return t.Format("15:04:05.999"), nil
	case format == clockFormat && x < 367: // a duration, in days
		return raw, nil
	case x < 61 && !b.from1904: // spreadsheets count a 29 February 1900
		t = t.AddDate(0, 0, 1)
	}
	return strings.TrimSuffix(t.Format("2006-01-02 15:04:05.999"), " 00:00:00"), nil
}

func (b *workbook) format(id int) cellFormat {
	format, known := b.formats[id]
	if known {
		return format
	}
	style, err := b.GetStyle(id)
	switch {
	case err != nil: // a workbook need not have styles
	case style.CustomNumFmt != nil:
		code := strings.ToLower(regexp.MustCompile(`"[^"]*"|\[[^\]]{3,}\]|[\\_*].|(?i)general`).ReplaceAllString(*style.CustomNumFmt, ""))
		switch {
		case strings.ContainsAny(code, "yd") || strings.Contains(code, "mmm"):
			format = dateFormat
		case strings.ContainsAny(code, "hs"):
			format = clockFormat
		}
	case style.NumFmt >= 18 && style.NumFmt <= 21 || style.NumFmt >= 45 && style.NumFmt <= 47:
		format = clockFormat
	case style.NumFmt >= 14 && style.NumFmt <= 22 || style.NumFmt >= 27 && style.NumFmt <= 36 || style.NumFmt >= 50 && style.NumFmt <= 58:
		format = dateFormat
	}
	b.formats[id] = format
	return format
}

func (b *workbook) schema() (schema, error) {
	if visible, _ := b.GetSheetVisible(schemaKey); visible || !slices.Contains(b.GetSheetList(), schemaKey) {
		return schema{}, nil
	}
	rows, err := b.GetRows(schemaKey)
	if err != nil {
		return schema{}, err
	}
	return parseSchema(strings.Join(slices.Concat(rows...), ""))
}

// readSheet reads the cells as CSV, so that titles, footers and kinds are found in one way.
func (r *reading) readSheet(rows [][]string) (*Frame, error) {
	left, right := math.MaxInt, 0
	for _, row := range rows {
		if i := slices.IndexFunc(row, func(s string) bool { return s != "" }); i >= 0 {
			left, right = min(left, i), max(right, len(row))
		}
	}
	var text bytes.Buffer
	lines := []int{1} // where each row starts
	for i, row := range rows {
		start := text.Len()
		for j := left; j < right; j++ {
			if j > left {
				text.WriteByte(',')
			}
			if j < len(row) {
				text.WriteString(quoteCell(strings.TrimSpace(row[j])))
			}
		}
		text.WriteByte('\n')
		lines = append(lines, lines[i]+delimited.CountLines(text.Bytes()[start:]))
	}
	if n := r.hints.HeaderLine; n > 0 && n < len(lines) {
		r.hints.HeaderLine = lines[n-1]
	}
	r.hints.Separator, r.encoding = ',', nil
	r.line = func(line int) string { return fmt.Sprint("row ", sort.SearchInts(lines, line+1)) }
	return r.readText(func() (io.Reader, error) { return bytes.NewReader(text.Bytes()), nil })
}

// readOwnSheet reads a sheet that still has the header that Write gave it.
func (r *reading) readOwnSheet(rows [][]string, own schema) (*Frame, error) {
	for len(rows)-1 > max(own.Rows, 0) && len(rows[len(rows)-1]) == 0 {
		rows = rows[:len(rows)-1]
	}
	r.exactNames, r.unguarded, r.place = true, true, func(row int) string { return fmt.Sprint("row ", row+2) }
	fields, wanted, err := r.fields(rows[0])
	if err != nil {
		return nil, err
	}
	for j, f := range fields {
		f.raw = textColumn(f.name, mapSlice(rows[1:], func(row []string) string {
			if j >= len(row) {
				return ""
			}
			return row[j]
		}))
		f.text = f.text || own.Columns[j].Kind == Text.String()
	}
	out, err := r.finish(wanted)
	if err != nil {
		return nil, err
	}
	for _, s := range own.Columns {
		if j := out.position(s.Name); j >= 0 {
			out.columns[j] = r.restore(out.columns[j], s)
		}
	}
	return out, nil
}

// restore gives a column back what a sheet's cells cannot show.
func (r *reading) restore(c *column, s schemaColumn) *column {
	for _, kind := range []Kind{Int, Time, Bool} {
		if s.Kind == kind.String() && c.kind == Float && c.allMissing() {
			c = (&column{name: c.name, kind: kind, zone: time.UTC}).blank(c.len())
		}
	}
	switch {
	case c.kind == Int && s.Kind == Float.String():
		return floatColumn(c.name, mapSlice(c.ints, intToFloat))
	case c.kind == Time && r.zone == nil:
		return timeColumn(c.name, c.ints, s.location())
	}
	return c
}
