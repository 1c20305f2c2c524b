package pattern

import (
	"errors"
	"fmt"
	"regexp/syntax"
	"slices"
	"strconv"
	"strings"
)

// Limits on the patterns of one dialect.
const (
	// MaxExpansion bounds the nodes of one pattern, with its fragments and counted repeats written out.
	MaxExpansion = 100_000
	// MaxDepth bounds the length of a chain of fragments that use each other.
	MaxDepth = 100
	// MaxRanges bounds the character ranges in all patterns together; \p{L} alone has hundreds.
	MaxRanges = 2_000_000
	// MaxClassWork bounds the steps to read the character classes of all patterns together.
	MaxClassWork = 50_000_000
)

// FragmentError is a mistake inside a fragment, rather than in the pattern that uses it.
type FragmentError struct {
	Name string
	Err  error
}

func (e *FragmentError) Error() string { return fmt.Sprintf("fragment %q: %v", e.Name, e.Err) }

// Parser parses the patterns of one dialect.
type Parser struct {
	sources map[string]string
	parsed  map[string]outcome
	active  []string // the fragments being parsed, outermost first
	ranges  int
	work    int64
}

type outcome struct {
	node *Node
	err  error
}

// NewParser returns a Parser that knows the fragments, by name.
func NewParser(fragments map[string]string) *Parser {
	return &Parser{sources: fragments, parsed: map[string]outcome{}}
}

// Parse parses a pattern.
func (p *Parser) Parse(source string) (*Node, error) {
	t, err := p.read(source)
	if err != nil {
		return nil, err
	}
	return bounded(t.convert(t.root))
}

// Fragment parses the named fragment, once. Each of its users gets the same *FragmentError.
func (p *Parser) Fragment(name string) (*Node, error) {
	if done, ok := p.parsed[name]; ok {
		return done.node, done.err
	}
	source, ok := p.sources[name]
	if !ok {
		return nil, fmt.Errorf(`unknown fragment {%s} (write \{ for a plain brace)`, name)
	}
	if i := slices.Index(p.active, name); i >= 0 {
		return nil, fmt.Errorf("cycle of fragments: %s -> %s", strings.Join(p.active[i:], " -> "), name)
	}
	if len(p.active) == MaxDepth {
		return nil, fmt.Errorf("fragment expansion is past the limit of %d levels", MaxDepth)
	}
	p.active = append(p.active, name)
	node, err := p.Parse(source)
	p.active = p.active[:len(p.active)-1]
	if _, placed := errors.AsType[*FragmentError](err); err != nil && !placed {
		err = &FragmentError{Name: name, Err: err}
	}
	p.parsed[name] = outcome{node, err}
	return node, err
}

func bounded(n *Node, err error) (*Node, error) {
	if err == nil && n.size > MaxExpansion {
		return nil, fmt.Errorf("the expansion of fragments and repeats is past the limit of %d nodes", MaxExpansion)
	}
	return n, err
}

// tree is one pattern as regexp/syntax read it. Each reference stands in it as an empty named group,
// so a fragment takes no flags from its user and can't close its user's brackets.
type tree struct {
	parser     *Parser
	root       *syntax.Regexp
	references map[string]string // group name -> fragment name
}

func (p *Parser) read(source string) (*tree, error) {
	if p.ranges > MaxRanges {
		return nil, errTooManyRanges
	}
	if p.work += classWork(source); p.work > MaxClassWork {
		return nil, errTooMuchWork
	}
	t := &tree{parser: p, references: map[string]string{}}
	marker := unusedName(source)
	var restore []string
	marked := replaceReferences(source, func(name string) string {
		group := marker + strconv.Itoa(len(t.references))
		t.references[group] = name
		restore = append(restore, "(?P<"+group+">)", "{"+name+"}")
		return restore[len(restore)-2]
	})
	marked = replaceProperties(marked, func(escape, ranges string) { restore = append(restore, ranges, escape) })
	var err error
	t.root, err = syntax.Parse(marked, syntax.Perl)
	if bad, ok := errors.AsType[*syntax.Error](err); ok {
		if better := advice(bad, source); better != "" {
			return nil, errors.New(better)
		}
		return nil, fmt.Errorf("%s: `%.80s`", bad.Code, strings.NewReplacer(restore...).Replace(bad.Expr))
	}
	return t, err
}

