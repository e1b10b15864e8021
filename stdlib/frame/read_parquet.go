package frame

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/gustnb/gust/stdlib/internal/clock"
)

func (u *unpacker) readParquet(r *reading, open opener) (f *Frame, err error) {
	defer damaged("Parquet", &err)
	content, err := wholeContent(open)
	if err != nil {
		return nil, err
	}
	file, err := parquet.OpenFile(content, content.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return nil, fmt.Errorf("the Parquet file is damaged or cut short: %w", err)
	}
	own, zones, err := parquetMetadata(file)
	if err != nil {
		return nil, err
	}
	leaves := file.Root().Columns()
	r.exactNames, r.unguarded = true, true
	fields, wanted, err := r.fields(mapSlice(leaves, func(c *parquet.Column) string {
		if c.Name() == "__index_level_0__" { // pandas' unnamed index
			return "index"
		}
		return c.Name()
	}))
	if err != nil {
		return nil, err
	}
	if err := u.checkParquetSize(file, len(wanted)); err != nil {
		return nil, err
	}
	columns := make([]*parquetColumn, len(fields))
	errs := make([]error, len(fields))
	inParallel(len(fields), int(file.NumRows()), func(j int) {
		defer damaged("Parquet", &errs[j])
		if !fields[j].skip {
			columns[j], errs[j] = readParquetColumn(leaves[j], int(file.NumRows()))
		}
	})
	for j, field := range fields {
		if errs[j] == nil && !field.skip {
			errs[j] = r.acceptParquet(field, columns[j], zones[leaves[j].Name()])
		}
		if errs[j] != nil {
			return nil, fmt.Errorf("column %q: %w; frame.Only(…) can leave it out", field.name, errs[j])
		}
	}
	if f, err = r.finish(wanted); err != nil {
		return nil, err
	}
	return f.WithCaption(own.Caption), nil
}

func (u *unpacker) checkParquetSize(file *parquet.File, columns int) error {
	var size float64
	for _, group := range file.Metadata().RowGroups {
		for _, c := range group.Columns {
			size += float64(c.MetaData.TotalUncompressedSize)
		}
	}
	if u.maxUnpacked == 0 { // runs of one value rightly pack far better than text
		u.limit = max(u.limit, 1<<30)
	}
	if rows := file.NumRows(); rows < 0 || rows > maxRows || max(size, 8*float64(rows)*float64(columns)) > float64(u.limit) {
		return u.tooLarge()
	}
	return nil
}

// parquetMetadata finds the zones that gust or pandas recorded.
func parquetMetadata(file *parquet.File) (own schema, zones map[string]*time.Location, err error) {
	zones = map[string]*time.Location{}
	var pandas struct {
		Columns []struct {
			Name     string `json:"field_name"`
			Metadata struct{ Timezone string }
		}
	}
	if text, ok := file.Lookup("pandas"); ok && json.Unmarshal([]byte(text), &pandas) == nil {
		for _, c := range pandas.Columns {
			if c.Metadata.Timezone != "" {
				zones[c.Name] = schemaColumn{Zone: c.Metadata.Timezone}.location()
			}
		}
	}
	if text, ok := file.Lookup(schemaKey); ok {
		own, err = parseSchema(text)
	}
	for _, c := range own.Columns {
		zones[c.Name] = c.location()
	}
	return own, zones, err
}

func (r *reading) acceptParquet(f *field, p *parquetColumn, zone *time.Location) (err error) {
	c := &p.column
	p.instants = p.instants || zone != nil // INT96 does not say so itself
	switch {
	case c.kind == Time && (!p.instants || r.zone != nil):
		if c, err = r.inZone(f.name, c.ints, p.instants); err != nil {
			return err
		}
	case c.kind == Time && zone != nil:
		c.zone = zone
	case c.kind == Text:
		c = r.asText(c)
	}
	for i := 0; c.numeric() && len(r.sentinels) > 0 && i < c.len(); i++ {
		if c.kind == Float && slices.Contains(r.sentinels, c.floats[i]) {
			c.floats[i] = math.NaN()
		} else if c.kind == Int && slices.Contains(r.sentinels, float64(c.ints[i])) {
			c.ints[i] = null
		}
	}
	if f.text || f.layout != "" {
		f.raw = textColumn(f.name, c.strings())
	} else {
		f.done = c
	}
	return nil
}

// A parquetColumn turns one Parquet type into a column.
type parquetColumn struct {
	column
	instants bool
	toFloat  func(parquet.Value) float64
	toInt    func(parquet.Value) (int64, bool)
	words    *dictionary
}

