package frame_test

import (
	"archive/zip"
	"fmt"
	"io"
	"strings"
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
