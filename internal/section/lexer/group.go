package lexer

import (
	"slices"
	"unicode/utf8"
)

// Splitter finds the group in a rule's opener. It holds scratch space.
type Splitter struct{ marks []bool }

// Size returns the bytes of scratch space that s holds.
func (s *Splitter) Size() int { return cap(s.marks) }

// Group returns the part of an opener that the rule's group matched. The opener may
// lack some of its prefix; prefix is then the state after that, and else rule.GroupPrefix.
// It reports false if the rule's DFAs do not split the opener, which is a fault of the pack.
func (s *Splitter) Group(l *Lexer, rule *Rule, prefix State, opener []byte) ([]byte, bool) {
	start, found := s.split(l, opener, prefix, rule.AfterPrefixReversed)
	length, _ := s.split(l, opener[start:], rule.Group, rule.AfterGroupReversed)
	return opener[start:][:length], found
}

// split returns the last place where one DFA matches the text before, and a
// reversed DFA the text after.
func (s *Splitter) split(l *Lexer, text []byte, before, afterReversed State) (int, bool) {
	s.marks = slices.Grow(s.marks[:0], len(text)+1)[:len(text)+1]
	clear(s.marks)
	for pos := 0; before != Dead; {
		s.marks[pos] = l.Accepts(before)
		if pos == len(text) {
			break
		}
		r, size := utf8.DecodeRune(text[pos:])
		before, pos = l.Next(before, l.Class(r)), pos+size
	}
	pos := len(text)
	for pos > 0 && (!s.marks[pos] || !l.Accepts(afterReversed)) {
		r, size := utf8.DecodeLastRune(text[:pos])
		afterReversed, pos = l.Next(afterReversed, l.Class(r)), pos-size
	}
	return pos, s.marks[pos] && l.Accepts(afterReversed)
}
