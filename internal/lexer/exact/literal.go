package exact

import (
	"unicode/utf8"

	"github.com/triepack/triepack/internal/section/lexer"
	"github.com/triepack/triepack/internal/section/trie"
)

// literal returns the literal that competes at pos, given the reach of the best
// rule, or the zero Token.
func (l *Lexer) literal(pos, reach int) Token {
	switch l.rules.Dispatch[l.text[pos]].Literals {
	case lexer.TrieLiterals:
		if hit, ok := l.longestLiteral(pos); ok {
			l.Delta = hit.Delta
			return Token{l.rules.KeyKind(hit.Key), hit.Key, lexer.NoRule, pos + hit.Length}
		}
	case lexer.HashLiterals:
		if key, ok := l.keyword(pos, reach); ok {
			l.Delta = 0
			return Token{l.rules.KeyKind(key), key, lexer.NoRule, reach}
		}
	case lexer.NoLiterals:
	}
	return Token{}
}

// longestLiteral returns the longest key at pos that splits no word.
func (l *Lexer) longestLiteral(pos int) (longest trie.Hit, found bool) {
	if l.pack.Fold.Loose != nil {
		l.looked = max(l.looked, pos+l.pack.LooseLiteralReach())
		hit, ok, starved := l.pack.LooseLiteral(l.text[pos:])
		l.Starved = l.Starved || starved
		return hit, ok
	}
	// A character of the text may be longer than the one that it folds to.
	l.looked = max(l.looked, pos+l.pack.Keys.Longest*utf8.UTFMax)
	var walk trie.Walk
	for {
		hit, ok := walk.Next(&l.pack.Index, l.text[pos:])
		if !ok {
			l.Starved = l.Starved || walk.Starved
			return longest, found
		}
		if !l.splitsWord(pos, pos+hit.Length) {
			longest, found = hit, true
		}
	}
}

// keyword returns the key that is just the text from pos to end, if it splits no word.
func (l *Lexer) keyword(pos, end int) (int, bool) {
	if end == pos {
		return -1, false
	}
	key, ok := l.pack.Lookup(l.text[pos:end])
	return key, ok && !l.splitsWord(pos, end)
}

// splitsWord reports whether word characters stand on both sides of end.
func (l *Lexer) splitsWord(pos, end int) bool {
	word := l.rules.Word
	if word == lexer.Dead {
		return false
	}
	last, _ := utf8.DecodeLastRune(l.text[pos:end])
	return l.rules.InClass(word, last) && l.follows(word, end)
}
