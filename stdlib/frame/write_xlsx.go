package frame

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"time"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

const dataSheet = "data"

func (f *Frame) writeXLSX(w io.Writer) (err error) {
	if f.Len() >= excelize.TotalRows || len(f.columns) > excelize.MaxColumns {
		return fmt.Errorf("a sheet holds at most %d rows and %d columns, not %d and %d; write Parquet or CSV",
			excelize.TotalRows-1, excelize.MaxColumns, f.Len(), len(f.columns))
	}
	book := excelize.NewFile()
	defer func() { err = errors.Join(err, book.Close()) }()
	if err := errors.Join(book.SetSheetName("Sheet1", dataSheet), f.writeSchemaSheet(book)); err != nil {
		return err
	}
	sheet, err := book.NewStreamWriter(dataSheet)
	if err != nil {
		return err
	}
	cells := make([]func(row int) any, len(f.columns))
	for j, c := range slices.Backward(f.columns) {
		if cells[j], err = c.sheetCells(book); err != nil {
			return err
		}
		if err := sheet.SetColWidth(j+1, j+1, c.sheetWidth()); err != nil {
			return err
		}
	}
	if err := sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}); err != nil {
		return err
	}
	row := mapSlice(f.columns, func(c *column) any { return c.name })
	for i := 0; ; i++ {
		if err := sheet.SetRow(fmt.Sprint("A", i+1), row); err != nil {
			return err
		}
		if i == f.Len() {
			break
		}
		for j, c := range f.columns {
			if row[j] = nil; !c.missing(i) {
				row[j] = cells[j](i)
			}
		}
	}
	if err := sheet.Flush(); err != nil {
		return err
	}
	return book.Write(w)
}

// writeSchemaSheet keeps kinds, zones and the caption in a hidden sheet.
func (f *Frame) writeSchemaSheet(book *excelize.File) error {
	_, err := book.NewSheet(schemaKey)
	for i, part := range slices.Collect(slices.Chunk([]rune(f.schemaJSON()), 10_000)) {
		err = errors.Join(err, book.SetCellStr(schemaKey, fmt.Sprint("A", i+1), string(part)))
	}
	if f.caption != "" {
		err = errors.Join(err, book.SetDocProps(&excelize.DocProperties{Title: f.caption}))
	}
	return errors.Join(err, book.SetSheetVisible(schemaKey, false, true))
}

func (c *column) sheetWidth() float64 {
	width := max(utf8.RuneCountInString(c.name), 10)
	if c.kind == Time {
		width = max(width, 25)
	}
	return float64(min(width, 60) + 2)
}

// sheetCells returns what to put in a column's cells. What a spreadsheet's
// numbers and dates cannot hold exactly goes in as text.
func (c *column) sheetCells(book *excelize.File) (func(row int) any, error) {
	for _, s := range append([]string{c.name}, c.levels...) {
		if !utf8.ValidString(s) || len(s) > excelize.TotalCellChars && len(utf16.Encode([]rune(s))) > excelize.TotalCellChars {
			return nil, fmt.Errorf("column %q: a cell cannot hold %q, which is not UTF-8 or is over %d characters", c.name, shorten(s), excelize.TotalCellChars)
		}
	}
	text := func(i int) any { return c.text(i) }
	switch c.kind {
	case Float:
		return func(i int) any {
			if math.IsInf(c.floats[i], 0) {
				return text(i)
			}
			return c.floats[i]
		}, nil
	case Int:
		return func(i int) any {
			if v := c.ints[i]; v > -1e15 && v < 1e15 {
				return v
			}
			return text(i)
		}, nil
	case Bool:
		return func(i int) any { return c.ints[i] != 0 }, nil
	case Text:
		return text, nil
	}
	earliest := time.Date(1900, 3, 1, 0, 0, 0, 0, time.UTC).UnixNano()
	if c.zone != time.UTC || slices.ContainsFunc(c.ints, func(t int64) bool { return t != null && (t < earliest || t%1e6 != 0) }) {
		return text, nil
	}
	format := "yyyy-mm-dd hh:mm:ss"
	if c.onlyDates() {
		format = "yyyy-mm-dd"
	}
	style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &format})
	return func(i int) any { return excelize.Cell{StyleID: style, Value: float64(c.ints[i]/1e6)/86400e3 + 25569} }, err
}