// unusedName returns a prefix for group names that none of source's own groups has.
func unusedName(source string) string {
	taken := map[string]bool{}
	for part := range strings.SplitSeq(source, "<") {
		name, _, _ := strings.Cut(part, "_")
		taken[name] = true
	}
	for i := 0; ; i++ {
		if name := strconv.Itoa(i); !taken[name] {
			return name + "_"
		}
	}
}

var (
	errTooManyRanges = fmt.Errorf("the patterns are past the limit of %d character ranges", MaxRanges)
	errTooMuchWork   = fmt.Errorf(`the patterns' classes are past the limit of %d steps to read; put each \p class, and each wide range under (?i), in a fragment`, MaxClassWork)
	errAnchor        = errors.New(`anchors and boundaries (^ $ \A \z \b \B) can't be used; escape a plain ^ or $, or see not_before`)
	errLazy          = errors.New("lazy repeats can't be used, since the longest match always wins; see delimited rules")
)

func (t *tree) convert(re *syntax.Regexp) (*Node, error) {
	switch re.Op {
	case syntax.OpNoMatch, syntax.OpCharClass, syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		return t.char(setOf(re))
	case syntax.OpLiteral:
		return literal(re), nil
	case syntax.OpEmptyMatch, syntax.OpConcat:
		return t.join(Concat, re.Sub)
	case syntax.OpAlternate:
		return t.join(Choice, re.Sub)
	case syntax.OpStar, syntax.OpPlus, syntax.OpQuest, syntax.OpRepeat:
		return t.repeat(re)
	case syntax.OpCapture:
		if name, ok := t.references[re.Name]; ok {
			return t.parser.Fragment(name)
		}
		return t.convert(re.Sub[0])
	default:
		return nil, errAnchor
	}
}

func (t *tree) char(set Set) (*Node, error) {
	if t.parser.ranges += len(set); t.parser.ranges > MaxRanges {
		return nil, errTooManyRanges
	}
	return Char(set), nil
}

func (t *tree) join(with func(...*Node) *Node, parts []*syntax.Regexp) (*Node, error) {
	subs := make([]*Node, len(parts))
	for i, part := range parts {
		var err error
		if subs[i], err = t.convert(part); err != nil {
			return nil, err
		}
	}
	return with(subs...), nil
}

func (t *tree) repeat(re *syntax.Regexp) (*Node, error) {
	if re.Flags&syntax.NonGreedy != 0 {
		return nil, errLazy
	}
	sub, err := t.convert(re.Sub[0])
	if err != nil {
		return nil, err
	}
	switch re.Op {
	case syntax.OpStar:
		return Repeat(sub, 0, Unbounded), nil
	case syntax.OpPlus:
		return Repeat(sub, 1, Unbounded), nil
	case syntax.OpQuest:
		return Repeat(sub, 0, 1), nil
	default:
		return Repeat(sub, re.Min, re.Max), nil
	}
}

func setOf(re *syntax.Regexp) Set {
	switch re.Op {
	case syntax.OpAnyChar:
		return Except()
	case syntax.OpAnyCharNotNL:
		return Except('\n')
	default:
		var ranges []Range
		for pair := range slices.Chunk(re.Rune, 2) {
			ranges = append(ranges, Range{pair[0], pair[1]})
		}
		return NewSet(ranges...)
	}
}

func literal(re *syntax.Regexp) *Node {
	chars := make([]*Node, len(re.Rune))
	for i, c := range re.Rune {
		if re.Flags&syntax.FoldCase != 0 {
			chars[i] = Char(orbit(c))
		} else {
			chars[i] = Char(NewSet(Range{c, c}))
		}
	}
	if len(chars) == 1 {
		return chars[0]
	}
	return Concat(chars...)
}
