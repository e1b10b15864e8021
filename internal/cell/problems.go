package cell

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/gustnb/gust/internal/place"
	"github.com/gustnb/gust/internal/symbols"
)

var (
	uniqueSuffix = regexp.MustCompile(mark + `\d+`)
	hiddenType   = regexp.MustCompile(`(type |as |types |and )((?:\*|\[\d*\])*\pL[\pL\pN_]*)` + mark + `\d+`)
	longPath     = regexp.MustCompile(`"(?:[\w.\-]+/)+(\w+)"\.`)
)

// Scrub turns the unique names in a text back into the user's.
func Scrub(text string) string {
	if !strings.Contains(text, mark) {
		return text
	}
	return uniqueSuffix.ReplaceAllString(text, "")
}

// problems returns the errors of a world that are errors in a cell too, or nil.
func (c *checker) problems(w *World) place.Problems {
	var problems place.Problems
	for _, err := range w.errors {
		at := w.Place(err.Pos)
		unusedName := strings.Contains(err.Msg, "declared and not used") && err.Soft
		unusedValue := strings.HasSuffix(err.Msg, "is not used") && c.isInLastExpression(at)
		if continued := strings.HasPrefix(err.Msg, "\t"); unusedName || unusedValue || continued {
			continue
		}
		if at.Cell != c.cell && at.IsValid() {
			err.Msg = fmt.Sprintf("this cell does not fit the declaration at %s: %s", at, err.Msg)
			at = place.Place{Cell: c.cell}
		}
		problems = append(problems, place.Problem{Place: at, Message: c.explain(err.Msg)})
	}
	if problems == nil {
		return nil
	}
	return sorted(problems)
}

func (c *checker) isInLastExpression(at place.Place) bool {
	last := c.lastExpression()
	if last == nil || at.Cell != c.cell {
		return false
	}
	// Only parentheses may come before it: a statement in a function literal is not the cell's last.
	start := offset(last.Pos())
	return start <= at.Offset && at.Offset < offset(last.End()) && strings.Trim(c.cell.Source[start:at.Offset], "( \t\n") == ""
}

// explain puts a message in the user's names, and adds what someone new to Go most often needs.
func (c *checker) explain(message string) string {
	if hidden := hiddenType.FindStringSubmatch(message); hidden != nil {
		if name := strings.TrimLeft(hidden[2], "*[]0123456789"); c.lookup(name) != nil && c.lookup(name).Kind == Type {
			message += fmt.Sprintf(" (%s has been declared again since: run the cells that use it again)", name)
		}
	}
	message = longPath.ReplaceAllString(Scrub(message), "$1.")
	if name, ok := strings.CutPrefix(message, "undefined: "); ok {
		if paths := symbols.PathsNamed(name); len(paths) > 0 && c.packageNamed(name) == nil {
			return fmt.Sprintf("%s (for the package, write: import %q)", message, paths[0])
		}
	}
	if strings.Contains(message, "error))") && strings.HasPrefix(message, "multiple-value") ||
		strings.HasPrefix(message, "assignment mismatch: 1 variable but") && strings.HasSuffix(message, "returns 2 values") {
		return message + " (if the last is an error, must(…) takes it off)"
	}
	return message
}
