package frame

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"sort"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/gustnb/gust/stdlib/internal/delimited"
	"github.com/gustnb/gust/stdlib/internal/spelling"
)

// Separated text is read in passes. A sample suggests a plan for each column,
// and threads parse blocks of the file straight into numbers and stamps. Where
// a cell does not fit its column's plan, another pass tries the next plan. The
// last plan is always text, which finish judges with all of the cells in view,
// so the sample affects the speed but not the result.

// An opener starts a file's bytes from the beginning.
type opener func() (io.Reader, error)

// A plan is one way to parse a column. The zero plan skips it.
type plan struct {
	kind    Kind // Float for any number
	decimal byte // 0 accepts no marks
	order   spelling.Order
	proof   bool // a date must turn up that fits no other order
	guess   guess
}

const headSize = 1 << 20

func (r *reading) readText(open opener) (*Frame, error) {
	layout, err := r.sniff(open)
	if err != nil {
		return nil, err
	}
	names := layout.Names
	if names == nil {
		for i := range layout.Width {
			names = append(names, fmt.Sprint("column_", i+1))
		}
	}
	fields, wanted, err := r.fields(names)
	if err != nil {
		return nil, err
	}
	for plans := r.plans(fields, layout); slices.ContainsFunc(plans, func(p []plan) bool { return p != nil }); {
		pass := &pass{reading: r, layout: layout, plans: mapSlice(plans, func(p []plan) plan { return append(p, plan{})[0] })}
		if err := pass.run(open); err != nil {
			return nil, err
		}
		for j, c := range pass.columns() {
			switch {
			case plans[j] == nil:
			case c == nil:
				plans[j] = plans[j][1:]
			default:
				if err := r.accept(fields[j], c, pass.plans[j], pass.zoned(j)); err != nil {
					return nil, err
				}
				plans[j] = nil
			}
		}
	}
	f, err := r.finish(wanted)
	if err != nil {
		return nil, err
	}
	return r.dropTotal(f), nil
}

func (r *reading) accept(f *field, c *column, p plan, zoned bool) (err error) {
	switch p.kind {
	case Text:
		f.raw = c
	case Time:
		r.noteOrder(f.name, p.guess, p.order)
		f.done, err = r.inZone(f.name, c.ints, zoned)
	default:
		r.noteNumbers(f.name, p.guess, p.decimal)
		f.done = c
	}
	return err
}

var separatorNames = map[byte]string{',': "commas", ';': "semicolons", '\t': "tabs", delimited.Spaces: "spaces"}

func (r *reading) sniff(open opener) (layout delimited.Layout, err error) {
	raw, err := open()
	if err != nil {
		return layout, err
	}
	text, encoding := delimited.Decode(raw, r.encoding)
	head, whole, err := delimited.Fill(text, nil, headSize)
	if err != nil {
		return layout, err
	}
	if isBinary(head[:min(len(head), 4096)]) {
		return layout, errors.New("it is not text, nor gzip, zip, xlsx or Parquet")
	}
	if !whole && !bytes.ContainsAny(head, "\r\n") {
		return layout, fmt.Errorf("the first line is over the limit of %d MiB", headSize>>20)
	}
	if layout, err = delimited.Sniff(head, whole, r.hints); err != nil {
		return layout, err
	}
	r.semicolon = layout.Separator == ';'
	if encoding != "" {
		r.note("the text is %s", encoding)
	}
	if name := separatorNames[layout.Separator]; name != "" && r.hints.Separator == 0 {
		r.note("cells are separated by %s", name)
	} else if layout.Separator != r.hints.Separator && layout.Separator != delimited.OneColumn {
		r.note("cells are separated by %q", layout.Separator)
	}
	if len(layout.Preamble) > 0 {
		r.note("left out above the table, which starts on %s: %s", r.line(layout.HeaderLine), excerpt(layout.Preamble))
	}
	if layout.Names == nil && !r.hints.NoHeader {
		r.note("line %d holds data, so the columns are numbered; if it is the header, pass frame.HeaderLine(%[1]d)", layout.HeaderLine)
	}
	if layout.Units != nil {
		units, _ := delimited.FromCodePage(strings.Join(layout.Units, " "))
		r.note("the row below the header gives units and is left out: %q", shorten(strings.TrimSpace(units)))
	}
	if layout.Least < len(layout.Names) && layout.Names[layout.Least] != "" {
		r.note("the rows have one cell fewer than the header, so the last column, %q, is empty", layout.Names[layout.Least])
	}
	return layout, nil
}

// isBinary lets a zero byte pass in a cell, but not in the first line or amid bytes that are not UTF-8.
func isBinary(head []byte) bool {
	zero := bytes.IndexByte(head, 0)
	lines := head[:bytes.LastIndexAny(head, "\r\n")+1]
	return zero >= 0 && (!bytes.ContainsAny(head[:zero], "\r\n") || !utf8.Valid(lines))
}

func excerpt(lines []string) string {
	first, _ := delimited.FromCodePage(lines[0])
	if len(lines) == 1 {
		return fmt.Sprintf("%q", shorten(first))
	}
	return fmt.Sprintf("%d lines, starting with %q", len(lines), shorten(first))
}

