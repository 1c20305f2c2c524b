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
	// OtherMode means that the current mode lacks it.
	OtherMode Verdict = iota
	// Filtered means that after or not_after rules it out by the previous token.
	Filtered
	// Pruned means that the dispatch table rules it out by the first byte.
	Pruned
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

// Explain is At, with the fate of each key that starts at pos (shortest first) and
// then of each rule. Nothing competes with the body of a here-document.
func (l *Lexer) Explain(pos int) (Token, []Attempt) {
	token := l.At(pos)
	if token.Rule == lexer.BodyRule {
		return token, nil
	}
	s := &l.rules.Stateful
	var attempts []Attempt
	var walk trie.Walk
	for hit, ok := walk.Next(&l.pack.Index, l.text[pos:]); ok; hit, ok = walk.Next(&l.pack.Index, l.text[pos:]) {
		attempt := Attempt{Rule: -1, Key: hit.Key, Verdict: Lost, Reach: pos + hit.Length}
		switch {
		case hit.Key == token.Key:
			attempt.Verdict = Won
		case s.Present() && s.LiteralRank(l.State.Mode()) == 0:
			attempt.Verdict = OtherMode
		case l.splitsWord(pos, attempt.Reach):
			attempt.Verdict = Refused
		}
		attempts = append(attempts, attempt)
	}
	for index := range l.rules.Rules {
		attempt := l.explainRule(index, pos)
		if index == token.Rule {
			attempt.Verdict = Won
		}
		attempts = append(attempts, attempt)
	}
	return token, attempts
}

func (l *Lexer) explainRule(index, pos int) Attempt {
	attempt := Attempt{Rule: index, Key: -1, Verdict: Pruned, Reach: pos}
	s := &l.rules.Stateful
	switch {
	case s.Present() && s.RanksIn(l.State.Mode())[index] == 0:
		attempt.Verdict = OtherMode
		return attempt
	case s.Present() && s.AdmittedAfter(int(l.State.Previous))[index] == 0:
		attempt.Verdict = Filtered
		return attempt
	case !slices.Contains(l.rules.RulesAt(l.text[pos]), uint16(index)):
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
