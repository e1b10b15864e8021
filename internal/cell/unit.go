package cell

import (
	"fmt"
	"go/types"
	"slices"
	"strings"

	"github.com/gustnb/gust/internal/place"
)

// Unit is a cell that has passed the check.
type Unit struct {
	*World
	// Declarations are the cell's constants, types, functions and methods.
	Declarations []*Declaration
	// Variables are the new variables, numbered as the body passes them to [Defined].
	Variables []*Entity
	// Body is the statements, as they stand in the function [BodyName].
	Body Text
	// ChangedTypes are the earlier types whose method sets the cell changes.
	ChangedTypes []*Entity

	checker   *checker
	pending   map[*Entity]*Declaration
	instances map[*Entity][]Text
}

// Declaration returns the declaration that an entity has once the unit is committed.
func (u *Unit) Declaration(e *Entity) *Declaration {
	if d := u.pending[e]; d != nil {
		return d
	}
	return e.declaration
}

// NoteInstance records an instance of a generic function or method, to be lowered again when that is redefined.
func (u *Unit) NoteInstance(e *Entity, arguments []types.Type) {
	if e.Predeclared != "" {
		return
	}
	text := join("[", u.checker.session.spellTypes(u.World, arguments), "]")
	if e.Kind == Method {
		text = join("(*", e.Receiver, text, ").", e.Name)
	} else {
		text = join(e, text)
	}
	if slices.ContainsFunc(arguments, u.mentionsLocalType) {
		text = nil
	}
	u.instances[e] = append(u.instances[e], text)
}

func (u *Unit) mentionsLocalType(t types.Type) bool {
	for _, piece := range u.checker.session.spellType(u.World, t) {
		for _, obj := range u.Info.Defs {
			if name, ok := obj.(*types.TypeName); ok && name.Name() == piece.Source && u.Entity(name) == nil {
				return true
			}
		}
	}
	return false
}

// Commit makes the cell's declarations those of the session, and returns warnings for the user. A variable comes
// into scope only if defined says that its declaration ran, so a cell that stops early hides no earlier value.
func (u *Unit) Commit(defined func(variable int) bool) []string {
	c := u.checker
	s := c.session
	for name, e := range c.imported {
		s.imported[name] = e
	}
	for _, e := range c.dotImports {
		s.dotImports = append([]*Entity{e}, slices.DeleteFunc(s.dotImports, func(other *Entity) bool { return other == e })...)
	}
	var warnings []string
	hidden, recompiled := map[*Entity]bool{}, map[*place.Cell][]*Entity{}
	show := func(scope map[string]*Entity, e *Entity) {
		if old := scope[e.Name]; old != nil && old != e {
			hidden[old] = true
		}
		scope[e.Name] = e
	}
	for _, d := range u.Declarations {
		for _, e := range d.Entities {
			if e.hasLocalInstance {
				warnings = append(warnings, fmt.Sprintf("functions that use %s with a type of their own still call the old %[1]s: run their cells again", e.Name))
			}
			if old := e.declaration; old != nil && old.Compiled && e.Kind >= Func {
				recompiled[old.Place.Cell] = append(recompiled[old.Place.Cell], e)
			}
			e.declaration, e.hasLocalInstance = d, false
			if e.Kind == Method {
				if e.Receiver.methods == nil {
					e.Receiver.methods = map[string]*Entity{}
				}
				show(e.Receiver.methods, e)
			} else if e.isNameable() {
				show(s.visible, e)
			}
		}
	}
	for i, e := range u.Variables {
		if defined(i) {
			show(s.visible, e)
		}
	}
	u.commitInstances()
	return append(warnings, s.staleUsers(hidden, recompiled)...)
}

func (u *Unit) commitInstances() {
	for e, instances := range u.instances {
		if e.instances == nil {
			e.instances = map[string]Text{}
		}
		for _, instance := range instances {
			if instance == nil {
				e.hasLocalInstance = true
			} else {
				e.instances[instance.Key()] = instance
			}
		}
	}
}

// staleUsers warns of the functions that go on using what a new declaration has hidden, or that were compiled
// together with a function that it replaces.
func (s *Session) staleUsers(hidden map[*Entity]bool, replaced map[*place.Cell][]*Entity) []string {
	if len(hidden)+len(replaced) == 0 {
		return nil
	}
	users := map[*Entity][]string{}
	visit := func(function *Entity, name string) {
		d := function.declaration
		stale := slices.DeleteFunc(slices.Collect(d.Text.Entities()), func(used *Entity) bool { return !hidden[used] })
		for _, sibling := range replaced[d.Place.Cell] {
			// A method is not a reference in the text, so this goes by name.
			lexemes, _ := scan(d.Text.Render(userName))
			if slices.ContainsFunc(lexemes, func(l lexeme) bool { return l.text == sibling.Name }) {
				stale = append(stale, sibling)
			}
		}
		for _, used := range stale {
			if function.Predeclared == "" && !slices.Contains(users[used], name) {
				users[used] = append(users[used], name)
			}
		}
	}
	for name, e := range s.visible {
		if e.Kind == Func {
			visit(e, name)
		}
		for _, method := range e.methods {
			visit(method, name+"."+method.Name)
		}
	}
	var warnings []string
	for old, names := range users {
		slices.Sort(names)
		warnings = append(warnings, fmt.Sprintf("the earlier %s %s is still used by %s. To use the new one, run the cell that declares each again",
			old.Kind, old.Name, strings.Join(names, ", ")))
	}
	slices.Sort(warnings)
	return warnings
}
