package dfa_test

import (
	"testing"

	"github.com/triepack/triepack/builder/internal/lexer/dfa"
	"github.com/triepack/triepack/builder/internal/lexer/pattern"
)

// What the automata match is tested against package regexp in internal/testkit/lextest.

func compile(t *testing.T, sources ...string) (*dfa.Compiler, []*dfa.DFA) {
	t.Helper()
	nodes, automata := make([]*pattern.Node, len(sources)), make([]*dfa.DFA, len(sources))
	for i, source := range sources {
		var err error
		if nodes[i], err = pattern.NewParser(nil).Parse(source); err != nil {
			t.Fatal(err)
		}
	}
	c, err := dfa.NewCompiler(nodes, 1000)
	for i := 0; err == nil && i < len(nodes); i++ {
		automata[i], err = c.Compile(nodes[i])
	}
	if err != nil {
		t.Fatal(err)
	}
	return c, automata
}

func TestAutomataAreMinimal(t *testing.T) {
	for source, live := range map[string]int{
		`(a|b)*abb`:              4,
		`[ab]*a[ab]{5}`:          64,
		`(a*b*)*`:                1,
		`xing|ying|zed|wed`:      7,
		`(aa)*|(aaa)*`:           6,
		`a{200}`:                 201,
		`b|aa[^\x00-\x{10FFFF}]`: 2,
		`a+[\x{D800}-\x{DFFF}]`:  0,
	} {
		if _, d := compile(t, source); d[0].Len() != live+1 {
			t.Errorf("%s has %d live states, want %d", source, d[0].Len()-1, live)
		}
	}
}

func TestEqualMeansTheSameLanguage(t *testing.T) {
	_, d := compile(t, `a(ba)*`, `(ab)*a`, `(ab)+a`)
	if !d[0].Equal(d[1]) || d[0].Equal(d[2]) {
		t.Errorf("got %t and %t, want true and false", d[0].Equal(d[1]), d[0].Equal(d[2]))
	}
}

func TestCoarsenKeepsOnlyDistinctionsThatMatter(t *testing.T) {
	c, d := compile(t, `ax|[bé]x`)
	coarse, _ := c.Alphabet.Coarsen(d)
	if c.Alphabet.Size != 4 || coarse.Size != 3 || coarse.ClassOf('a') != coarse.ClassOf('é') {
		t.Errorf("%d classes became %+v, want 4 to become 3", c.Alphabet.Size, coarse)
	}
}
