package export

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/astutil"

	"github.com/gustnb/gust/internal/symbols"
)

type edit struct {
	start, end token.Pos
	text       string
}

// tidy makes the files ones that the compiler takes, which allows no unused variable or label, and formats them.
func tidy(files map[string][]byte) error {
	fileSet := token.NewFileSet()
	var parsed []*ast.File
	for _, name := range slices.Sorted(maps.Keys(files)) {
		file, err := parser.ParseFile(fileSet, name, files[name], parser.SkipObjectResolution)
		if err != nil {
			return fmt.Errorf("the export does not parse, which is a fault in gust: %w", err)
		}
		parsed = append(parsed, file)
	}
	var unused []token.Pos
	var failure error
	config := types.Config{Importer: symbols.NewLibrary(), Error: func(err error) {
		if problem := err.(types.Error); problem.Soft && strings.Contains(problem.Msg, "declared and not used") {
			unused = append(unused, problem.Pos)
		} else if failure == nil {
			failure = fmt.Errorf("the cells do not make one Go program: %w", err)
		}
	}}
	_, _ = config.Check("main", fileSet, parsed, nil) // Error has seen every error
	for _, file := range parsed {
		var edits []edit
		for _, pos := range unused {
			if file.FileStart <= pos && pos < file.FileEnd {
				edits = append(edits, use(file, pos))
			}
		}
		name := fileSet.File(file.FileStart).Name()
		slices.SortFunc(edits, func(a, b edit) int { return cmp.Compare(b.start, a.start) })
		for _, e := range edits {
			files[name] = slices.Replace(files[name], int(e.start-file.FileStart), int(e.end-file.FileStart), []byte(e.text)...)
		}
		formatted, err := format.Source(files[name])
		if err != nil {
			return err
		}
		files[name] = formatted
	}
	return failure
}

// use returns an edit that uses the variable, or removes the label, that is declared at pos.
func use(file *ast.File, pos token.Pos) edit {
	path, _ := astutil.PathEnclosingInterval(file, pos, pos+1)
	blank := "_ = " + path[0].(*ast.Ident).Name
	after := func(pos token.Pos) edit { return edit{pos, pos, "\n" + blank + ";"} }
	if label, ok := path[1].(*ast.LabeledStmt); ok {
		return edit{label.Pos(), label.Colon + 1, ""}
	}
	inClauses := func(body *ast.BlockStmt) edit {
		if len(body.List) == 0 {
			return edit{body.Rbrace, body.Rbrace, "default:\n" + blank + "\n"}
		}
		return after(body.List[0].(*ast.CaseClause).Colon + 1)
	}
	for i, node := range path[1:] {
		switch node := node.(type) {
		case *ast.IfStmt:
			return after(node.Body.Lbrace + 1)
		case *ast.ForStmt:
			return after(node.Body.Lbrace + 1)
		case *ast.RangeStmt:
			return after(node.Body.Lbrace + 1)
		case *ast.SwitchStmt:
			return inClauses(node.Body)
		case *ast.TypeSwitchStmt:
			return inClauses(node.Body)
		case *ast.CommClause:
			if node.Comm == path[i] {
				return after(node.Colon + 1)
			}
			return edit{path[i].End(), path[i].End(), "; " + blank}
		case *ast.BlockStmt, *ast.CaseClause:
			return edit{path[i].End(), path[i].End(), "; " + blank}
		}
	}
	return edit{pos, pos, ""}
}
