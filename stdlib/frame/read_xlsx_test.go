package frame_test

import (
	"archive/zip"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/gustnb/gust/stdlib/frame"
)

// writeWorkbook writes a workbook of one sheet from its XML. Its styles are
// 1, a date and time; 2, a time of day; and 3, a duration.
func writeWorkbook(w io.Writer, properties string, sheet func(io.Writer)) {
	const (
		main      = ` xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
		relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	)
	z := zip.NewWriter(w)
	for name, content := range map[string]string{
		"xl/workbook.xml": `<workbook` + main + ` xmlns:r="` + relations + `"><workbookPr ` + properties + `/><sheets><sheet name="s" sheetId="1" r:id="a"/></sheets></workbook>`,
		"_rels/.rels":     `<Relationships><Relationship Id="a" Type="` + relations + `/officeDocument" Target="xl/workbook.xml"/></Relationships>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="a" Type="` + relations + `/worksheet" Target="worksheets/sheet1.xml"/>` +
			`<Relationship Id="b" Type="` + relations + `/styles" Target="/xl/styles.xml"/></Relationships>`,
		"xl/styles.xml": `<styleSheet` + main + `><numFmts><numFmt numFmtId="164" formatCode="[h]:mm"/></numFmts>` +
			`<cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="20"/><xf numFmtId="164"/></cellXfs></styleSheet>`,
	} {
		must(io.WriteString(must(z.Create(name)), content))
	}
	buffered(must(z.Create("xl/worksheets/sheet1.xml")), func(w io.Writer) {
		must(io.WriteString(w, `<?xml version="1.0"?><worksheet`+main+`>`))
		sheet(w)
		must(io.WriteString(w, "</worksheet>"))
	})
	must(0, z.Close())
}

// sheetRow spells a row of numbers, text and, for strings that hold a <, the rest of a cell's XML.
func sheetRow(n int, cells ...any) string {
	row := fmt.Sprintf(`<row r="%d">`, n)
	for j, cell := range cells {
		switch text, isText := cell.(string); {
		case cell == nil:
			continue
		case !isText:
			cell = fmt.Sprintf("><v>%v</v>", cell)
		case !strings.Contains(text, "<"):
			cell = `t="inlineStr"><is><t>` + text + "</t></is>"
		}
		row += fmt.Sprintf(`<c r="%c%d" %s</c>`, 'A'+j, n, cell)
	}
	return row + "</row>"
}

func sheetOf(properties, after string, rows ...string) string {
	var b strings.Builder
	writeWorkbook(&b, properties, func(w io.Writer) {
		must(io.WriteString(w, "<sheetData>"+strings.Join(rows, "")+"</sheetData>"+after))
	})
	return b.String()
}

func notes(t *testing.T, f *frame.Frame, parts ...string) {
	t.Helper()
	refuses(t, fmt.Errorf("%s", f.Notes()), parts...)
}

func TestSheetDatesTimesAndDurations(t *testing.T) {
	rows := []string{
		sheetRow(1, "t", "clock", "lasts"),
		sheetRow(2, `s="1"><v>45322.5625</v>`, `s="2"><v>0.020833333333333332</v>`, `s="3"><v>0.5</v>`),
		sheetRow(4, `s="1"><v>59</v>`, `s="2"><v>1</v>`, `s="3"><v>1.5</v>`),
		sheetRow(5, `t="d"><v>2024-03-01T06:00:00</v>`),
	}
	holds(t, must(frame.Parse(sheetOf("", "", rows...))),
		"t,clock,lasts|2024-01-31T13:30:00Z,00:30:00,12:00:00|1900-02-28T00:00:00Z,24:00:00,36:00:00|2024-03-01T06:00:00Z,,")
	holds(t, must(frame.Parse(sheetOf(`date1904="1"`, "", rows...), frame.Only("t"))), "t|2028-02-01T13:30:00Z|1904-02-29T00:00:00Z|2024-03-01T06:00:00Z")
}

func TestSheetFormulasAndMergedCells(t *testing.T) {
	rows := []string{sheetRow(1, "site", "x"), sheetRow(2, "A", `><f>1+1</f><v>2</v>`), sheetRow(3, nil, 3), sheetRow(4, "B", `t="str"><f>""</f><v></v>`)}
	f := must(frame.Parse(sheetOf("", `<mergeCells><mergeCell ref="A2:A3"/></mergeCells>`, rows...)))
	holds(t, must(f.Eval("site = ffill(site)")), "site,x|A,2|A,3|B,")
	notes(t, f, "A2:A3")
	refuses(t, errorOf(frame.Parse(sheetOf("", "", append(rows, sheetRow(6, "C", `><f>B2*2</f><v/>`))...))), "row 6", `"=B2*2"`)
	refuses(t, errorOf(frame.Parse(sheetOf("", "", append(rows, sheetRow(5, "C", `t="e"><f>1/0</f><v>#DIV/0!</v>`))...))), "row 5", "#DIV/0!")
	notes(t, must(frame.Parse(sheetOf("", "", rows[0], sheetRow(2, 1, `><f>A2*2</f>`)))), "B2", "no value")
}

func TestSheetXMLOfOtherWriters(t *testing.T) {
	f := must(frame.Parse(sheetOf("", "",
		`<x:row><x:c t = 'inlineStr'><x:is><x:r><x:t>na</x:t></x:r> <x:r><x:t xml:space="preserve">me &amp; </x:t></x:r><x:r><x:t>no_x002E_</x:t></x:r><rPh><t>guide</t></rPh></x:is></x:c>`+
			`<c t="str" note="a>b"><v><![CDATA[<x>]]></v></c></x:row><!-- <row> -->`,
		"<row>\n <c t='b'><v>1</v></c>\n <c><v>1.5E-3</v></c><c s='1'/></row>")))
	holds(t, f, "name & no.,<x>|true,0.0015")
	refuses(t, errorOf(frame.Parse(sheetOf("", "", sheetRow(2, "x"), sheetRow(1, 1)))), "damaged")
	refuses(t, errorOf(frame.Parse(sheetOf("", "", sheetRow(1, "x"), "<row><c><v>1"))), "cut short")
	refuses(t, errorOf(frame.Parse(sheetOf("", "", sheetRow(1, "x"), sheetRow(2, `t="s"><v>0</v>`)))), "damaged")
}

func TestStoredNumbersKeepTheirPoint(t *testing.T) {
	for _, content := range []string{
		sheetOf("", "", sheetRow(1, "a", "b", "c"), sheetRow(2, 1.234, 0.5, "1,234")),
		`[{"a": 1.234, "b": 0.5, "c": "1,234"}]`,
		`{"a": [1.234], "b": [0.5], "c": ["1,234"]}`,
	} {
		refuses(t, errorOf(frame.Parse(content)), `"c"`, "DecimalComma")
		holds(t, must(frame.Parse(content, frame.DecimalComma())), "a,b,c|1.234,0.5,1.234")
		holds(t, must(frame.Parse(content, frame.DecimalPoint())), "a,b,c|1.234,0.5,1234")
	}
}
