package lexer

import (
	"slices"
	"unicode/utf8"

	"github.com/triepack/triepack/internal/section/keys"
)

// FirstBytes marks the bytes that can start a spelling of a key.
func FirstBytes(v *keys.Vocabulary) [256]bool {
	if v.Fold.Loose != nil {
		// With the marks that may follow it, nearly any character can fold to the start of a key.
		return [256]bool(slices.Repeat([]bool{true}, 256))
	}
	return firstBytesOf(v, spellingsOf(v), func([]byte) bool { return true })
}

// FirstBytesBeyondRules marks the bytes at which HashLiterals would be wrong:
// those that start a key which no rule is sure to match whole.
func (l *Lexer) FirstBytesBeyondRules(v *keys.Vocabulary) [256]bool {
	spellings := spellingsOf(v)
	var rules []Rule
	for i, rule := range l.Rules {
		if l.alwaysBesideLiterals(i) {
			rules = append(rules, rule)
		}
	}
	return firstBytesOf(v, spellings, func(key []byte) bool {
		return !slices.ContainsFunc(rules, func(rule Rule) bool { return l.covers(rule, key, spellings) })
	})
}

// spellings holds, for a folded character, the others that fold to it.
type spellings map[rune][]rune

func spellingsOf(v *keys.Vocabulary) spellings {
	others := spellings{}
	for from, to := range v.Fold.Changes {
		others[to] = append(others[to], from)
	}
	return others
}

func firstBytesOf(v *keys.Vocabulary, others spellings, counts func(key []byte) bool) (first [256]bool) {
	var ascii [utf8.RuneSelf]bool
	wide := map[rune]bool{}
	for id := range v.Keys.Len() {
		key := v.Keys.Folded.At(id)
		head, _ := utf8.DecodeRune(key)
		if head < utf8.RuneSelf && ascii[head] || head >= utf8.RuneSelf && wide[head] || !counts(key) {
			continue
		}
		if head < utf8.RuneSelf {
			ascii[head] = true
		} else {
			wide[head] = true
		}
		first[key[0]] = true
		for _, other := range others[head] {
			first[string(other)[0]] = true
		}
	}
	return first
}

// covers reports whether a rule matches the whole of each spelling of a key,
// whatever follows it.
func (l *Lexer) covers(rule Rule, key []byte, others spellings) bool {
	if rule.Has(Delimited) || rule.NotBefore != Dead || rule.GiveBack > 0 {
		return false
	}
	states, next := append(make([]State, 0, 8), rule.Start), make([]State, 0, 8)
	for _, r := range string(key) {
		for _, state := range states {
			next = append(next, l.Next(state, l.Class(r)))
			for _, other := range others[r] {
				next = append(next, l.Next(state, l.Class(other)))
			}
		}
		slices.Sort(next)
		if states, next = slices.Compact(next), states[:0]; states[0] == Dead {
			return false
		}
	}
	return !slices.ContainsFunc(states, func(s State) bool { return !l.Accepts(s) })
}
