// Package source reads publishers' own files, and downloads some of them.
//
// Every reader returns a tidy frame: start_utc, the start of each period in
// UTC; then the columns that say what was measured, such as bm_unit; then
// values whose names end in their units. Rows are sorted by time. The caption
// credits the publisher, and [frame.Frame.Notes] says what was changed or left out.
//
// [Read] recognises any of the layouts. [Elexon], [MetEireann] and the others
// accept only their own publisher's. Each takes several files, or patterns such
// as "MID_*.csv", and stacks them. A row that two files both hold is kept once,
// and two different values for one period are an error.
//
// A [Fetcher] downloads from Elexon, Met Éireann and Ember.
package source

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gustnb/gust/stdlib/frame"
	"github.com/gustnb/gust/stdlib/internal/datafile"
)

const start = "start_utc"

// A layout is one kind of file from one publisher.
type layout struct {
	name    string
	credit  string
	columns []string       // those that identify it
	options []frame.Option // what the publisher's conventions settle
	keys    []string       // the tidy columns that identify a row
	tidy    func(*work)    // from the file's columns to the tidy ones
	merged  func(*work)    // optional: what needs the rows of all files

	// A file that is not a table is known by its first bytes instead of its columns.
	magic string
	parse func(*io.SectionReader) (*frame.Frame, error)
}

// Read reads files in any one of the layouts that this package knows.
func Read(paths ...string) (*frame.Frame, error) {
	return read(paths, slices.Concat(elexonLayouts(), metEireannLayouts(), caisoLayouts(), iesoLayouts(),
		entsoeLayouts(), aemoLayouts(), emberLayouts(), imsLayouts(), curveLayouts()))
}

func read(patterns []string, layouts []*layout) (*frame.Frame, error) {
	paths, err := expand(patterns)
	if err != nil {
		return nil, fmt.Errorf("source: %w", err)
	}
	var first *layout
	var parts []*frame.Frame
	for _, path := range paths {
		l, part, err := readFile(path, layouts)
		switch {
		case err != nil:
			return nil, fmt.Errorf("source: %s: %s", path, cause(err))
		case l == nil: // a reply with no records
			continue
		case first == nil:
			first = l
		case l.name != first.name:
			return nil, fmt.Errorf("source: %s holds %s, but the files before it hold %s", path, l.name, first.name)
		}
		parts = append(parts, part)
	}
	if first == nil {
		return nil, fmt.Errorf("source: there are no records in %s", strings.Join(paths, ", "))
	}
	f, err := first.merge(parts)
	if err != nil {
		return nil, fmt.Errorf("source: %s: %s", strings.Join(patterns, ", "), cause(err))
	}
	return f, nil
}

func cause(err error) string { return strings.TrimPrefix(err.Error(), "frame: ") }

func expand(patterns []string) (paths []string, err error) {
	if len(patterns) == 0 {
		return nil, errors.New("name a file to read")
	}
	for _, pattern := range patterns {
		matches := []string{pattern}
		if _, err := os.Stat(pattern); err != nil && strings.ContainsAny(pattern, "*?[") {
			if matches, _ = filepath.Glob(pattern); matches == nil {
				return nil, fmt.Errorf("no file matches %s", pattern)
			}
		}
		paths = append(paths, matches...)
	}
	return paths, nil
}

func readFile(path string, layouts []*layout) (l *layout, f *frame.Frame, err error) {
	file, err := datafile.Open(path)
	if err != nil {
		return nil, nil, err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	if l, err = recognise(file.SectionReader, layouts); l == nil {
		return nil, nil, err
	}
	f, err = l.read(file.SectionReader)
	return l, f, err
}

// recognise returns neither a layout nor an error for a file with no records.
func recognise(content *io.SectionReader, layouts []*layout) (*layout, error) {
	head := firstBytes(content)
	for _, l := range layouts {
		if l.magic != "" && strings.HasPrefix(head, l.magic) {
			return l, nil
		}
	}
	// Several publishers pack one report as several files, and Ember adds their union.
	f, err := frame.ReadFrom(datafile.Rewound(content), frame.AsText(), frame.ShortRows(), allMembers(content))
	if err != nil {
		if refusal := caisoRefusal(content); refusal != nil {
			return nil, refusal
		}
		if hebrew, _ := frame.ReadFrom(datafile.Rewound(content), frame.AsText(), hebrewCodePage()); hebrew != nil && hebrew.Has(hebrewStation) {
			f, err = hebrew, nil
		}
	}
	if err != nil || len(f.Names()) == 0 {
		return nil, err
	}
	var known []string
	for _, l := range layouts {
		if l.magic == "" && !slices.ContainsFunc(l.columns, func(name string) bool { return find(f, name) == "" }) {
			return l, nil
		}
		if !slices.Contains(known, l.name) {
			known = append(known, l.name)
		}
	}
	names := f.Names()
	return nil, fmt.Errorf("its columns, %q, fit none of these layouts: %s; frame.Read reads any table",
		names[:min(len(names), 8)], strings.Join(known, "; "))
}

// read returns a file's tidy rows, or nil if it has no records.
func (l *layout) read(content *io.SectionReader) (*frame.Frame, error) {
	w := &work{content: content}
	if l.parse != nil {
		w.f, w.err = l.parse(datafile.Rewound(content))
	} else {
		w.f, w.err = frame.ReadFrom(datafile.Rewound(content), append(slices.Clip(l.options), allMembers(content))...)
	}
	if w.err != nil || w.f.Len() == 0 {
		return nil, w.err
	}
	for _, note := range w.f.Notes() {
		// A file saved again may break the publisher's conventions, so what was assumed stays in view.
		if strings.Contains(note, " first, as in ") || strings.HasPrefix(note, "left out below") {
			w.note("%s", note)
		}
	}
	l.tidy(w)
	return w.result()
}

// merge stacks tidy frames, sorts them and leaves one row for each key.
func (l *layout) merge(parts []*frame.Frame) (*frame.Frame, error) {
	parts = slices.DeleteFunc(parts, func(f *frame.Frame) bool { return f == nil })
	if len(parts) == 0 {
		return nil, fmt.Errorf("there are no records of %s", l.name)
	}
	w := &work{}
	w.note("read as %s", l.name)
	for _, part := range parts {
		for _, note := range part.Notes() {
			w.note("%s", note)
		}
	}
	w.f, w.err = frame.Concat(parts...)
	w.dropping("exact repeats of another row", func(f *frame.Frame) (*frame.Frame, error) { return f.Distinct() })
	if l.merged != nil {
		l.merged(w)
	}
	keys := slices.DeleteFunc(slices.Clone(l.keys), func(name string) bool { return !w.has(name) })
	w.refuseRepeats(keys)
	w.do(func(f *frame.Frame) (*frame.Frame, error) { return f.WithCaption(l.credit).Sort(keys...) })
	return w.result()
}
