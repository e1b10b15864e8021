package frame

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"sort"
	"strings"
	"time"

	"github.com/gustnb/gust/stdlib/internal/delimited"
	"github.com/gustnb/gust/stdlib/internal/sheet"
	"github.com/gustnb/gust/stdlib/internal/spelling"
)

const maxSheetCells = 50_000_000

func damagedWorkbook(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("the xlsx file is damaged: %v", err)
}

func (u *unpacker) readWorkbook(archive *zip.Reader) (*Frame, error) {
	book, err := sheet.Open(archive)
	if err != nil {
		return nil, damagedWorkbook(err)
	}
	chosen, err := chooseSheet(book, u.sheet)
	if err != nil {
		return nil, err
	}
	own, err := workbookSchema(book)
	if err != nil {
		return nil, err
	}
	options := *u.settings
	r := newReading(&options)
	r.typed, r.unguarded = true, true
	r.note("read from the sheet %q", chosen.Name)
	var f *Frame
	g, err := r.measureSheet(book, chosen)
	switch {
	case err != nil:
	case own.Columns != nil && g.right == len(g.header) && slices.Equal(g.header, mapSlice(own.Columns, func(c schemaColumn) string { return c.Name })):
		f, err = r.readOwnSheet(g, own)
	default:
		f, err = r.readSheet(g)
	}
	if err != nil {
		return nil, fmt.Errorf("sheet %q: %w", chosen.Name, err)
	}
	return f.WithCaption(own.Caption).WithNotes(r.notes...), nil
}

func chooseSheet(book *sheet.Book, wanted string) (sheet.Sheet, error) {
	var filled, tables []sheet.Sheet
	if i := slices.IndexFunc(book.Sheets, func(s sheet.Sheet) bool { return s.Name == wanted }); i >= 0 {
		return book.Sheets[i], nil
	}
	for _, s := range book.Sheets {
		if wanted != "" && fold(s.Name) == fold(wanted) {
			return s, nil
		}
		if s.Hidden {
			continue
		}
		cells, table := glance(book, s)
		if cells {
			filled = append(filled, s)
		}
		if table {
			tables = append(tables, s)
		}
	}
	switch names := quoteList(mapSlice(filled, func(s sheet.Sheet) string { return s.Name })); {
	case wanted != "":
		return sheet.Sheet{}, fmt.Errorf("there is no sheet %q; those with data are %s", wanted, names)
	case len(filled) == 0:
		return sheet.Sheet{}, errors.New("the workbook is empty")
	case len(tables) == 1: // the others hold only remarks
		return tables[0], nil
	case len(filled) > 1:
		return sheet.Sheet{}, fmt.Errorf("the sheets %s all hold data; pass frame.Sheet(name)", names)
	}
	return filled[0], nil
}

// glance reports whether a sheet has any cells, and whether it has more than
// lines of prose. A damaged sheet has both, so that it is not passed over.
func glance(book *sheet.Book, s sheet.Sheet) (cells, table bool) {
	rows, err := book.Rows(s)
	if err != nil {
		return true, true
	}
	for rows.Next() {
		if len(rows.Cells) > 1 || len(rows.Cells) == 1 && spelling.IsValue(string(rows.Cells[0].Text)) {
			return true, true
		}
		cells = cells || len(rows.Cells) > 0
	}
	return cells || rows.Err() != nil, rows.Err() != nil
}

func workbookSchema(book *sheet.Book) (schema, error) {
	i := slices.IndexFunc(book.Sheets, func(s sheet.Sheet) bool { return s.Hidden && s.Name == schemaKey })
	if i < 0 {
		return schema{}, nil
	}
	rows, err := book.Rows(book.Sheets[i])
	if err != nil {
		return schema{}, damagedWorkbook(err)
	}
	var text strings.Builder
	for rows.Next() {
		for _, c := range rows.Cells {
			text.Write(c.Text)
		}
	}
	return parseSchema(text.String())
}

// A sheetGrid is where a sheet's cells lie.
type sheetGrid struct {
	book           *sheet.Book
	sheet          sheet.Sheet
	left, right    int      // the first column that is used, and the one after the last
	filled, stored int      // the last row with a value, and the last of any sort
	header         []string // the first row
	tall           []jump   // for each row with line ends in its cells, the lines that they and those above add
}

