package frame

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/transform"

	"github.com/gustnb/gust/stdlib/internal/delimited"
)

// A jsonTable collects records as columns of text. Nested objects are
// flattened with dots in the names, and lists stay as JSON.
type jsonTable struct {
	index   map[string]*jsonColumn
	columns []*jsonColumn
	rows    int
}

type jsonColumn struct {
	name  string
	words *dictionary
	codes []int32
}

func (r *reading) readJSON(open opener) (*Frame, error) {
	raw, err := open()
	if err != nil {
		return nil, err
	}
	text, _ := delimited.Decode(raw, r.encoding)
	t := &jsonTable{index: map[string]*jsonColumn{}}
	if err := t.decode(bufio.NewReader(transform.NewReader(text, new(pythonJSON))), r); err != nil {
		if syntax := new(json.SyntaxError); errors.As(err, &syntax) {
			err = fmt.Errorf("it is not valid JSON: %w", err)
		}
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			err = errors.New("the JSON is cut short")
		}
		return nil, fmt.Errorf("record %d: %w", t.rows+1, err)
	}
	if len(t.columns) == 0 {
		return new(Frame), nil
	}
	fields, wanted, err := r.fields(mapSlice(t.columns, func(c *jsonColumn) string { return c.name }))
	if err != nil {
		return nil, err
	}
	for j, c := range t.columns {
		c.pad(t.rows)
		fields[j].raw = &column{kind: Text, codes: c.codes, levels: c.words.levels}
	}
	r.unguarded, r.place = true, func(row int) string { return fmt.Sprint("record ", row+1) }
	return r.finish(wanted)
}

func (t *jsonTable) decode(text *bufio.Reader, r *reading) error {
	head, _ := text.Peek(4096) // an error comes again when the text is read
	list := bytes.HasPrefix(bytes.TrimSpace(head), []byte("["))
	decoder := json.NewDecoder(text)
	var value json.RawMessage
	if list {
		if _, err := decoder.Token(); err != nil {
			return err
		}
	}
	for decoder.More() {
		if err := decoder.Decode(&value); err != nil {
			return err
		}
		if !list && t.rows == 0 && !decoder.More() {
			if err := t.document(value, r); err != nil {
				return err
			}
		} else if err := t.record(value); err != nil {
			return err
		}
	}
	if list {
		if _, err := decoder.Token(); err != nil {
			return err
		}
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return errors.Join(errors.New("more follows the end of the JSON"), err)
	}
	return nil
}

type jsonMember struct {
	key   string
	value []byte
}

// document finds the table in a lone object.
func (t *jsonTable) document(object []byte, r *reading) error {
	var all, lists []jsonMember
	find := map[string][]byte{}
	nested := true
	_ = eachMember(object, func(key, value []byte) error {
		m := jsonMember{string(key), value}
		all, find[m.key] = append(all, m), value
		if value[0] == '[' && bytes.TrimSpace(value[1:])[0] == '{' {
			lists = append(lists, m)
		}
		nested = nested && (value[0] == '[' || value[0] == '{')
		return nil
	})
	data := find["data"]
	var names []string
	switch {
	case data != nil && data[0] == '[' && json.Unmarshal(find["columns"], &names) == nil: // pandas' "split"
		return eachMember(data, func(_, row []byte) error { return t.list(row, names) })
	case data != nil && data[0] == '[' && strings.Contains("{]", string(bytes.TrimSpace(data[1:])[:1])):
		lists = []jsonMember{{"data", data}}
		fallthrough
	case len(lists) == 1:
		r.note("the records are those under %q", lists[0].key)
		return eachMember(lists[0].value, func(_, record []byte) error { return t.record(record) })
	case len(lists) > 1:
		return fmt.Errorf("there are records under each of %s; save one list by itself", quoteList(mapSlice(lists, func(m jsonMember) string { return m.key })))
	case nested:
		return t.byColumn(all)
	}
	return t.record(object)
}

// byColumn reads {"a": [1, 2]} and pandas' default, {"a": {"0": 1, "1": 2}}.
func (t *jsonTable) byColumn(columns []jsonMember) error {
	var labels []string
	for j, m := range columns {
		var keys []string
		t.rows = 0
		err := eachMember(m.value, func(key, value []byte) error {
			keys = append(keys, string(key))
			defer func() { t.rows++ }()
			if j == 0 && key != nil && string(key) != fmt.Sprint(t.rows) {
				labels = []string{} // the keys are more than a count
			}
			return t.set([]byte(m.key), value)
		})
		if err != nil {
			return err
		}
		if j == 0 {
			if labels != nil {
				c := textColumn("", keys)
				t.columns = slices.Insert(t.columns, 0, &jsonColumn{"index", &dictionary{levels: c.levels}, c.codes})
			}
			labels = keys
		} else if !slices.Equal(keys, labels) {
			return fmt.Errorf("%q and %q do not have the same rows", columns[0].key, m.key)
		}
	}
	return nil
}

