package frame_test

import (
	"testing"

	"github.com/gustnb/gust/stdlib/frame"
)

func TestTitlesAsWideAsTheTable(t *testing.T) {
	for _, title := range []string{
		"Source: Elexon, B1610\n\n", "Source: Elexon, B1610\n", "Site,Whitelee\n\n", "Exported:,21/12/2026\n\n",
		"Site,Whitelee\nSource,Elexon\n\n", "GB wind, 2023\n\n",
	} {
		for _, name := range []string{"mw", "output"} { // the first is also a unit
			holds(t, must(frame.Parse(title+"time,"+name+"\n2023-01-13,1\n2023-01-14,2\n")), "time,"+name+"|2023-01-13T00:00:00Z,1|2023-01-14T00:00:00Z,2")
		}
	}
	holds(t, must(frame.Parse("Source: Elexon, B1610\n\nsite,mw\nA,1\nB,2\n")), "site,mw|A,1|B,2")

	for _, units := range []string{"\nUTC,MW\n", "\n\nUTC,MW\n\n", "\n\n,MW\n"} {
		holds(t, must(frame.Parse("time,x"+units+"2023-01-13,1\n2023-01-14,2\n")), "time,x|2023-01-13T00:00:00Z,1|2023-01-14T00:00:00Z,2")
	}
	refuses(t, errorOf(frame.Parse("site,mw\n\nA,calm\nB,2\nC,3\n")), "line 3", "calm")
}

func TestFootersBelowAColumnOfText(t *testing.T) {
	for _, footer := range []string{"\nSource: Elexon, 2023\n", "Source: Elexon, 2023\n", "Exported on:,2026\n", "All,3\n"} {
		holds(t, must(frame.Parse("site,mw\nA,1\nB,2\n"+footer)), "site,mw|A,1|B,2")
	}
	holds(t, must(frame.Parse("site,mw\nSource: wind,1\nSource: sun,2\n")), "site,mw|Source: wind,1|Source: sun,2")
	holds(t, must(frame.Parse("site,mw\nA,1\nB,2\nAll,7\n")), "site,mw|A,1|B,2|All,7")
}