// plans lists the plans to try for each field.
func (r *reading) plans(fields []*field, layout delimited.Layout) [][]plan {
	trial := newReading(r.settings)
	trial.semicolon = r.semicolon
	guesses := make([]guess, len(fields))
	for j, f := range fields {
		var err error
		if guesses[j].kind = Text; !f.skip && !f.text && f.layout == "" {
			cells := mapSlice(layout.Sample, func(r delimited.Record) string {
				if j >= len(r.Cells) {
					return ""
				}
				return r.Cells[j]
			})
			if guesses[j], err = trial.guess(textColumn(f.name, cells)); err != nil {
				guesses[j].kind = Text
			}
		}
	}
	plans := make([][]plan, len(fields))
	for j, g := range guesses {
		if fields[j].skip {
			continue
		}
		switch {
		case g.kind == Time && len(g.orders) < 3:
			for _, order := range g.orders {
				plans[j] = append(plans[j], plan{kind: Time, order: order, proof: len(g.orders) > 1, guess: g})
			}
		case (g.kind == Float || g.kind == 0) && g.unit == "":
			p := plan{kind: Float, decimal: g.decimal, guess: g}
			if p.decimal == 0 && layout.Separator == ',' && !trial.marks[','] && !strings.Contains(g.marked, ",") {
				p.decimal = '.'
			}
			if mark, err := trial.decimalFor("", g); p.decimal == 0 && err == nil && len(trial.marks) == 1 && trial.marks[mark] && (mark == '.' || r.semicolon) {
				p.decimal = mark // other columns have settled it
			}
			if r.decimal != 0 {
				p.decimal = r.decimal
			}
			if g.decimal != 0 {
				r.marks[g.decimal] = true
			}
			plans[j] = append(plans[j], p)
		}
		plans[j] = append(plans[j], plan{kind: Text})
	}
	return plans
}

// A pass is one trip through the file.
type pass struct {
	*reading
	layout delimited.Layout
	plans  []plan
	chunks []*chunk
}

func (p *pass) run(open opener) error {
	raw, err := open()
	if err != nil {
		return err
	}
	text, _ := delimited.Decode(raw, p.encoding)
	if _, err := io.CopyN(io.Discard, text, int64(p.layout.Offset)); err != nil {
		return err
	}
	blocks := delimited.NewBlocks(text, p.layout.Separator)
	var mu sync.Mutex
	failed := false
	next := func(buffer []byte, previous *chunk) (block []byte, c *chunk) {
		mu.Lock()
		defer mu.Unlock()
		if failed = failed || previous != nil && previous.err != nil; failed {
			return nil, nil
		}
		c = &chunk{pass: p}
		if block, c.last, c.err = blocks.Next(buffer); errors.Is(c.err, io.EOF) {
			return nil, nil
		}
		p.chunks = append(p.chunks, c)
		return block, c
	}
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for block, c := next(nil, nil); c != nil; block, c = next(block, c) {
				if c.err == nil {
					c.parse(block)
				}
			}
		})
	}
	workers.Wait()
	return p.numberLines()
}

// numberLines works out each row's line, and reports the first fault in the file.
func (p *pass) numberLines() error {
	var jumps []jump
	row, line, blanks := 0, p.layout.Line, 0
	for _, c := range p.chunks {
		if c.err != nil {
			return fmt.Errorf("%s: %w", p.line(line+c.lines), c.err)
		}
		jumps = append(jumps, jump{row, line})
		for _, j := range c.jumps {
			jumps = append(jumps, jump{row + j.row, line + j.line})
		}
		if row, line, blanks = row+c.rows, line+c.lines, blanks+c.blanks; row > maxRows {
			return fmt.Errorf("there are more than %d rows", maxRows)
		}
		if len(c.footer) > 0 {
			p.note("left out below the table, from %s: %s", p.line(line), excerpt(c.footer))
		}
	}
	if blanks > 0 {
		p.note("blank lines left out: %d", blanks)
	}
	p.place = func(row int) string {
		j := jumps[max(sort.Search(len(jumps), func(i int) bool { return jumps[i].row > row })-1, 0)]
		return p.line(j.line + row - j.row)
	}
	return nil
}

// seen pools what the chunks met in a column.
func (p *pass) seen(j int) (all sightings) {
	for _, c := range p.chunks {
		all |= c.pieces[j].seen
	}
	return all
}

func (p *pass) zoned(j int) bool { return p.seen(j)&sawZoned != 0 }

// columns joins the chunks. A column whose plan failed is nil.
func (p *pass) columns() []*column {
	rows := 0
	for _, c := range p.chunks {
		rows += c.rows
	}
	out := make([]*column, len(p.plans))
	inParallel(len(out), rows, func(j int) {
		plan, seen := p.plans[j], p.seen(j)
		if plan.kind == 0 || seen&sawMisfit != 0 || seen&sawZoned != 0 && seen&sawBare != 0 || plan.proof && seen&sawProof == 0 {
			return
		}
		c := &column{kind: plan.kind}
		if plan.kind == Float && seen&sawFraction == 0 && seen&sawWhole != 0 {
			c.kind = Int
		}
		d := newDictionary()
		switch c.kind {
		case Float:
			c.floats = make([]float64, 0, rows)
		case Text:
			c.codes = make([]int32, 0, rows)
		default:
			c.ints = make([]int64, 0, rows)
		}
		for _, chunk := range p.chunks {
			chunk.pieces[j].appendTo(c, chunk.rows, d)
		}
		if out[j] = c; c.kind == Text {
			c.levels = d.levels
		}
	})
	return out
}
