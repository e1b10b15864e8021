package table

import (
	"math"
	"strconv"
	"strings"
	"testing"
)

func TestText(t *testing.T) {
	got := New("Farms", []string{"name", "MW"}, [][]any{{"風", 1.5}, {"Barrow", 90}}).String()
	if want := "Farms\nname     MW\n風      1.5\nBarrow   90"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestNumber(t *testing.T) {
	for x, want := range map[float64]string{
		0: "0", 2023: "2023", -12345.678: "-12,345.7", 99999.99: "100,000", 1667709153.4: "1,667,709,153",
		-0.005460031: "-0.00546003", 1e-9: "1e-09", 1e20: "1e+20", math.Inf(1): "+Inf",
	} {
		if got := Number(x); got != want {
			t.Errorf("Number(%v) = %q, want %q", x, got, want)
		}
	}
	if got := Fixed(-0.0001, 2); got != "0.00" {
		t.Errorf("Fixed(-0.0001, 2) = %q", got)
	}
}

func TestOnlyTheScreenLeavesOutTheMiddle(t *testing.T) {
	calls := 0
	long := Table{Columns: make([]Column, 100), Rows: 1000, Cell: func(r, c int) string {
		calls++
		return "r" + strconv.Itoa(r) + "c" + strconv.Itoa(c)
	}}
	for _, s := range []string{long.String(), long.HTML()} {
		if !strings.Contains(s, "r999c99") || strings.Contains(s, "r500c0") || !strings.Contains(s, "1,000 rows × 100 columns") {
			t.Errorf("not abridged:\n%s", s)
		}
	}
	if calls > 1000 {
		t.Errorf("fetched %d cells", calls)
	}
	for _, s := range []string{long.Markdown(), long.LaTeX()} {
		if !strings.Contains(s, "r500c50") {
			t.Error("an export lost its middle")
		}
	}
}

func TestTextStaysText(t *testing.T) {
	const text = "<b>a|b</b> \\input{x} $1\n\x1b[0m"
	tab := New(text, []string{text}, [][]any{{text}})
	tab.Note = text
	for got, banned := range map[string][]string{
		tab.String():   {"\x1b"},
		tab.HTML():     {"<b>"},
		tab.Markdown(): {"<b>", "a|b", " $1"},
		tab.LaTeX():    {`\input`, " $1"},
	} {
		for _, s := range banned {
			if strings.Contains(got, s) {
				t.Errorf("%q survives in\n%s", s, got)
			}
		}
	}
}