func (r *reading) measureSheet(book *sheet.Book, s sheet.Sheet) (*sheetGrid, error) {
	rows, err := book.Rows(s)
	if err != nil {
		return nil, damagedWorkbook(err)
	}
	g, added := &sheetGrid{book: book, sheet: s, left: sheet.MaxColumns}, 0
	for rows.Next() {
		before := added
		for _, c := range rows.Cells {
			g.left, g.right, g.filled = min(g.left, c.Column), max(g.right, c.Column+1), rows.Number
			added += delimited.CountLines(bytes.TrimSpace(c.Text))
			if rows.Number == 1 {
				g.header = append(g.header, string(c.Text))
			}
		}
		if g.stored = rows.Number; added > before {
			g.tall = append(g.tall, jump{rows.Number, added})
		}
		if g.filled*(g.right-g.left) > maxSheetCells {
			return nil, fmt.Errorf("it spans more than the limit of %d cells", maxSheetCells)
		}
	}
	if len(rows.Merged) > 0 {
		r.note("a merged range has its value in its first cell, and the others are missing; ffill(x) in Eval fills them down: %s", quoteList(rows.Merged))
	}
	if rows.Uncalculated != "" {
		r.note("formulas such as the one in %s were saved with no value, and are read as text; a spreadsheet program will work them out and save them", rows.Uncalculated)
	}
	return g, damagedWorkbook(rows.Err())
}

// line returns the line on which a row starts when the sheet is rendered.
func (g *sheetGrid) line(row int) int {
	if above := sort.Search(len(g.tall), func(i int) bool { return g.tall[i].row >= row }); above > 0 {
		return row + g.tall[above-1].line
	}
	return row
}

// renderSheet gives the rows first to last. If bare, cells keep their padding and a row with no values is kept.
func (r *reading) renderSheet(g *sheetGrid, first, last int, bare bool) opener {
	return func() (io.Reader, error) {
		rows, err := g.book.Rows(g.sheet)
		if err != nil {
			return nil, err
		}
		number := first - 1
		return r.render(g.right-g.left, bare, func(row []renderedCell) error {
			if number++; number > last {
				return io.EOF
			}
			for rows.Number < number && rows.Next() {
			}
			for i := 0; rows.Number == number && i < len(rows.Cells); i++ {
				c := rows.Cells[i]
				if !bare {
					c.Text = bytes.TrimSpace(c.Text)
				}
				if j := c.Column - g.left; j >= 0 && j < len(row) { // always, unless the file is being replaced
					row[j] = renderedCell{c.Text, c.IsNumber}
				}
			}
			return damagedWorkbook(rows.Err())
		}), nil
	}
}

// readSheet reads the cells as CSV, so that titles, footers and kinds are found in one way.
func (r *reading) readSheet(g *sheetGrid) (*Frame, error) {
	if g.filled == 0 {
		return nil, errors.New("it is empty")
	}
	if r.hints.HeaderLine > 0 {
		r.hints.HeaderLine = g.line(r.hints.HeaderLine)
	}
	r.hints.Separator, r.encoding = ',', nil
	r.line = func(line int) string {
		return fmt.Sprint("row ", sort.Search(g.filled+1, func(row int) bool { return g.line(row+1) > line }))
	}
	return r.readText(r.renderSheet(g, 1, g.filled, false))
}

// readOwnSheet reads a sheet that still has the header that Write gave it.
func (r *reading) readOwnSheet(g *sheetGrid, own schema) (out *Frame, err error) {
	r.text = slices.Clone(r.text)
	for _, c := range own.Columns {
		if c.Kind == Text.String() {
			r.text = append(r.text, c.Name)
		}
	}
	if r.exactNames = true; g.filled > own.Rows+1 { // the rows added since may be blank, units or totals
		r.hints.HeaderLine = 1
		out, err = r.readSheet(g)
	} else {
		r.headerless, r.place = true, func(row int) string { return fmt.Sprint("row ", row+2) }
		out, err = r.readBare(g.header, r.renderSheet(g, 2, max(g.filled, min(g.stored, own.Rows+1)), true))
	}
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
