package lexer

import (
	"slices"

	"github.com/triepack/triepack/builder/internal/source/dialect"
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/internal/section/lexer"
)

const (
	errorKind = "error"
	listKind  = "key" // of a list's key that has no value
)

// Lexer returns the tables for a pack that has its keys: the dialect's literals, and any from lists.
// A key's value is its kind.
func (c *Compiled) Lexer(pack *section.Pack) (lexer.Lexer, dialect.Mistakes) {
	l, keys := c.automata, &pack.Keys
	kinds := kindTable{numbers: map[string]int{}}
	kinds.number(errorKind)
	for _, literals := range c.spec.Literals {
		kinds.number(literals.Kind.Value)
	}
	l.Rules, l.Dispatch = slices.Clone(l.Rules), slices.Clone(l.Dispatch)
	for i, r := range c.rules {
		l.Rules[i].Kind = kinds.number(r.Kind.Value)
	}
	var mistakes dialect.Mistakes
	l.KeyKinds = make([]uint16, keys.Len())
	for id := range l.KeyKinds {
		kind := listKind
		if value, ok := keys.Value(id); ok {
			kind = string(value)
		}
		l.KeyKinds[id] = kinds.number(kind)
	}
	for _, kind := range c.stateKinds() {
		kinds.number(kind)
	}
	if l.Kinds = kinds.names; l.Kinds.Len() > format.MaxKinds {
		mistakes.Addf(0, "past the limit of %d kinds", format.MaxKinds)
		return l, mistakes
	}
	l.Skipped = make([]byte, l.Kinds.Len())
	for _, kind := range c.spec.Skip {
		switch number, known := kinds.numbers[kind.Value]; {
		case !known:
			mistakes.Addf(kind.Line, "skip: no literal or rule has the kind %q", kind.Value)
		case number == lexer.ErrorKind:
			mistakes.Addf(kind.Line, "skip: the reserved kind %q can't be skipped", errorKind)
		default:
			l.Skipped[number] = 1
		}
	}
	state := stateWriter{Compiled: c, pack: pack, lexer: &l, kinds: kinds.numbers, Mistakes: mistakes}
	if state.write(); state.Mistakes != nil {
		return l, state.Sorted()
	}
	setLiteralDispatch(&section.Pack{Dictionary: pack.Dictionary, Lexer: l})
	return l, nil
}

// kindTable numbers kinds in order of first appearance.
type kindTable struct {
	names   keys.Strings
	numbers map[string]int
}

func (t *kindTable) number(name string) uint16 {
	number, known := t.numbers[name]
	if !known {
		number = len(t.numbers)
		t.numbers[name] = number
		t.names.Append([]byte(name))
	}
	return uint16(number)
}
