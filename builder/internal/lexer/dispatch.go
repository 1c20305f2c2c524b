package lexer

import (
	"slices"
	"unicode/utf8"

	"github.com/triepack/triepack/builder/internal/lexer/dfa"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/lexer"
)

// setRuleDispatch lists for each first byte the rules that can start with it.
func (c *Compiled) setRuleDispatch(l *lexer.Lexer) {
	firsts := make([][256]bool, len(c.rules))
	for i, r := range c.rules {
		firsts[i] = c.first(r.start.dfa)
	}
	l.Dispatch = make([]lexer.Dispatch, 256)
	var previous []uint16
	for b := range l.Dispatch {
		var rules []uint16
		for i := range firsts {
			if firsts[i][b] {
				rules = append(rules, uint16(i))
			}
		}
		if !slices.Equal(rules, previous) {
			l.Alternatives, previous = append(l.Alternatives, rules...), rules
		}
		l.Dispatch[b] = lexer.Dispatch{First: uint32(len(l.Alternatives) - len(rules)), Count: uint16(len(rules))}
	}
}

// first returns the bytes that can start a match. It reads them off the automaton, where fragments
// and nullable heads are already resolved, so the set is as deep as a FIRST set can be.
func (c *Compiled) first(d *dfa.DFA) (bytes [256]bool) {
	for class, members := range c.members {
		if d.Step(d.Start, class) == dfa.Dead {
			continue
		}
		for _, r := range members {
			for b := leadByte(r.Lo); b <= leadByte(r.Hi); b++ {
				bytes[b] = true
			}
		}
	}
	if d.Step(d.Start, c.alphabet.ClassOf(utf8.RuneError)) != dfa.Dead {
		for b := utf8.RuneSelf; b < len(bytes); b++ {
			bytes[b] = true
		}
	}
	return bytes
}

func leadByte(c rune) byte {
	var buf [utf8.UTFMax]byte
	utf8.EncodeRune(buf[:], c)
	return buf[0]
}

// setLiteralDispatch says for each first byte how to try the keys, given a pack with all else in its Lexer.
func setLiteralDispatch(pack *section.Pack) {
	needsTrie := pack.Lexer.FirstBytesBeyondRules(&pack.Vocabulary)
	for b, startsKey := range lexer.FirstBytes(&pack.Vocabulary) {
		switch {
		case needsTrie[b]:
			pack.Lexer.Dispatch[b].Literals = lexer.TrieLiterals
		case startsKey:
			pack.Lexer.Dispatch[b].Literals = lexer.HashLiterals
		}
	}
}
