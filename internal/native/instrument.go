package native

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"slices"

	"github.com/gustnb/gust/internal/unused"
)

const interruptCheck = " if ǂstopping.Load() != 0 { ǂpoll() };"

// instrument makes a plugin's source stop on an interrupt, and survive a panic in a goroutine. It adds no line.
func instrument(source []byte, importer types.Importer) ([]byte, error) {
	file, info, problems, err := check(source, importer)
	if err == nil && len(problems) > 0 {
		source = unused.Mend(source, file, problems)
		if file, info, problems, err = check(source, importer); len(problems) > 0 {
			err = problems[0]
		}
	}
	if err != nil {
		return nil, unavailable("gust could not write the cell as a plugin: %v", err)
	}
	insertions := map[token.Pos]string{}
	guard := func(function ast.Expr) {
		insertions[function.Pos()] += "ǂguard("
		insertions[function.End()] += ")"
	}
	for node := range ast.Preorder(file) {
		switch node := node.(type) {
		case *ast.ForStmt:
			insertions[node.Body.Lbrace+1] = interruptCheck
		case *ast.RangeStmt:
			insertions[node.Body.Lbrace+1] = interruptCheck
		case *ast.BranchStmt:
			if node.Tok == token.GOTO {
				insertions[node.Pos()] += interruptCheck
			}
		case *ast.FuncDecl:
			if mayRecur(node.Body, info) {
				insertions[node.Body.Lbrace+1] = interruptCheck
			}
		case *ast.FuncLit:
			if mayRecur(node.Body, info) {
				insertions[node.Body.Lbrace+1] = interruptCheck
			}
		case *ast.GoStmt:
			if !info.Types[node.Call.Fun].IsBuiltin() {
				guard(node.Call.Fun)
			}
		case *ast.CallExpr:
			if function, ok := callee(node, info).(*types.Func); ok && function.FullName() == "(*sync.WaitGroup).Go" {
				guard(node.Args[0])
			}
		}
	}
	for _, pos := range slices.Backward(slices.Sorted(maps.Keys(insertions))) {
		source = slices.Insert(source, int(pos-file.FileStart), []byte(insertions[pos])...)
	}
	return source, nil
}

func check(source []byte, importer types.Importer) (file *ast.File, info *types.Info, problems []types.Error, err error) {
	fileSet := token.NewFileSet()
	if file, err = parser.ParseFile(fileSet, "", source, parser.SkipObjectResolution); err != nil {
		return nil, nil, nil, err
	}
	info = &types.Info{Types: map[ast.Expr]types.TypeAndValue{}, Uses: map[*ast.Ident]types.Object{}}
	config := types.Config{Importer: importer, Error: func(err error) { problems = append(problems, err.(types.Error)) }}
	_, _ = config.Check("main", fileSet, []*ast.File{file}, info) // problems has every error
	return file, info, problems, nil
}

func callee(call *ast.CallExpr, info *types.Info) types.Object {
	switch function := ast.Unparen(call.Fun).(type) {
	case *ast.Ident:
		return info.Uses[function]
	case *ast.SelectorExpr:
		return info.Uses[function.Sel]
	}
	return nil
}

// mayRecur says whether a body calls the cell's own code. Other functions get no check, which lets them be inlined.
func mayRecur(body *ast.BlockStmt, info *types.Info) bool {
	for node := range ast.Preorder(body) {
		if call, ok := node.(*ast.CallExpr); ok && !info.Types[call.Fun].IsType() {
			if function := callee(call, info); function == nil || function.Pkg() != nil && function.Pkg().Path() == "main" {
				return true
			}
		}
	}
	return false
}