func (t *jsonTable) record(value []byte) error {
	if value[0] != '{' {
		return fmt.Errorf("%s is not an object with named fields", shorten(string(value)))
	}
	if err := eachMember(value, t.set); err != nil {
		return err
	}
	return t.endRow()
}

func (t *jsonTable) list(row []byte, names []string) error {
	n := 0
	misfit := fmt.Errorf("%s does not have a value for each of the %d columns", shorten(string(row)), len(names))
	if row[0] != '[' {
		return misfit
	}
	err := eachMember(row, func(_, value []byte) error {
		if n++; n > len(names) {
			return misfit
		}
		return t.set([]byte(names[n-1]), value)
	})
	if err == nil && n < len(names) {
		err = misfit
	}
	if err != nil {
		return err
	}
	return t.endRow()
}

func (t *jsonTable) endRow() error {
	if t.rows++; t.rows*len(t.columns) > maxCells {
		return fmt.Errorf("the table has over %d cells", maxCells)
	}
	return nil
}

const maxFieldName = 1000 // bytes; it also bounds the depth of nesting

func (t *jsonTable) set(name, value []byte) error {
	switch {
	case len(name) > maxFieldName:
		return fmt.Errorf("a field's name is over the limit of %d bytes", maxFieldName)
	case value[0] == '{':
		return eachMember(value, func(key, inner []byte) error { return t.set(slices.Concat(name, []byte("."), key), inner) })
	case value[0] == '"':
		value = unquoteJSON(value)
	case bytes.HasSuffix(value, []byte(jsonInfinity)):
		value = bytes.Replace(value, []byte(jsonInfinity), []byte("Inf"), 1)
	case value[0] == 'n':
		value = nil
	}
	c := t.index[string(name)]
	if c == nil {
		c = &jsonColumn{name: string(name), words: newDictionary()}
		t.index[c.name], t.columns = c, append(t.columns, c)
	}
	if len(c.codes) > t.rows {
		return fmt.Errorf("the field %q is given twice", name)
	}
	code, known := c.words.index[string(value)]
	if !known {
		code = c.words.code(string(value))
	}
	c.pad(t.rows)
	c.codes = append(c.codes, code)
	return nil
}

func (c *jsonColumn) pad(rows int) { c.codes = append(c.codes, make([]int32, rows-len(c.codes))...) }

func unquoteJSON(quoted []byte) []byte {
	if bytes.IndexByte(quoted, '\\') < 0 {
		return quoted[1 : len(quoted)-1]
	}
	var s string
	_ = json.Unmarshal(quoted, &s) // the decoder has checked it
	return []byte(s)
}

// eachMember walks an object or a list that is known to be valid JSON. Keys in a list are nil.
func eachMember(b []byte, visit func(key, value []byte) error) error {
	object := b[0] == '{'
	next := func() []byte {
		for b = b[1:]; b[0] <= ' '; {
			b = b[1:]
		}
		n := valueLength(b)
		value := b[:n]
		for b = b[n:]; b[0] <= ' '; {
			b = b[1:]
		}
		return value
	}
	for b[0] != '}' && b[0] != ']' {
		var key []byte
		value := next()
		if len(value) == 0 {
			break
		}
		if object {
			key = unquoteJSON(value)
			value = next()
		}
		if err := visit(key, value); err != nil {
			return err
		}
	}
	return nil
}

func valueLength(b []byte) int {
	depth := 0
	for i := 0; ; i++ {
		switch b[i] {
		case '"':
			for i++; b[i] != '"'; i++ {
				if b[i] == '\\' {
					i++
				}
			}
		case '{', '[':
			depth++
		case '}', ']':
			if depth--; depth < 0 {
				return i
			}
		case ',', ':', ' ', '\t', '\r', '\n':
			if depth == 0 {
				return i
			}
		}
	}
}

// pythonJSON turns the NaN and Infinity that Python writes into valid JSON.
type pythonJSON struct{ quoted, escaped bool }

func (p *pythonJSON) Reset() { *p = pythonJSON{} }

func (p *pythonJSON) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	const longest = len("Infinity")
	for ; read < len(src); read, written = read+1, written+1 {
		c := src[read]
		if written+longest > len(dst) {
			return written, read, transform.ErrShortDst
		}
		switch dst[written] = c; {
		case p.quoted:
			p.quoted, p.escaped = p.escaped || c != '"', !p.escaped && c == '\\'
		case c == '"':
			p.quoted = true
		case c != 'N' && c != 'I':
		case len(src)-read < longest && !atEOF:
			return written, read, transform.ErrShortSrc
		case bytes.HasPrefix(src[read:], []byte("NaN")):
			read, written = read+2, written+copy(dst[written:], "null")-1
		case bytes.HasPrefix(src[read:], []byte("Infinity")):
			read, written = read+longest-1, written+copy(dst[written:], jsonInfinity)-1
		}
	}
	return written, read, nil
}

// jsonInfinity is a valid number that no float holds.
const jsonInfinity = "1e99999"
