package frame

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"text/scanner"
)

// Eval adds or replaces a column, computed from the others at compiled speed:
//
//	f.Eval("revenue = price * mw / 2")
//	f.Eval("speed = wdsp * ?", 0.514444)
//
// Each ? stands for the next argument. Put a name that is not a plain word in
// back quotes, and text in single or double quotes. Text compared with a time
// column is a stamp in that column's zone.
//
//	arithmetic   + - * / % ** and parentheses; always in floats
//	comparison   == != < <= > >=, x in (a, b), x not in (a, b), x in ? with a slice
//	logic        and or not, also written && || ! or & | ~
//	numbers      abs sqrt exp log log10 asinh sin cos floor ceil round, min(a, b), max(a, b)
//	order        lag(x), lag(x, rows), diff(x), cumsum(x), rollmean(x, rows)
//	time         year quarter month day hour minute yearday weekday (Monday is 1), date(t), floor(t, 'month')
//	other        missing(x), ifelse(condition, a, b), coalesce(a, b), contains(text, part), NaN
//
// A missing input gives a missing result, except that false and anything is
// false, and true or anything is true.
func (f *Frame) Eval(assignment string, args ...any) (*Frame, error) {
	name, expression, ok := splitAssignment(assignment)
	if !ok {
		return nil, fmt.Errorf("frame: %q names no column; write it as \"name = expression\"", assignment)
	}
	c, err := f.evaluate(expression, args)
	if err != nil {
		return nil, err
	}
	return f.put(c.named(name))
}

func splitAssignment(s string) (name, expression string, ok bool) {
	m := regexp.MustCompile("(?s)^\\s*(?:`([^`]+)`|([^=<>!`'\"]+?))\\s*=([^=].*)$").FindStringSubmatch(s)
	if m == nil {
		return "", "", false
	}
	return m[1] + m[2], strings.TrimSpace(m[3]), true
}

func (f *Frame) condition(expression string, args []any) ([]int64, error) {
	c, err := f.evaluate(expression, args)
	if err != nil {
		return nil, err
	}
	if c.kind != Bool {
		return nil, fmt.Errorf("frame: the condition %q gives %s, not true or false", expression, c.kind)
	}
	return c.ints, nil
}

const maxExpression = 100_000 // bytes; it also bounds the parser's depth

func (f *Frame) evaluate(expression string, args []any) (*column, error) {
	if len(expression) > maxExpression {
		return nil, fmt.Errorf("frame: the expression has %d bytes, over the limit of %d", len(expression), maxExpression)
	}
	e := &evaluator{frame: f, args: args}
	c, err := e.run(expression)
	if err != nil {
		return nil, fmt.Errorf("frame: in %q: %s", expression, strings.TrimPrefix(err.Error(), "frame: "))
	}
	return c.stretch(f.Len()), nil
}

// stretch repeats a constant, which is a column of one row, to n rows.
func (c *column) stretch(n int) *column {
	if c.len() == n {
		return c
	}
	return c.repeat(n)
}

type token struct {
	kind rune // scanner.Ident, Float, String, RawString or EOF; 0 for an operator
	text string
}

var operatorSpellings = map[string]string{
	"&&": "and", "&": "and", "||": "or", "|": "or", "!": "not", "~": "not", "^": "**", "[": "(", "]": ")",
}

func tokenize(expression string) (tokens []token, err error) {
	var s scanner.Scanner
	s.Init(strings.NewReader(expression))
	s.Mode = scanner.ScanIdents | scanner.ScanFloats
	s.Error = func(*scanner.Scanner, string) {} // a bad number or character is reported where it is used
	for r := s.Scan(); r != scanner.EOF; r = s.Scan() {
		t := token{text: s.TokenText()}
		switch r {
		case scanner.Int, scanner.Float:
			t.kind = scanner.Float
		case scanner.Ident:
			if !slices.Contains([]string{"and", "or", "not", "in"}, t.text) {
				t.kind = r
			}
		case '\'', '"', '`':
			var text []rune
			for next := s.Next(); next != r; next = s.Next() {
				if next == scanner.EOF {
					return nil, fmt.Errorf("a %c is not closed", r)
				}
				text = append(text, next)
			}
			if t = (token{scanner.String, string(text)}); r == '`' {
				t.kind = scanner.RawString
			}
		default:
			if slices.Contains([]string{"==", "!=", "<=", ">=", "&&", "||", "**"}, t.text+string(s.Peek())) {
				t.text += string(s.Next())
			}
			if plain, ok := operatorSpellings[t.text]; ok {
				t.text = plain
			}
		}
		tokens = append(tokens, t)
	}
	return append(tokens, token{scanner.EOF, "the end"}), nil
}

// An evaluator computes as it parses, a whole column at a time.
type evaluator struct {
	frame  *Frame
	tokens []token
	args   []any
}

const (
	notPrecedence     = 3
	comparePrecedence = 4
	signPrecedence    = 7
)

var precedence = map[string]int{
	"or": 1, "and": 2, "==": 4, "!=": 4, "<": 4, "<=": 4, ">": 4, ">=": 4, "in": 4, "not": 4,
	"+": 5, "-": 5, "*": 6, "/": 6, "%": 6, "**": 8,
}

