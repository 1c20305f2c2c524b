package hash

import (
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/internal/section/trie"
)

// MaxChoiceKey is the length of the longest key in a choice, and so how much of
// a text is folded for one.
const MaxChoiceKey = 32

// Longest returns the longest key that starts text.
func (p *Dictionary) Longest(text []byte) (trie.Hit, bool) {
	plan := p.ChoiceFor(text)
	if plan == nil {
		return p.LongestInTrie(text)
	}
	if p.Fold.Case == format.Exact {
		return p.Hash.choose(&p.Keys.Folded, plan, text)
	}
	var buffer [MaxChoiceKey]byte
	if start, ok := p.FoldStart(&buffer, text); ok {
		return p.Hash.choose(&p.Keys.Folded, plan, start)
	}
	return p.LongestInTrie(text)
}

// ChoiceFor returns the plan for a text's first byte, or nil.
func (p *Dictionary) ChoiceFor(text []byte) *Plan {
	if len(text) == 0 {
		return nil
	}
	return p.Hash.PlanAt(p.Hash.Choices, int(p.Fold.Bytes[text[0]]))
}

// FoldStart folds as much of text as a choice can match. It declines where
// folding might change lengths, since a Hit counts bytes of the text.
func (p *Dictionary) FoldStart(buffer *[MaxChoiceKey]byte, text []byte) ([]byte, bool) {
	text = text[:min(len(text), p.Keys.Longest, len(buffer))]
	ascii := lowerASCII(buffer[:], text)
	return buffer[:len(text)], ascii || p.Fold.Case == format.ASCII
}

// Chooses reports whether a key's first byte has no choice, or one that picks
// that key from the key's own text.
func (h *Hash) Chooses(keys *keys.Strings, id int) bool {
	key := keys.At(id)
	plan := h.PlanAt(h.Choices, int(key[0]))
	if plan == nil {
		return true
	}
	hit, ok := h.choose(keys, plan, key)
	return ok && hit.Key == id && len(key) <= MaxChoiceKey
}
