// Package lexer finds the mistakes in a dialect, and compiles it to the lexer's tables.
//
// Each pattern is parsed (package pattern) and becomes a DFA (package dfa), as in lex. The
// bytes on which a DFA leaves its start are its FIRST set, from which the dispatch table is
// made. For the rules [0-9]+ and [a-z0-9]+, "7" tries both, "x" the second, and "+" none.
// In the other order the digits could never win, which a search of the DFAs' product proves.
package lexer

import (
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/triepack/triepack/builder/internal/lexer/dfa"
	"github.com/triepack/triepack/builder/internal/lexer/pattern"
	"github.com/triepack/triepack/builder/internal/source/dialect"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/internal/section/lexer"
)

// Compiled is a dialect that has no mistakes, ready to be joined with the keys of its pack.
type Compiled struct {
	spec     *dialect.Spec
	fold     *keys.Fold
	rules    []*rule
	modes    []mode // the first is main
	word     *machine
	alphabet *dfa.Alphabet
	members  []pattern.Set // of each class
	automata lexer.Lexer   // the part of the tables that no key changes
}

// machine is one automaton of a dialect, through the stages of its making.
type machine struct {
	origin   origin
	node     *pattern.Node
	reversed bool
	dfa      *dfa.DFA
	start    lexer.State // in the shared table
}

// origin names a field for an error message.
type origin struct {
	line int
	name string
}

type compiler struct {
	*Compiled
	dialect.Mistakes
	parser   *pattern.Parser
	dfas     *dfa.Compiler
	machines []*machine // those that go into the pack
	reported map[string]bool
}

// Compile checks a dialect and compiles its patterns. Literals are compared under fold.
func Compile(spec *dialect.Spec, fold *keys.Fold) (*Compiled, dialect.Mistakes) {
	c := &compiler{Compiled: &Compiled{spec: spec, fold: fold}, reported: map[string]bool{}}
	// Each stage relies on the ones before it.
	for _, stage := range []func(){c.parse, c.determinize, c.checkAutomata, c.layOut} {
		if stage(); c.Mistakes != nil {
			return nil, c.Sorted()
		}
	}
	return c.Compiled, nil
}

func (c *compiler) report(at origin, err error) {
	c.Addf(at.line, "%s: %w", at.name, err)
}

func (c *compiler) parse() {
	if len(c.spec.Rules) > format.MaxRules {
		c.Addf(c.spec.Rules[format.MaxRules].Line, "past the limit of %d rules", format.MaxRules)
		return
	}
	if len(c.spec.Rules)+len(c.spec.Literals) == 0 {
		c.Addf(0, "the dialect has no literals and no rules")
	}
	c.checkLiterals()
	c.parseFragments()
	c.parseModes()
	c.checkLines()
	c.word = c.class(origin{c.spec.Word.Line, "word"}, c.spec.Word.Value)
	for i := range c.spec.Rules {
		c.rules = append(c.rules, c.parseRule(i))
	}
}

// parseFragments parses them all, so that a mistake shows in an unused one too.
func (c *compiler) parseFragments() {
	sources, lines := map[string]string{}, map[string]int{}
	for _, f := range c.spec.Fragments {
		sources[f.Name], lines[f.Name] = f.Pattern.Value, f.Pattern.Line
		if !pattern.IsName(f.Name) {
			c.Addf(f.Pattern.Line, "fragment %q: a name is a letter and then letters, digits, _ or -", f.Name)
		}
	}
	c.parser = pattern.NewParser(sources)
	for _, f := range c.spec.Fragments {
		_, err := c.parser.Fragment(f.Name)
		if bad, ok := errors.AsType[*pattern.FragmentError](err); ok && !c.reported[bad.Name] {
			c.reported[bad.Name] = true
			c.Addf(lines[bad.Name], "%w", bad)
		}
	}
}

