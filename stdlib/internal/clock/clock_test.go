package clock

import (
	"testing"
	"time"
)

func TestWallAgreesWithPackageTime(t *testing.T) {
	for _, name := range []string{"Europe/Dublin", "Australia/Lord_Howe", "America/Sao_Paulo", "UTC+5:45", "-03:30"} {
		zone, err := Zone(name)
		if err != nil {
			t.Fatal(err)
		}
		w := NewWall(zone)
		for _, year := range []int{1916, 2018, 2040} { // the last lies past the zone files' tables
			for at := time.Date(year, 1, 1, 0, 0, 0, 0, zone); at.Year() <= year+1; at = at.Add(50 * time.Minute) {
				_, offset := at.Zone()
				wall := w.Read(at.UnixNano())
				early, late, ok := w.Instants(wall)
				if wall != at.UnixNano()+int64(offset)*1e9 || !ok || early != at.UnixNano() && late != at.UnixNano() {
					t.Fatalf("%v reads %s, which gives %d and %d", at, Spell(wall), early, late)
				}
			}
		}
	}
}

func TestPeriodNames(t *testing.T) {
	for _, pair := range [][2]string{{"30min", "half-hour"}, {"12 hours", "half day"}, {"3months", "Q"}, {"24h", "daily"}} {
		a, errA := ParsePeriod(pair[0])
		if b, errB := ParsePeriod(pair[1]); a != b || errA != nil || errB != nil {
			t.Errorf("%q gives %v and %v: %v, %v", pair, a, b, errA, errB)
		}
	}
	for _, name := range []string{"", "m", "ms", "0h", "-1h", "7min", "1.5h", "999year"} {
		if _, err := ParsePeriod(name); err == nil {
			t.Errorf("%q was accepted", name)
		}
	}
}
