package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"testing"
)

func promisesOf(t *testing.T, declarations string) []string {
	t.Helper()
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "p.go", "package p;"+declarations, 0)
	if err != nil {
		t.Fatal(err)
	}
	pkg, err := new(types.Config).Check("p", files, []*ast.File{file}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return promises(pkg)
}

func TestOnlyIncompatibleChangesLoseALine(t *testing.T) {
	for _, test := range []struct {
		before, after string
		compatible    bool
	}{
		{"func F(a int)", "func F(b int); func G()", true},
		{"func F(); func g()", "func F()", true},
		{"type T struct{ A int }", "type T struct{ A, B int }", true},
		{"type T struct{ a int }", "type T struct{ a []int }", true},
		{"func F()", "func f()", false},
		{"func F([]int)", "func F(...int)", false},
		{"func F() int", "func F() int64", false},
		{"const C = 1", "const C = 2", false},
		{"var V int", "var V uint", false},
		{"type T int", "type T uint8", false},
		{"type T struct{ A int }", "type T struct{ A int64 }", false},
		{"type T struct{ A int }", "type T struct{ A int; b []int }", false},
		{"type T struct{ E }; type E struct{ A int }", "type T struct{ E E }; type E struct{ A int }", false},
		{"type I interface{ A() }", "type I interface{ A(); B() }", false},
		{"type T int; func (T) M()", "type T int; func (*T) M()", false},
		{"type T struct{ u }; type u int; func (u) M()", "type T struct{ u }; type u int", false},
	} {
		after := promisesOf(t, test.after)
		lost := slices.DeleteFunc(promisesOf(t, test.before), func(line string) bool { return slices.Contains(after, line) })
		if (len(lost) == 0) != test.compatible {
			t.Errorf("from %q to %q loses %q", test.before, test.after, lost)
		}
	}
}
