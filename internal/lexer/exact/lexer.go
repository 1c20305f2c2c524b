// Package exact finds the token at a position by the dialect's rules, exactly.
// The dispatch table names the rules worth trying there; keywords come from the
// perfect hash, and other literals from the trie.
package exact

import (
	"unicode/utf8"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/lexer"
	"github.com/triepack/triepack/internal/section/trie"
)

// Token is what stands at a position.
type Token struct {
	Kind int
	// Key is a literal's id, or -1.
	Key int
	End int
	// Delta moves the position past a literal from the trie. It is 0 for any
	// other token, and no key's delta is 0.
	Delta trie.Delta
}

// Lexer lexes one text. Its zero value is ready for Reset.
type Lexer struct {
	// Starved is set once a token was found by looking at the end of the text,
	// so that a longer text might have given another.
	Starved bool

	pack   *section.Pack
	rules  *lexer.Lexer
	text   []byte
	memo   memo
	closer closer
	marks  []bool
}

// Reset starts on a text. Reset(nil, nil) lets go of the pack and the text.
func (l *Lexer) Reset(pack *section.Pack, text []byte) {
	l.pack, l.rules, l.text, l.Starved = pack, nil, text, false
	if pack != nil {
		l.rules = &pack.Lexer
	}
	l.memo.reset(len(text))
	l.closer.forget()
	if cap(l.marks) > keptScratch {
		l.marks = nil
	}
}

// keptScratch is the most that a buffer keeps from one text for the next.
const keptScratch = 4096

// At returns the token that starts at pos, which lies before the text's end.
// Lexing a whole text takes linear time if pos never goes back.
func (l *Lexer) At(pos int) Token {
	first := l.text[pos]
	best := match{reach: pos}
	for _, rule := range l.rules.RulesAt(first) {
		if m := l.tryRule(int(rule), pos); m.reach > best.reach {
			best = m
		}
	}
	switch l.rules.Dispatch[first].Literals {
	case lexer.TrieLiterals:
		if hit, ok := l.longestLiteral(pos); ok && pos+hit.Length >= best.reach {
			return Token{l.rules.KeyKind(hit.Key), hit.Key, pos + hit.Length, hit.Delta}
		}
	case lexer.HashLiterals:
		if key, ok := l.keyword(pos, best.reach); ok {
			return Token{Kind: l.rules.KeyKind(key), Key: key, End: best.reach}
		}
	case lexer.NoLiterals:
	}
	if best.reach == pos {
		_, size := utf8.DecodeRune(l.text[pos:])
		return Token{Kind: lexer.ErrorKind, Key: -1, End: pos + size}
	}
	return Token{Kind: best.kind, Key: -1, End: best.end}
}

// match is a rule's bid for a position. It competes by reach, which lies past
// its end by any trailing context. The zero value is no match.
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
	if pos == len(l.text) {
		l.Starved = true
		return false
	}
	r, _ := utf8.DecodeRune(l.text[pos:])
	return l.rules.InClass(class, r)
}