func readParquetColumn(leaf *parquet.Column, rows int) (p *parquetColumn, err error) {
	if !leaf.Leaf() || leaf.Repeated() {
		return nil, errors.New("it holds lists or records, not single values")
	}
	if p, err = newParquetColumn(leaf.Type()); err != nil {
		return nil, err
	}
	switch p.kind {
	case Float:
		p.floats = make([]float64, 0, rows)
	case Text:
		p.codes, p.words = make([]int32, 0, rows), newDictionary()
		defer func(p *parquetColumn) { p.levels = p.words.levels }(p)
	default:
		p.ints = make([]int64, 0, rows)
	}
	if rows == 0 {
		return p, nil
	}
	pages := leaf.Pages()
	defer func() { err = errors.Join(err, pages.Close()) }()
	values := make([]parquet.Value, 1024)
	for p.len() < rows {
		page, err := pages.ReadPage()
		if err != nil {
			return nil, fmt.Errorf("it is damaged after %d of %d rows: %w", p.len(), rows, err)
		}
		for reader := page.Values(); err == nil && p.len() <= rows; {
			var n int
			n, err = reader.ReadValues(values)
			if addErr := p.add(values[:n]); addErr != nil {
				err = addErr
			}
		}
		parquet.Release(page)
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
	}
	return p, nil
}

func (p *parquetColumn) add(values []parquet.Value) error {
	for _, v := range values {
		switch {
		case p.kind == Text:
			code, known := p.words.index[string(v.ByteArray())]
			if !known {
				code = p.words.code(string(v.ByteArray()))
			}
			p.codes = append(p.codes, code)
		case p.kind == Float && v.IsNull():
			p.floats = append(p.floats, math.NaN())
		case p.kind == Float:
			p.floats = append(p.floats, p.toFloat(v))
		case v.IsNull():
			p.ints = append(p.ints, null)
		default:
			x, fits := p.toInt(v)
			if !fits || x == null {
				return fmt.Errorf("row %d is outside the range of a frame's %s", p.len()+1, p.kind)
			}
			p.ints = append(p.ints, x)
		}
	}
	return nil
}

func newParquetColumn(t parquet.Type) (*parquetColumn, error) {
	p := &parquetColumn{}
	physical := t.Kind()
	whole := func(v parquet.Value) int64 {
		if physical == parquet.Int32 {
			return int64(v.Int32())
		}
		return v.Int64()
	}
	stamps := func(unit int64) {
		p.kind, p.zone = Time, time.UTC
		p.toInt = func(v parquet.Value) (int64, bool) {
			n := whole(v)
			return n * unit, n*unit/unit == n && (n > -9e18/unit && n < 9e18/unit || clock.InRange(time.Unix(0, n*unit)))
		}
	}
	var logical format.LogicalTypeValue
	if l := t.LogicalType(); l != nil {
		logical = l.Value
	}
	switch l := logical.(type) {
	case *format.TimestampType:
		p.instants = l.IsAdjustedToUTC
		stamps(map[int16]int64{1: 1e6, 2: 1e3, 3: 1}[l.Unit.Value.FieldID()])
	case *format.DateType:
		stamps(clock.Day)
	case *format.StringType, *format.EnumType, *format.JsonType:
		p.kind = Text
	case *format.NullType:
		p.kind, p.toFloat = Float, func(parquet.Value) float64 { return math.NaN() }
	case *format.DecimalType:
		if l.Scale < 0 || l.Scale > 100 {
			return nil, fmt.Errorf("its decimals have a scale of %d", l.Scale)
		}
		scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(l.Scale)), nil)
		p.kind, p.toFloat = Float, func(v parquet.Value) float64 {
			digits := big.NewInt(whole(v))
			if physical == parquet.ByteArray || physical == parquet.FixedLenByteArray {
				digits = twosComplement(v.ByteArray())
			}
			x, _ := new(big.Rat).SetFrac(digits, scale).Float64()
			return x
		}
	case *format.IntType:
		p.kind, p.toInt = Int, func(v parquet.Value) (int64, bool) {
			if !l.IsSigned && physical == parquet.Int32 {
				return int64(v.Uint32()), true
			}
			return whole(v), l.IsSigned || whole(v) >= 0
		}
	case nil:
		switch physical {
		case parquet.Boolean:
			p.kind, p.toInt = Bool, func(v parquet.Value) (int64, bool) { return truth(v.Boolean()), true }
		case parquet.Int32, parquet.Int64:
			p.kind, p.toInt = Int, func(v parquet.Value) (int64, bool) { return whole(v), true }
		case parquet.Int96: // Spark's stamps: nanoseconds, then a Julian day
			p.kind, p.zone, p.toInt = Time, time.UTC, func(v parquet.Value) (int64, bool) {
				w := v.Int96()
				t := time.Unix((int64(w[2])-2440588)*86400, int64(w[1])<<32|int64(w[0]))
				return t.UnixNano(), clock.InRange(t)
			}
		case parquet.Float:
			p.kind, p.toFloat = Float, func(v parquet.Value) float64 { return float64(v.Float()) }
		case parquet.Double:
			p.kind, p.toFloat = Float, parquet.Value.Double
		default:
			p.kind = Text
		}
	default:
		return nil, fmt.Errorf("a frame has no kind for its type, %s", t)
	}
	return p, nil
}

func twosComplement(b []byte) *big.Int {
	n := new(big.Int).SetBytes(b)
	if len(b) > 0 && b[0] >= 0x80 {
		n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(b))))
	}
	return n
}
