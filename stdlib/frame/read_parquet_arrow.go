package frame

import (
	"encoding/base64"
	"encoding/binary"

	"github.com/parquet-go/parquet-go"
)

// An arrowType is what Parquet's own types cannot say. polars, pandas and R store it in an Arrow schema.
type arrowType struct {
	zone string // of stamps
	unit string // of durations
}

// arrowTypes follows Arrow's Message.fbs and Schema.fbs. A schema that is absent or damaged adds nothing.
func arrowTypes(file *parquet.File) (types map[string]arrowType) {
	const timestamp, duration = 10, 18
	text, _ := file.Lookup("ARROW:schema")
	message, err := base64.StdEncoding.DecodeString(text)
	if err != nil || len(message) < 8 {
		return nil
	}
	defer func() { _ = recover() }() // an offset that leads outside the message
	b, types := flatBuffer(message[8:]), map[string]arrowType{}
	fields := b.follow(b.field(b.follow(b.field(b.follow(0), 2)), 1))
	for i := range min(b.word(fields), len(file.Root().Columns())) {
		field := b.follow(fields + 4 + 4*i)
		name, details := b.text(b.field(field, 0)), b.field(field, 3)
		switch kind := b.field(field, 2); {
		case kind == 0:
		case b[kind] == timestamp:
			types[name] = arrowType{zone: b.text(b.field(b.follow(details), 1))}
		case b[kind] == duration:
			unit := byte(1)
			if at := b.field(b.follow(details), 0); at != 0 {
				unit = b[at]
			}
			types[name] = arrowType{unit: []string{"seconds", "milliseconds", "microseconds", "nanoseconds"}[unit]}
		}
	}
	return types
}

type flatBuffer []byte

func (b flatBuffer) word(at int) int   { return int(int32(binary.LittleEndian.Uint32(b[at:]))) }
func (b flatBuffer) follow(at int) int { return at + b.word(at) }

// field returns where a table's nth field is, or 0 if it is absent.
func (b flatBuffer) field(table, n int) int {
	slots := b[table-b.word(table):]
	if at := 4 + 2*n; at < int(binary.LittleEndian.Uint16(slots)) && binary.LittleEndian.Uint16(slots[at:]) != 0 {
		return table + int(binary.LittleEndian.Uint16(slots[at:]))
	}
	return 0
}

func (b flatBuffer) text(at int) string {
	if at == 0 {
		return ""
	}
	at = b.follow(at)
	return string(b[at+4:][:b.word(at)])
}