// pattern parses a field. It returns nil if the field is empty or wrong.
func (c *compiler) pattern(at origin, source string) *pattern.Node {
	if source == "" {
		return nil
	}
	node, err := c.parser.Parse(source)
	if _, inFragment := errors.AsType[*pattern.FragmentError](err); err != nil && !inFragment {
		c.report(at, err)
	}
	return node
}

// class parses a field that must match single characters.
func (c *compiler) class(at origin, source string) *machine {
	node := c.pattern(at, source)
	if node == nil {
		return nil
	}
	if width, fixed := node.Width(); !fixed || width != 1 {
		c.report(at, fmt.Errorf("`%.80s` must be one class of characters, such as [a-z_]", source))
	}
	return c.machine(at, node)
}

// machine schedules a pattern for the pack. A nil pattern has a nil machine.
func (c *compiler) machine(at origin, node *pattern.Node) *machine {
	if node == nil {
		return nil
	}
	m := &machine{origin: at, node: node}
	c.machines = append(c.machines, m)
	return m
}

func (c *compiler) determinize() {
	var nodes []*pattern.Node
	for _, m := range c.machines {
		nodes = append(nodes, m.node)
	}
	for _, r := range c.rules {
		nodes = append(nodes, r.bounds()...)
	}
	var err error
	if c.dfas, err = dfa.NewCompiler(nodes, format.MaxStates); err != nil {
		c.Addf(0, "%w", err)
		return
	}
	c.alphabet, c.members = c.dfas.Alphabet, c.dfas.Alphabet.Members()
	for _, m := range c.machines {
		compile := c.dfas.Compile
		if m.reversed {
			compile = c.dfas.CompileReversed
		}
		if m.dfa, err = compile(m.node); err != nil {
			c.report(m.origin, err)
			return
		}
	}
}

func (c *compiler) checkAutomata() {
	for _, r := range c.rules {
		if r.group != nil && r.delimited() {
			c.checkSplit(r)
		}
	}
	c.checkWinners()
}

// checkKind notes a name that no kind may have.
func (c *compiler) checkKind(at origin, kind string) {
	if err := CheckKind(kind); err != nil {
		c.report(at, err)
	}
}

// CheckKind says what is wrong with the name of a kind, if anything.
func CheckKind(kind string) error {
	switch {
	case kind == "":
		return errors.New("the kind is missing or empty")
	case kind == errorKind:
		return fmt.Errorf("the kind %q is reserved for text that nothing matches", errorKind)
	case !utf8.ValidString(kind):
		return fmt.Errorf("the kind %q is not valid UTF-8", kind)
	}
	return nil
}

func (c *compiler) checkLiterals() {
	type owner struct {
		kind     string
		spelling dialect.Text
	}
	owners := map[string]owner{}
	for _, literals := range c.spec.Literals {
		kind := literals.Kind.Value
		c.checkKind(origin{literals.Kind.Line, "literals"}, kind)
		for _, spelling := range literals.Spellings {
			folded := string(c.fold.Append(nil, []byte(spelling.Value)))
			switch first, taken := owners[folded]; {
			case spelling.Value == "":
				c.Addf(spelling.Line, "a literal of kind %q is empty", kind)
			case !utf8.ValidString(spelling.Value):
				c.Addf(spelling.Line, "the literal %.80q is not valid UTF-8", spelling.Value)
			case max(len(spelling.Value), len(folded)) > format.MaxKeyBytes:
				c.Addf(spelling.Line, "the literal %.20q... is past the limit of %d bytes", spelling.Value, format.MaxKeyBytes)
			case !taken:
				owners[folded] = owner{kind, spelling}
			case first.kind != kind:
				c.Addf(spelling.Line, "one spelling under two kinds: %.80q is %q here, but %.80q is %q%s",
					spelling.Value, kind, first.spelling.Value, first.kind, onLine(first.spelling.Line))
			}
		}
	}
}

func onLine(line int) string {
	if line == 0 {
		return ""
	}
	return fmt.Sprintf(" on line %d", line)
}
