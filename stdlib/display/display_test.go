package display

import (
	"fmt"
	"image"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/go-gota/gota/dataframe"
	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/plot"

	"github.com/gustnb/gust/stdlib/frame"
)

type bold string

func (b bold) HTML() string   { return "<b>" + string(b) + "</b>" }
func (b bold) String() string { return "*" + string(b) + "*" }

type simple struct{}

func (simple) SimpleRender() MIMEMap { return MIMEMap{MIMETypeMarkdown: "# hi"} }

func TestAuto(t *testing.T) {
	titled := plot.New()
	titled.Title.Text = "a <b> c"
	for _, c := range []struct {
		v                any
		mime, form, text string
	}{
		{nil, MIMETypeText, "<nil>", "<nil>"},
		{(*mat.Dense)(nil), MIMETypeText, "<nil>", "<nil>"},
		{[]int{1, 2}, MIMETypeText, "[1 2]", "[1 2]"},
		{image.Rect(0, 0, 1, 1), MIMETypeText, "(1,1)", "(0,0)-(1,1)"},
		{bold("x"), MIMETypeHTML, "<b>x</b>", "*x*"},
		{simple{}, MIMETypeMarkdown, "# hi", "# hi"},
		{Math("x^2"), MIMETypeLatex, "$$x^2$$", "x^2"},
		{titled, MIMETypeSVG, "a &lt;b&gt; c", `<plot "a <b> c">`},
		{mat.NewDense(1, 2, []float64{1.5, 2}), MIMETypeHTML, ">1.5<", "     0  1\n0  1.5  2"},
		{dataframe.ReadCSV(strings.NewReader("a,b\n<i>,0.5")), MIMETypeHTML, "&lt;i&gt;", "a      b\n<i>  0.5"},
	} {
		d := Auto(c.v)
		if form, _ := d.Data[c.mime].(string); !strings.Contains(form, c.form) || d.Data[MIMETypeText] != c.text {
			t.Errorf("Auto(%T) = %q", c.v, d.Data)
		}
	}
}

func TestJSONIsAnObject(t *testing.T) {
	got := MakeData("application/x+json", `{"a":["b"]}`).Data["application/x+json"]
	if diff := cmp.Diff(map[string]any{"a": []any{"b"}}, got); diff != "" {
		t.Error(diff)
	}
}

func TestFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "picture")
	if text := File("", path).Data[MIMETypeText].(string); !strings.Contains(text, "picture") {
		t.Errorf("a missing file shows as %q", text)
	}
	content := Auto(image.NewGray(image.Rect(0, 0, 2, 2))).Data[MIMETypePNG].([]byte)
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(MIMEMap{MIMETypePNG: content, MIMETypeText: "<image/png>"}, File("", path).Data); diff != "" {
		t.Error(diff)
	}
}

type recorder []any

func (r *recorder) Show(d Data) error {
	*r = append(*r, "show", d.Data[MIMETypeText], d.Transient["display_id"])
	return nil
}
func (r *recorder) Update(d Data) error {
	*r = append(*r, "update", d.Data[MIMETypeText], d.Transient["display_id"])
	return nil
}
func (r *recorder) Clear(wait bool) error { *r = append(*r, "clear", wait); return nil }

func TestScreen(t *testing.T) {
	var got recorder
	Connect(&got)
	defer Connect(nil)
	one := Auto(1)
	for _, err := range []error{ShowAs("n", one), Show(one), Update("n", Auto(2)), Clear(true)} {
		if err != nil {
			t.Fatal(err)
		}
	}
	if diff := cmp.Diff(recorder{"show", "1", "n", "show", "1", nil, "update", "2", "n", "clear", true}, got); diff != "" {
		t.Error(diff)
	}
}

func TestALongPlainValueLosesItsMiddle(t *testing.T) {
	numbers := make([]int, 1001)
	for i := range numbers {
		numbers[i] = i
	}
	for want, v := range map[string]any{
		fmt.Sprint(numbers[:1000]): numbers[:1000],
		"[0 1 2 3 4 5 6 7 8 9 … 991 992 993 994 995 996 997 998 999 1000] (1001 values; fmt.Println shows all)":           numbers,
		strings.Repeat("€", 333) + " … " + strings.Repeat("€", 333) + "\n(3000000 bytes of text; the middle is left out)": strings.Repeat("€", 1e6),
	} {
		if got := Auto(v).Data[MIMETypeText]; got != want {
			t.Errorf("got %.200q, want %.200q", got, want)
		}
	}
}

func TestATitleKeepsAFramesCaption(t *testing.T) {
	f, err := frame.New(frame.Col("x", []float64{1}))
	if err != nil {
		t.Fatal(err)
	}
	titled, err := Table("Mine", f.WithCaption("Synthetic data."))
	if text := titled.String(); err != nil || !strings.HasPrefix(text, "Mine") || !strings.Contains(text, "Synthetic data.") {
		t.Errorf("%v\n%s", err, text)
	}
}