func (e *evaluator) run(expression string) (c *column, err error) {
	if e.tokens, err = tokenize(expression); err != nil {
		return nil, err
	}
	switch c, err = e.binary(1); {
	case err != nil:
		return nil, err
	case e.accept("="):
		return nil, errors.New("write == to compare")
	case e.tokens[0].kind != scanner.EOF:
		advice := map[string]string{",": "write one expression, and numbers without commas", ";": "write one expression", ".": "there are no methods: write missing(x) for x.isna()"}
		return nil, fmt.Errorf("unexpected %q; %s", e.tokens[0].text, cmp.Or(advice[e.tokens[0].text], "a name with spaces or signs goes in back quotes"))
	case len(e.args) > 0:
		return nil, errors.New("there are more arguments than question marks")
	}
	return c, nil
}

func (e *evaluator) accept(operator string) bool {
	found := e.tokens[0] == token{text: operator}
	if found {
		e.tokens = e.tokens[1:]
	}
	return found
}

func (e *evaluator) binary(least int) (*column, error) {
	left, err := e.operand()
	for compared := false; err == nil; {
		op := e.tokens[0]
		level := precedence[op.text]
		if op.kind != 0 || level < least {
			return left, nil
		}
		if level == comparePrecedence && compared {
			return nil, errors.New("comparisons do not chain; write a < x and x < b")
		}
		compared = level == comparePrecedence
		e.accept(op.text)
		if op.text == "in" || op.text == "not" {
			left, err = e.membership(left, op.text == "not")
			continue
		}
		if op.text == "**" {
			level-- // it groups to the right
		}
		var right *column
		if right, err = e.binary(level + 1); err == nil {
			left, err = operate(op.text, left, right)
		}
	}
	return nil, err
}

func (e *evaluator) membership(x *column, negated bool) (*column, error) {
	if negated && !e.accept("in") {
		return nil, errors.New("want in after not")
	}
	var options []*column
	var err error
	switch {
	case e.accept("("):
		options, err = e.list()
	case len(e.args) > 0 && reflect.ValueOf(e.args[0]).Kind() == reflect.Slice && e.accept("?"):
		options = make([]*column, 1)
		options[0], err = newColumn("?", e.args[0])
		e.args = e.args[1:]
	default:
		err = errors.New("want a list in parentheses after in, or a ? with a slice")
	}
	if err != nil {
		return nil, err
	}
	return isIn(x, options, negated)
}

func (e *evaluator) list() (items []*column, err error) {
	for !e.accept(")") {
		if len(items) > 0 && !e.accept(",") {
			return nil, fmt.Errorf("want a comma or ) before %s", e.tokens[0].text)
		}
		item, err := e.binary(1)
		if err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	return items, nil
}

func (e *evaluator) operand() (*column, error) {
	t := e.tokens[0]
	if t.kind == scanner.EOF {
		return nil, errors.New("it ends where a value is needed")
	}
	e.tokens = e.tokens[1:]
	switch {
	case t.kind == scanner.Float:
		return numberConstant(t.text)
	case t.kind == scanner.String:
		return scalarColumn(t.text, t.text)
	case t.kind == scanner.RawString:
		return e.frame.column(t.text)
	case t.kind == scanner.Ident:
		return e.word(t.text)
	case t.text == "?":
		return e.argument()
	case t.text == "(":
		items, err := e.list()
		if err == nil && len(items) != 1 {
			err = errors.New("want one value in the parentheses")
		}
		if err != nil {
			return nil, err
		}
		return items[0], nil
	case t.text == "not":
		x, err := e.binary(notPrecedence)
		if err != nil {
			return nil, err
		}
		return operate("==", x, intColumn("not", Bool, []int64{0}))
	case t.text == "-" || t.text == "+":
		x, err := e.binary(signPrecedence)
		if err != nil {
			return nil, err
		}
		return operate(t.text, floatColumn("0", []float64{0}), x)
	}
	return nil, fmt.Errorf("unexpected %s", t.text)
}

func (e *evaluator) word(name string) (*column, error) {
	if e.accept("(") {
		args, err := e.list()
		if err != nil {
			return nil, err
		}
		return call(name, args, e.frame.Len())
	}
	if value, ok := constants[name]; ok {
		return scalarColumn(name, value)
	}
	c, err := e.frame.column(name)
	if err != nil && slices.ContainsFunc(e.frame.Names(), func(n string) bool { return strings.HasPrefix(n, name) && strings.ContainsAny(n, " -(./") }) {
		err = fmt.Errorf("%w; a name with spaces or signs goes in back quotes", err)
	}
	return c, err
}

func (e *evaluator) argument() (*column, error) {
	if len(e.args) == 0 {
		return nil, errors.New("there are more question marks than arguments")
	}
	arg := e.args[0]
	e.args = e.args[1:]
	c, err := scalarColumn("?", arg)
	if c != nil || err != nil {
		return c, err
	}
	if c, err = newColumn("?", arg); err == nil && c.len() != e.frame.Len() {
		return nil, fmt.Errorf("an argument has %d values, but the frame has %d rows", c.len(), e.frame.Len())
	}
	return c, err
}
