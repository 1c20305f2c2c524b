package exact

import (
	"slices"

	"github.com/triepack/triepack/internal/section/lexer"
	"github.com/triepack/triepack/internal/section/trie"
)

// Verdict is how an alternative fared at a position.
type Verdict int

// The verdicts.
const (
	// Pruned means that the dispatch table rules it out by the first byte.
	Pruned Verdict = iota
	// NoMatch means that it was tried and did not match.
	NoMatch
	// Refused means that it matched, but not_before or the word class forbids
	// the next character.
	Refused
	// Lost means that another match was longer, or as long and of higher rank.
	Lost
	// Won means that it made the token.
	Won
)

// Attempt is one alternative at a position: a rule or a literal.
type Attempt struct {
	// Rule is the rule's index, or -1 for a literal.
	Rule int
	// Key is the literal's id, or -1 for a rule.
	Key     int
	Verdict Verdict
	// Reach is where its match ends, trailing context included.
	Reach int
	// Unclosed is set for a delimited token that lacks its closer.
	Unclosed bool
}

// Explain returns the token at pos, and the fate of each key that starts there
// (shortest first) and then of each rule.
func (l *Lexer) Explain(pos int) (Token, []Attempt) {
	token := l.At(pos)
	var attempts []Attempt
	var walk trie.Walk
	for hit, ok := walk.Next(&l.pack.Index, l.text[pos:]); ok; hit, ok = walk.Next(&l.pack.Index, l.text[pos:]) {
		attempt := Attempt{Rule: -1, Key: hit.Key, Verdict: Lost, Reach: pos + hit.Length}
		if hit.Key == token.Key {
			attempt.Verdict = Won
		} else if l.splitsWord(pos, attempt.Reach) {
			attempt.Verdict = Refused
		}
		attempts = append(attempts, attempt)
	}
	winner := -1
	for index := range l.rules.Rules {
		attempt := l.explainRule(index, pos)
		if attempt.Verdict == Lost && (winner < 0 || attempt.Reach > attempts[winner].Reach) {
			winner = len(attempts)
		}
		attempts = append(attempts, attempt)
	}
	if token.Key < 0 && winner >= 0 {
		attempts[winner].Verdict = Won
	}
	return token, attempts
}

func (l *Lexer) explainRule(index, pos int) Attempt {
	attempt := Attempt{Rule: index, Key: -1, Verdict: Pruned, Reach: pos}
	if !slices.Contains(l.rules.RulesAt(l.text[pos]), uint16(index)) {
		return attempt
	}
	m := l.matchRule(index, pos)
	switch {
	case m.reach <= pos:
		attempt.Verdict = NoMatch
		return attempt
	case l.refuses(index, m):
		attempt.Verdict = Refused
	default:
		attempt.Verdict = Lost
	}
	attempt.Reach, attempt.Unclosed = m.reach, m.kind == lexer.ErrorKind
	return attempt
}
