package frame

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"

	"github.com/gustnb/gust/stdlib/internal/datafile"
)

// An unpacker opens archives, within a limit.
type unpacker struct {
	*settings
	limit, charged int64
}

func (u *unpacker) tooLarge() error {
	return fmt.Errorf("it unpacks to more than the limit of %d bytes; if you trust it, pass frame.MaxUnpacked(bytes)", u.limit)
}

type limitedReader struct {
	io.Reader
	u    *unpacker
	read int64
}

func (l *limitedReader) Read(b []byte) (int, error) {
	n, err := l.Reader.Read(b)
	if l.read += int64(n); l.read > l.u.limit {
		return n, l.u.tooLarge()
	}
	return n, err
}

func (u *unpacker) gunzip(open opener) opener {
	return func() (io.Reader, error) {
		packed, err := open()
		if err != nil {
			return nil, err
		}
		plain, err := gzip.NewReader(packed)
		if err != nil {
			return nil, fmt.Errorf("the gzip header is damaged: %w", err)
		}
		return &limitedReader{Reader: plain, u: u}, nil
	}
}

func wholeContent(open opener) (*io.SectionReader, error) {
	stream, err := open()
	if err != nil {
		return nil, err
	}
	return datafile.Content(stream)
}

// charge counts members against the limit, all archives within a file together.
// archive/zip refuses a member that is longer than it declares.
func (u *unpacker) charge(members []*zip.File) error {
	for _, m := range members {
		if m.UncompressedSize64 > uint64(u.limit-u.charged) {
			return u.tooLarge()
		}
		u.charged += int64(m.UncompressedSize64)
	}
	return nil
}

func (u *unpacker) readZip(open opener, depth int) (*Frame, error) {
	content, err := wholeContent(open)
	if err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(content, content.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is written to disk
		return nil, fmt.Errorf("the zip archive is damaged or cut short: %w", err)
	}
	has := func(name string) bool {
		return slices.ContainsFunc(archive.File, func(m *zip.File) bool { return m.Name == name })
	}
	switch {
	case has("xl/workbook.xml"):
		if err := u.charge(archive.File); err != nil {
			return nil, err
		}
		return u.readWorkbook(archive)
	case has("xl/workbook.bin") || has("content.xml"):
		return nil, errors.New("it is an .xlsb or .ods workbook; save it as .xlsx or CSV")
	}
	members, err := u.chooseMembers(archive.File, depth)
	if err == nil {
		err = u.charge(members)
	}
	if err != nil {
		return nil, err
	}
	var parts []*Frame
	var notes []string
	for _, m := range members {
		part, err := u.read(func() (io.Reader, error) { return m.Open() }, depth+1)
		if err != nil {
			return nil, &memberError{m.Name, err}
		}
		parts, notes = append(parts, part), append(notes, fmt.Sprintf("read from %q in the archive", m.Name))
		for _, note := range part.notes {
			if !slices.Contains(notes, note) {
				notes = append(notes, note)
			}
		}
	}
	f := parts[0].derived(parts[0].columns)
	if len(parts) > 1 {
		if f, err = Concat(parts...); err != nil {
			return nil, err
		}
	}
	return f.WithNotes(notes...), nil
}

type memberError struct {
	name string
	err  error
}

func (e *memberError) Unwrap() error { return e.err }
func (e *memberError) Error() string {
	return fmt.Sprintf("%q: %s", e.name, strings.TrimPrefix(e.err.Error(), "frame: "))
}

func (u *unpacker) chooseMembers(all []*zip.File, depth int) ([]*zip.File, error) {
	where := func(from []*zip.File, test func(name string) bool) []*zip.File {
		return slices.DeleteFunc(slices.Clone(from), func(m *zip.File) bool { return !test(m.Name) })
	}
	files := where(all, func(name string) bool {
		return !strings.HasSuffix(name, "/") && !strings.HasPrefix(name, "__MACOSX/") && !strings.HasPrefix(path.Base(name), ".")
	})
	names := quoteList(mapSlice(files, func(m *zip.File) string { return m.Name }))
	if u.member != "" && (depth == 0 || len(files) > 1) {
		chosen := where(files, func(name string) bool {
			whole, _ := path.Match(u.member, name) // a bad pattern matches nothing
			base, _ := path.Match(u.member, path.Base(name))
			return whole || base || name == u.member
		})
		if len(chosen) == 0 {
			return nil, fmt.Errorf("no file in the archive matches %q; it holds %s", u.member, names)
		}
		return chosen, nil
	}
	if len(files) > 1 {
		files = where(files, func(name string) bool {
			return slices.Contains(strings.Fields(".csv .tsv .json .jsonl .ndjson .xlsx .parquet .gz .zip"), strings.ToLower(path.Ext(name)))
		})
	}
	if len(files) != 1 {
		return nil, fmt.Errorf("the archive holds %s; pass frame.Member(name)", names)
	}
	return files, nil
}
