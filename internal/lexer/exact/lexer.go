// Package exact finds the token at a position by the dialect's rules, exactly.
// It is the plain twin of the lanes, and takes each token that they cannot.
//
// The method is maximal munch with one DFA for each rule. The dispatch table
// names the rules worth trying at a byte; keywords come from the perfect hash,
// and other literals from the trie. At "if1 <=" in a dialect like Go's:
//
//	'i'  tries one rule, identifier, which takes "if1"; the hash has no such key
//	' '  tries one rule, space
//	'<'  tries no rule; the trie finds "<" and then "<=", which is longer
//
// Rewinding stays linear by remembering failures, after Reps, "Maximal-munch"
// tokenization in linear time (1998): see memo.go.
package exact

import (
	"unicode/utf8"

	"github.com/triepack/triepack/internal/lexer/lexstate"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/lexer"
	"github.com/triepack/triepack/internal/section/trie"
)

// Token is what stands at a position. It has four fields, so that Go keeps it in registers.
type Token struct {
	Kind int
	// Key is a literal's id, or -1.
	Key int
	// Rule is a rule's index, or else lexer.NoRule, lexer.RestRule or lexer.BodyRule.
	Rule int
	End  int
}

// Lexer lexes one text. Its zero value is ready for Reset.
type Lexer struct {
	// Starved is set once a token was found by looking at the end of the text,
	// so that a longer text might have given another.
	Starved bool
	// Delta moves the position past the token that At has found, if that is a literal.
	// It is 0 unless the literal came from the trie, and no key's delta is 0.
	Delta trie.Delta
	// State is what the tokens before the next one have left behind.
	State lexstate.State

	pack     *section.Pack
	rules    *lexer.Lexer
	text     []byte
	memo     memo
	closer   closer
	splitter lexer.Splitter
	waiting  waiting
	// looked is the furthest position at which an attempt has stopped.
	looked   int
	inserted []uint16
}

// Reset starts on a text. Reset(nil, nil) lets go of the pack and the text.
func (l *Lexer) Reset(pack *section.Pack, text []byte) {
	l.pack, l.rules = pack, nil
	if pack != nil {
		l.rules = &pack.Lexer
	}
	l.State.Reset(l.rules)
	l.Continue(text)
}

// Continue goes on with the next part of a text, in the same state.
func (l *Lexer) Continue(text []byte) {
	l.text, l.Starved, l.looked = text, false, 0
	l.waiting = waiting{} // In a tuple it would go through the stack, which a short text feels.
	l.memo.reset(len(text))
	l.closer.forget()
	if l.splitter.Size() > keptScratch {
		l.splitter = lexer.Splitter{}
	}
}

// keptScratch is the most that a buffer keeps from one text for the next.
const keptScratch = 4096

// Looked returns the end of the text on which the tokens so far may depend. It
// lies past the text's end if they may depend on where that is. The tokens end at pos.
func (l *Lexer) Looked(pos int) int { return max(l.looked, pos-1) + utf8.UTFMax }

// At returns the token that starts at pos, which lies before the text's end. It
// leaves the state alone: Take moves that. Lexing a whole text takes linear time
// if pos never goes back.
func (l *Lexer) At(pos int) Token {
	if l.rules.Stateful.Present() {
		return l.inState(pos)
	}
	first := l.text[pos]
	best, winner := match{reach: pos}, lexer.NoRule
	for _, rule := range l.rules.RulesAt(first) {
		if m := l.tryRule(int(rule), pos); m.reach > best.reach {
			best, winner = m, int(rule)
		}
	}
	if l.rules.Dispatch[first].Literals != lexer.NoLiterals {
		if literal := l.literal(pos, best.reach); literal.End > pos && literal.End >= best.reach {
			return literal
		}
	}
	if winner == lexer.NoRule {
		return l.unmatched(pos)
	}
	return Token{best.kind, -1, winner, best.end}
}

// unmatched returns the error that covers the character at pos.
func (l *Lexer) unmatched(pos int) Token {
	_, size := utf8.DecodeRune(l.text[pos:])
	return Token{lexer.ErrorKind, -1, lexer.NoRule, pos + size}
}

// match is what a rule matches at a position. It competes by reach, which lies
// past its end by any trailing context. The zero value is no match.
type match struct {
	kind, end, reach int
}

func (l *Lexer) tryRule(index, pos int) match {
	m := l.matchRule(index, pos)
	if m.reach > pos && l.refuses(index, m) {
		l.memo.wasted(pos, m.reach)
		return match{}
	}
	return m
}

// matchRule returns a rule's longest match, before the test of not_before.
func (l *Lexer) matchRule(index, pos int) match {
	rule := &l.rules.Rules[index]
	reach := l.longest(rule.Start, pos)
	if reach == pos {
		return match{}
	}
	if rule.Has(lexer.Delimited) {
		return l.delimited(index, pos, reach)
	}
	end := reach
	for range rule.GiveBack {
		_, size := utf8.DecodeLastRune(l.text[pos:end])
		if end -= size; end == pos {
			return match{}
		}
	}
	return match{int(rule.Kind), end, reach}
}

// refuses reports whether not_before rules a match out. It never does so for an
// unclosed token.
func (l *Lexer) refuses(index int, m match) bool {
	class := l.rules.Rules[index].NotBefore
	return class != lexer.Dead && m.kind != lexer.ErrorKind && l.follows(class, m.reach)
}

// follows reports whether the character at pos is in a class.
func (l *Lexer) follows(class lexer.State, pos int) bool {
	l.looked = max(l.looked, pos)
	if pos == len(l.text) {
		l.Starved = true
		return false
	}
	r, _ := utf8.DecodeRune(l.text[pos:])
	return l.rules.InClass(class, r)
}
