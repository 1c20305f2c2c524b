package section

import (
	"unicode/utf8"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/internal/section/trie"
)

// Longest returns the last of Prefixes.
func (p *Pack) Longest(text []byte) (trie.Hit, bool) {
	if p.Layered() {
		return p.longestInLayers(text)
	}
	return p.Dictionary.Longest(text)
}

func (p *Pack) longestInLayers(text []byte) (longest trie.Hit, found bool) {
	p.Prefixes(text, func(hit trie.Hit) bool {
		longest, found = hit, true
		return true
	})
	return longest, found
}

// Prefixes yields each key that starts text, shortest first, unless an allowed
// phrase that starts there too is as long. A hit's Delta is that of the folded key,
// which in a loose pack need not be the text's.
func (p *Pack) Prefixes(text []byte, yield func(trie.Hit) bool) {
	shielded := 0
	if p.Allowed != nil {
		walkPrefixes(&p.Allowed.Index, p.Fold.Loose, text, func(phrase trie.Hit) bool {
			shielded = phrase.Length
			return true
		})
	}
	walkPrefixes(&p.Index, p.Fold.Loose, text, func(hit trie.Hit) bool { return hit.Length <= shielded || yield(hit) })
}

// LooseLiteral returns the longest key of a loose pack that can be a token at the start
// of text, and whether more text could change that. The hit has no Delta, since the text
// need not have the lines and columns of the key.
func (p *Pack) LooseLiteral(text []byte) (longest trie.Hit, found, starved bool) {
	text = text[:min(len(text), p.LooseLiteralReach())]
	// A character whose end is yet to come must not pass for invalid bytes.
	whole := text
	for i := max(len(text)-utf8.UTFMax+1, 0); i < len(whole); i++ {
		if !utf8.FullRune(text[i:]) {
			whole = text[:i]
		}
	}
	// What is passed over belongs to no match that follows it.
	if r, size := utf8.DecodeRune(whole); (r != utf8.RuneError || size > 1) && p.Fold.Loose.Character(r).IsDropped() {
		return longest, false, false
	}
	starved = walkPrefixes(&p.Index, p.Fold.Loose, whole, func(hit trie.Hit) bool {
		longest, found = trie.Hit{Key: hit.Key, Length: hit.Length}, true
		return true
	})
	return longest, found, starved && len(text) < p.LooseLiteralReach()
}

// LooseLiteralReach returns how much of a text LooseLiteral reads. The lexer asks at every
// character, so the bound keeps a long run of spaces from costing its square.
func (p *Pack) LooseLiteralReach() int { return utf8.UTFMax*p.Keys.Longest + 256 }

// walkPrefixes reports whether the text ended where more of it might have mattered.
func walkPrefixes(index *trie.Index, loose *keys.Loose, text []byte, yield func(trie.Hit) bool) (starved bool) {
	if loose == nil {
		return walkTrie(index, text, yield)
	}
	scratch := keys.BorrowScratch()
	defer scratch.Release()
	// A cluster that starts within the limit of a match is complete within twice that.
	clusters := loose.Clusters(text[:min(len(text), 2*(format.MaxMatchBytes+utf8.UTFMax))])
	// Most walks end within a few bytes, so fold a little, and more only if it is needed.
	for size := 1; ; size *= 4 {
		walked := len(scratch.Folded)
		more := foldUpTo(size, &clusters, scratch)
		wantsMore := walkTrie(index, scratch.Folded, func(hit trie.Hit) bool {
			end := int(scratch.Ends[hit.Length-1])
			if hit.Length <= walked || end == 0 || end > format.MaxMatchBytes {
				return true
			}
			hit.Length = end
			return yield(hit)
		})
		if !more || !wantsMore {
			return wantsMore || clusters.MayGrow()
		}
	}
}

// foldUpTo folds clusters until there are size bytes, and reports whether more may
// follow. Ends gets each cluster's end at its last byte, and 0 at its others.
func foldUpTo(size int, clusters *keys.Clusters, s *keys.Scratch) (more bool) {
	for len(s.Folded) < size {
		if s.Folded, more = clusters.Next(s.Folded); !more {
			return false
		}
		for len(s.Ends) < len(s.Folded)-1 {
			s.Ends = append(s.Ends, 0)
		}
		s.Ends = append(s.Ends, int32(clusters.End))
	}
	return true
}

// walkTrie reports whether it ran out of text, and was not stopped.
func walkTrie(index *trie.Index, text []byte, yield func(trie.Hit) bool) (starved bool) {
	var walk trie.Walk
	for hit, ok := walk.Next(index, text); ok; hit, ok = walk.Next(index, text) {
		if !yield(hit) {
			return false
		}
	}
	return walk.Starved
}
