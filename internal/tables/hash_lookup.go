package tables

import (
	"unicode/utf8"

	"github.com/triepack/triepack/format"
)

// foldBuffer is the room on the stack for a folded text. A longer one goes
// through the trie, which folds as it walks.
const foldBuffer = 128

// Lookup returns the id of the key that equals text under the pack's case, or
// Missing and false.
func (p *Pack) Lookup(text []byte) (int, bool) {
	return inlined(func() (int, bool) {
		// This is Short.find(BlockOf(text)), in parts small enough to be inlined.
		var b Block
		switch n := uint(len(text)); {
		case n-halfWord < p.Hash.inlineWide:
			b = Block{headOf(text), tailOf(text)}
		case n-1 < p.Hash.inlineTiny:
			b = tinyBlock(text)
		default:
			return p.lookupAny(text)
		}
		t := &p.Hash.Short
		bucket, offset := t.Place(b)
		return t.at(t.Slot(offset, t.Pilots[bucket]), b)
	})
}

// inlined calls f. The compiler inlines a function literal that is called once
// even when it is large, and counts little for it in the function around it. So
// a body wrapped in this lands in its callers, which spares a look-up the third
// of its time that a call would take.
func inlined(f func() (int, bool)) (int, bool) { return f() }

func (p *Pack) lookupAny(text []byte) (int, bool) {
	if p.Fold.Case == format.Exact {
		return p.LookupFolded(text)
	}
	if uint(len(text)-1) < MaxBlockKey && p.Hash.Short.Present() {
		b := BlockOf(text)
		if (b.Head|b.Tail)&highBits == 0 || p.Fold.Case == format.ASCII {
			return p.Hash.Short.find(Block{lowerWord(b.Head), lowerWord(b.Tail)})
		}
	}
	return p.foldAndFind(text)
}

func (p *Pack) foldAndFind(text []byte) (int, bool) {
	var buffer [foldBuffer]byte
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
func (p *Pack) FoldInto(buffer, text []byte) (folded []byte, fits bool) {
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
func (p *Pack) LookupFolded(text []byte) (int, bool) {
	h, n := &p.Hash, len(text)
	if uint(n-1) >= uint(p.Keys.Longest) {
		return Missing, false
	}
	if n <= MaxBlockKey && h.Short.Present() {
		return h.Short.find(BlockOf(text))
	}
	if plan := h.planAt(h.Groups, n); plan != nil {
		return h.findInGroup(&p.Keys.Folded, plan, text)
	}
	if h.Other.Present() {
		return h.Other.find(&p.Keys.Folded, text)
	}
	return Missing, false
}
