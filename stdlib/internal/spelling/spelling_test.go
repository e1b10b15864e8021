package spelling

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"time"
)

func TestWhatIsNotAValue(t *testing.T) {
	for _, cell := range []string{
		"1,23.4", "1.2.3", "12 34", "0x10", "1_000", "1e", "--1", "1e999", "1.5 1932", "0,123.4", "Inverness", ".", "1.2.10",
		"2024-02-30", "2024-13-01", "2024-01-01 24:01", "2024-01-01 10", "2024-01-01 13:00 PM", "2024-01-01 10:00 IST", "Jan-24", "10:30:00",
	} {
		if IsValue(cell) {
			t.Errorf("%q was taken for a value", cell)
		}
	}
}

func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"-12.5", "1,234.5", "0.1234567890123456789", "(1 000)", "1e-5", "007"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		n, ok := ParseNumber([]byte(cell), '.')
		want, err := strconv.ParseFloat(cell, 64)
		if err == nil && len(cell) < 1000 && !strings.ContainsAny(cell, "xX_aA") && (!ok || n.Float != want) {
			t.Errorf("ParseNumber gives %v, %v; want %v", n, ok, want)
		}
		if x, length, whole := Plain([]byte(cell), '.'); length > 0 && length == len(cell) && (x != want || whole != n.Whole || n.Code) {
			t.Errorf("Plain gives %v; want %v", x, want)
		}
	})
}

func FuzzStamp(f *testing.F) {
	for _, seed := range []string{"2024-01-31T13:30:00.25+01:00", "2024-02-29 00:00", "1/2/24 3:04 PM", "Wed, 31st Jan 2024 13:30 GMT", "20240131T1330Z"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		IsStamp(cell)
		s, ok := ParseStamp([]byte(cell), DayFirst)
		if want, err := time.Parse(time.RFC3339, cell); err == nil && ok && s.Nanos != want.UnixNano() {
			t.Errorf("ParseStamp gives %v; want %v", s, want)
		}
		nanos, length, zoned := new(ISO).Parse([]byte(cell + strings.Repeat(",", 30)))
		if length > 0 && length == len(cell) && (!ok || nanos != s.Nanos || zoned != s.Zoned) {
			t.Errorf("ISO gives %d, but ParseStamp gives %v, %v", nanos, s, ok)
		}
	})
}

// Where eight bytes follow, Plain takes a shorter way, which must give what the loop and strconv give.
func TestPlainDoesNotDependOnWhatFollows(t *testing.T) {
	const alphabet = "0011234567899..,-e/:\xb0\xff"
	random := rand.New(rand.NewPCG(1, 2))
	for range 300_000 {
		cell, decimal := make([]byte, 1+random.IntN(7)), ".,"[random.IntN(2)]
		for i := range cell {
			cell[i] = alphabet[random.IntN(len(alphabet))]
		}
		want, wantLength, wantWhole := Plain(cell, decimal)
		x, length, whole := Plain(append(cell, ";1234.5678"...), decimal)
		if math.Float64bits(x) != math.Float64bits(want) || length != wantLength || whole != wantWhole {
			t.Fatalf("%q gives %v, %d, %v; alone it gives %v, %d, %v", cell, x, length, whole, want, wantLength, wantWhole)
		}
		if exact, _ := strconv.ParseFloat(strings.Replace(string(cell[:length]), ",", ".", 1), 64); x != exact {
			t.Fatalf("%q gives %v, want %v", cell, x, exact)
		}
	}
}
