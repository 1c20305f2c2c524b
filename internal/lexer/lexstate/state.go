// Package lexstate holds what a dialect remembers between tokens: the stack of
// modes, the class of the previous token, the open line and its indentation, and
// the queue of here-documents.
//
// The modes are flex's start conditions with their stack, and the indentation is
// that of Python's reference manual. For the text "if a:\n  b", with rules like Python's:
//
//	token    inserted before it   open levels afterwards
//	if a :
//	\n       newline
//	b        indent               2
//	the end  newline, dedent
//
// The exact lexer and the pass over the lanes' tokens both move the state by the
// methods here, so each rule of the language is written once.
package lexstate

import (
	"github.com/triepack/triepack/internal/section/lexer"
)

// State is the state of one text, in a dialect that has state. It has a fixed size,
// but for the words of here-documents.
type State struct {
	// Previous is the class of the previous token.
	Previous uint8
	// InLine is set once the line has a token. Only a dialect with lines sets it.
	InLine bool

	rules *lexer.Stateful
	roles []lexer.Roles

	Stack
	indentation
	heredocs
}

// Reset returns to the start of a text. Reset(nil) lets go of the pack.
func (s *State) Reset(l *lexer.Lexer) {
	s.rules, s.roles = nil, nil
	if l != nil && l.Stateful.Present() {
		s.rules, s.roles = &l.Stateful, l.Derived.Roles
	}
	s.Previous, s.InLine, s.depth = lexer.StartOfText, false, 0
	s.levels, s.width, s.measured = 0, 0, false
	s.queue, s.words = s.queue[:0], s.words[:0]
}

// Token is what the state needs to know of a token.
type Token struct {
	Kind, Key int
	// Rule is the index of the rule that made it, or else lexer.NoRule or its like.
	Rule int
	Text []byte
	// Group is what the first group matched, in the opener of a here-document.
	Group []byte
}

// Advance moves past a token. It appends the kinds of the zero-width tokens that
// come before it, and returns its kind, which is ErrorKind if it passes a limit.
func (s *State) Advance(inserted []uint16, t *Token) ([]uint16, int) {
	kind, key := t.Kind, t.Key
	var action lexer.Action
	if t.Rule >= 0 && kind != lexer.ErrorKind {
		if action = s.rules.Actions[t.Rule]; !s.CanSwitch(action) || action.Body != 0 && !s.canQueue(t.Group) {
			kind, action = lexer.ErrorKind, lexer.Action{}
		}
	}
	if s.rules.HasLines() {
		inserted = s.advanceLine(inserted, s.roles[kind], t)
	}
	s.NotePrevious(kind, key)
	s.Switch(action)
	if len(s.queue) > 0 {
		s.trigger(kind)
	}
	if action.Body != 0 {
		s.enqueue(t.Rule, t.Group)
	}
	return inserted, kind
}

// NotePrevious makes a token the previous one, unless it is trivia.
func (s *State) NotePrevious(kind, key int) {
	if s.roles[kind]&lexer.Trivia == 0 {
		s.Previous = s.rules.PreviousClass(kind, key)
	}
}

// Finish appends the kinds of the zero-width tokens that end the text. It closes
// all that is open, so a second call appends nothing.
func (s *State) Finish(inserted []uint16) []uint16 {
	if s.rules == nil {
		return inserted
	}
	if s.depth > 0 || len(s.queue) > 0 {
		inserted = append(inserted, lexer.ErrorKind)
	}
	s.depth, s.queue, s.words = 0, s.queue[:0], s.words[:0]
	if s.EndLine() {
		inserted = append(inserted, s.rules.LineEnd)
	}
	for ; s.levels > 0; s.levels-- {
		inserted = append(inserted, s.rules.Dedent)
	}
	return inserted
}
