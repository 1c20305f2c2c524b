// Package lexer views a pack's token rules, and the automaton that runs them all
// at once. docs/lexing.md says how the two work together.
package lexer

import (
	"slices"
	"unicode/utf8"

	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/section/keys"
)

// Kinds with a fixed number.
const (
	// ErrorKind covers text that nothing matches.
	ErrorKind = 0
	// ListKind is the kind of every key when Lexer.KeyKinds is empty.
	ListKind = 1
)

// State is a state of the lexer's DFAs.
type State = uint16

// Dead is the state from which nothing matches. As a start state it means that
// there is no such DFA.
const Dead State = 0

// RuleFlags are a rule's options.
type RuleFlags uint16

// The options. All but the first are for delimited rules.
const (
	Delimited RuleFlags = 1 << iota
	Doubled
	Nested
	Multiline
)

// Rule is a pattern or a delimited rule.
//
// Within a delimited token the lexer tries, at each character: the escape, the
// closer (twice, if Doubled), the opener (if Nested), and LF (unless Multiline).
type Rule struct {
	Kind  uint16
	Flags RuleFlags
	// Start matches the pattern and its trailing context, or the opener.
	Start State
	// NotBefore tests the character after the whole match, unless that is an
	// unclosed token. It never goes with Nested or Group: the scan that it
	// throws away could not be remembered, and time would not be linear.
	NotBefore State
	// GiveBack is how many characters at the end of a pattern's match count in
	// the competition but are not part of the token.
	GiveBack uint16
	// Suffix, if it matches right after the closer, is part of the token.
	Suffix State

	// When Group is not Dead, the opener is a prefix, a group and a suffix, and
	// the closer repeats the group. The reversed DFAs read backwards from the
	// opener's end, and match the group with the suffix, and the suffix alone.
	// The pattern that opens a here-document has the same parts.
	GroupPrefix         State
	Group               State
	AfterPrefixReversed State
	AfterGroupReversed  State
}

// Has reports whether the rule has an option.
func (r *Rule) Has(flag RuleFlags) bool { return r.Flags&flag != 0 }

// Literals says how the keys are tried at a first byte.
type Literals uint16

// The ways to try keys.
const (
	NoLiterals Literals = iota
	// TrieLiterals walks the trie.
	TrieLiterals
	// HashLiterals looks up the best rule's text. It is right when each spelling
	// of each key with this first byte is wholly matched by a pattern rule that
	// has neither NotBefore nor GiveBack, for then a key can at best tie.
	HashLiterals
)

// Dispatch is what to try at a first byte. Bytes that can be invalid UTF-8, which
// is all from 0x80 up, list the rules that can start with U+FFFD too.
type Dispatch struct {
	First    uint32
	Count    uint16
	Literals Literals
}

// Lexer holds the token rules. format/lexer.fbs describes each field.
type Lexer struct {
	Kinds    keys.Strings
	Skipped  []byte
	KeyKinds []uint16

	ClassCount   uint32
	ASCIIClasses []uint16
	RangeStarts  []uint32
	RangeClasses []uint16

	Transitions []State
	Accepting   []byte
	Word        State

	Rules       []Rule
	Closers     keys.Strings
	CloserTails keys.Strings
	Escapes     keys.Strings

	Dispatch     []Dispatch
	Alternatives []uint16

	RuleSources keys.Strings
	WordSource  string

	Stateful Stateful

	// Derived is not stored: Derive works it out from proven tables.
	Derived Derived
}

// KeyKind returns the kind of a key's token.
func (l *Lexer) KeyKind(id int) int {
	if len(l.KeyKinds) == 0 {
		return ListKind
	}
	return int(l.KeyKinds[id])
}

// Class returns a character's class.
func (l *Lexer) Class(r rune) int {
	if r < utf8.RuneSelf {
		return int(l.ASCIIClasses[r])
	}
	i, exact := slices.BinarySearch(l.RangeStarts, uint32(r))
	if !exact {
		i--
	}
	return int(l.RangeClasses[i])
}

// Next returns the state after a character of the given class.
func (l *Lexer) Next(state State, class int) State {
	return l.Transitions[int(state)*int(l.ClassCount)+class]
}

// GoesOn reports whether any character leads on from a state.
func (l *Lexer) GoesOn(state State) bool {
	return slices.ContainsFunc(l.row(state), func(next State) bool { return next != Dead })
}

func (l *Lexer) row(state State) []State {
	return l.Transitions[int(state)*int(l.ClassCount):][:l.ClassCount]
}

// Accepts reports whether a match can end in a state.
func (l *Lexer) Accepts(state State) bool { return l.Accepting[state] != 0 }

// InClass reports whether r is in the class that a one-step DFA stands for.
func (l *Lexer) InClass(class State, r rune) bool { return l.Next(class, l.Class(r)) != Dead }

// RulesAt returns the rules that can start with a byte.
func (l *Lexer) RulesAt(b byte) []uint16 {
	entry := l.Dispatch[b]
	return l.Alternatives[entry.First:][:entry.Count]
}

// Read views the token rules.
func Read(t flat.Table) Lexer {
	return Lexer{
		Kinds:        keys.ReadStrings(t.Required(0, "kinds")),
		Skipped:      flat.Vector[byte](t, 1, "skipped"),
		KeyKinds:     flat.Vector[uint16](t, 2, "key_kinds"),
		ClassCount:   flat.Scalar[uint32](t, 3, "class_count"),
		ASCIIClasses: flat.Vector[uint16](t, 4, "ascii_classes"),
		RangeStarts:  flat.Vector[uint32](t, 5, "range_starts"),
		RangeClasses: flat.Vector[uint16](t, 6, "range_classes"),
		Transitions:  flat.Vector[State](t, 7, "transitions"),
		Accepting:    flat.Vector[byte](t, 8, "accepting"),
		Word:         flat.Scalar[State](t, 9, "word"),
		Rules:        flat.Vector[Rule](t, 10, "rules"),
		Closers:      keys.ReadStrings(t.Table(11, "closers")),
		CloserTails:  keys.ReadStrings(t.Table(12, "closer_tails")),
		Escapes:      keys.ReadStrings(t.Table(13, "escapes")),
		Dispatch:     flat.Vector[Dispatch](t, 14, "dispatch"),
		Alternatives: flat.Vector[uint16](t, 15, "alternatives"),
		RuleSources:  keys.ReadStrings(t.Table(16, "rule_sources")),
		WordSource:   string(t.String(17, "word_source")),
		Stateful:     readStateful(t.Table(18, "stateful")),
	}
}
