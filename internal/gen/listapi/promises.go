package main

import (
	"fmt"
	"go/types"
	"strings"
)

// A lister gathers the promises that one package makes.
type lister struct {
	pkg   *types.Package
	lines []string
}

func promises(pkg *types.Package) []string {
	l := &lister{pkg: pkg}
	for _, name := range pkg.Scope().Names() {
		object := pkg.Scope().Lookup(name)
		if !object.Exported() {
			continue
		}
		switch object := object.(type) {
		case *types.Const:
			l.addf("const %s %s = %s", name, l.spell(object.Type()), object.Val().ExactString())
		case *types.Var:
			l.addf("var %s %s", name, l.spell(object.Type()))
		case *types.Func:
			l.addf("func %s%s", name, l.signature(object.Signature()))
		case *types.TypeName:
			l.addType(object)
			l.addMethods(object)
		}
	}
	return l.lines
}

func (l *lister) addf(format string, args ...any) {
	l.lines = append(l.lines, fmt.Sprintf(format, args...))
}

func (l *lister) addType(object *types.TypeName) {
	name := object.Name()
	structure, isStruct := object.Type().Underlying().(*types.Struct)
	if !isStruct {
		// An interface stands whole on one line, since a new method breaks its implementations.
		l.addf("type %s %s", name, l.spell(object.Type().Underlying()))
		return
	}
	l.addf("type %s struct", name)
	open := false
	for field := range structure.Fields() {
		if field.Exported() {
			l.addf("type %s struct, %s %s", name, field.Name(), l.spell(field.Type()))
			open = true
		}
		if field.Exported() && field.Embedded() {
			l.addf("type %s struct, embeds %s", name, field.Name())
		}
	}
	// Nobody compares handles, whose fields are all hidden, by value.
	if open && types.Comparable(structure) {
		l.addf("type %s struct, comparable", name)
	}
}

// addMethods includes the methods that embedded fields promote.
func (l *lister) addMethods(object *types.TypeName) {
	onValue := types.NewMethodSet(object.Type())
	for selection := range types.NewMethodSet(types.NewPointer(object.Type())).Methods() {
		method, receiver := selection.Obj().(*types.Func), object.Name()
		if !method.Exported() {
			continue
		}
		if onValue.Lookup(nil, method.Name()) == nil {
			receiver = "*" + receiver
		}
		l.addf("method (%s) %s%s", receiver, method.Name(), l.signature(method.Signature()))
	}
}

func (l *lister) spell(t types.Type) string {
	if signature, ok := t.(*types.Signature); ok {
		return "func" + l.signature(signature)
	}
	return types.TypeString(t, func(pkg *types.Package) string {
		if pkg == l.pkg {
			return ""
		}
		return pkg.Name()
	})
}

// signature leaves out the names of parameters and results, which are free to change.
func (l *lister) signature(s *types.Signature) string {
	spellAll := func(tuple *types.Tuple) []string {
		var all []string
		for v := range tuple.Variables() {
			all = append(all, l.spell(v.Type()))
		}
		return all
	}
	params := spellAll(s.Params())
	if last := len(params) - 1; s.Variadic() {
		params[last] = "..." + strings.TrimPrefix(params[last], "[]")
	}
	results := strings.Join(spellAll(s.Results()), ", ")
	if s.Results().Len() > 1 {
		results = "(" + results + ")"
	}
	return strings.TrimSpace("(" + strings.Join(params, ", ") + ") " + results)
}
