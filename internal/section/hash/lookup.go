package hash

import (
	"unicode/utf8"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section/keys"
)

// FoldBuffer is the room on the stack for a folded text. A longer one goes
// through the trie, which folds as it walks.
const FoldBuffer = 128

// lookupFolding folds a text that an inline table holds while it is in registers.
func (p *Dictionary) lookupFolding(text []byte) (int, bool) {
	if p.Fold.Loose != nil {
		return p.lookupLoosely(text)
	}
	var beyond uint64 // the bits of bytes that need more than lowerWord
	if p.Fold.Case == format.Unicode {
		beyond = highBits
	}
	switch h, n := &p.Hash, uint(len(text)); {
	case n-1 < MaxShortKey && h.Short.Present():
		var b InlineKey
		if n < halfWord {
			b = tinyKey(text)
		} else {
			b = InlineKey{headOf(text), tailOf(text)}
		}
		if (b.Head|b.Tail)&beyond == 0 {
			return h.Short.findShort(b.lower())
		}
	case IsMedium(text) && h.Medium.Present():
		if front, back := frontOf(text), backOf(text); (front.Head|front.Tail|back.Head|back.Tail)&beyond == 0 {
			return h.Medium.findMedium(front.lower(), back.lower())
		}
	}
	return p.foldAndFind(text)
}

func (p *Dictionary) lookupLoosely(text []byte) (int, bool) {
	var buffer [FoldBuffer]byte
	if folded, ok := p.Fold.Loose.FoldASCII(buffer[:], text); ok {
		return p.LookupFolded(folded)
	}
	scratch := keys.BorrowScratch()
	scratch.Folded = p.Fold.Loose.Append(scratch.Folded, text, p.Keys.Longest)
	id, ok := p.LookupFolded(scratch.Folded)
	scratch.Release()
	return id, ok
}

// IsMedium reports whether a text has the length of a medium key.
func IsMedium(text []byte) bool { return MaxShortKey < len(text) && len(text) <= MaxMediumKey }

func (p *Dictionary) foldAndFind(text []byte) (int, bool) {
	var buffer [FoldBuffer]byte
	if folded, fits := p.FoldInto(buffer[:], text); fits {
		return p.LookupFolded(folded)
	}
	if hit, ok := p.LongestInTrie(text); ok && hit.Length == len(text) {
		return hit.Key, true
	}
	return Missing, false
}

// FoldInto folds text into the start of buffer, unless it may not fit. The
// pack's case is not format.Exact.
func (p *Dictionary) FoldInto(buffer, text []byte) (folded []byte, fits bool) {
	if len(text) > len(buffer) {
		return nil, false
	}
	if ascii := lowerASCII(buffer, text); ascii || p.Fold.Case == format.ASCII {
		return buffer[:len(text)], true
	}
	// At worst a character of two bytes folds to the widest.
	if len(text)*(utf8.UTFMax/2) > len(buffer) {
		return nil, false
	}
	return p.Fold.Append(buffer[:0], text), true
}

// LookupFolded is Lookup for a text that is folded already. It never uses the trie.
func (p *Dictionary) LookupFolded(text []byte) (int, bool) {
	h, n := &p.Hash, len(text)
	switch {
	case IsMedium(text) && h.Medium.Present():
		return h.Medium.findMedium(frontOf(text), backOf(text))
	case uint(n-1) >= uint(p.Keys.Longest):
		return Missing, false
	case n <= MaxShortKey && h.Short.Present():
		_, b := InlineKeysOf(text)
		return h.Short.findShort(b)
	}
	switch plan := h.PlanAt(h.Groups, n); {
	case plan != nil:
		return h.findInGroup(&p.Keys.Folded, plan, text)
	case h.Other.Present():
		return h.Other.find(&p.Keys.Folded, text)
	}
	return Missing, false
}
