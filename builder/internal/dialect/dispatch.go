package dialect

import (
	"slices"
	"unicode/utf8"

	"github.com/triepack/triepack/builder/internal/dfa"
	"github.com/triepack/triepack/internal/tables"
)

// setDispatch lists for each first byte the rules and keys that can start with it.
func (c *Compiled) setDispatch(l *tables.Lexer, foldedKeys *tables.Strings) {
	firsts := make([][256]bool, len(c.rules))
	for i, r := range c.rules {
		firsts[i] = c.first(r.start.dfa)
	}
	l.Dispatch = make([]tables.Dispatch, 256)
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
		l.Dispatch[b] = tables.Dispatch{First: uint32(len(l.Alternatives) - len(rules)), Count: uint16(len(rules))}
	}
	for id := range foldedKeys.Len() {
		c.dispatchKey(l, foldedKeys.At(id))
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

// dispatchKey makes sure that a key is tried at the first byte of each of its spellings.
func (c *Compiled) dispatchKey(l *tables.Lexer, key []byte) {
	head, _ := utf8.DecodeRune(key)
	for _, spelling := range c.spellings(head) {
		b := leadByte(spelling)
		entry := &l.Dispatch[b]
		if entry.Literals == tables.TrieLiterals {
			continue
		}
		entry.Literals = tables.TrieLiterals
		if slices.ContainsFunc(l.RulesAt(b), func(i uint16) bool { return c.covers(l, &l.Rules[i], key) }) {
			entry.Literals = tables.HashLiterals
		}
	}
}

// covers reports whether a rule always matches the whole of each spelling of a key.
func (c *Compiled) covers(l *tables.Lexer, r *tables.Rule, key []byte) bool {
	if r.Has(tables.Delimited) || r.NotBefore != tables.Dead || r.GiveBack > 0 {
		return false
	}
	states, next := []tables.State{r.Start}, []tables.State(nil)
	for _, char := range string(key) {
		for _, spelling := range c.spellings(char) {
			for _, state := range states {
				next = append(next, l.Next(state, l.Class(spelling)))
			}
		}
		slices.Sort(next)
		if states, next = slices.Compact(next), states[:0]; states[0] == tables.Dead {
			return false
		}
	}
	return !slices.ContainsFunc(states, func(s tables.State) bool { return !l.Accepts(s) })
}
