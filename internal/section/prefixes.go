package section

import (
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

// LongestLoosely returns the longest key of a loose pack that starts text, allowed
// or not, and whether more text could change that.
func (p *Pack) LongestLoosely(text []byte) (longest trie.Hit, found, starved bool) {
	starved = walkPrefixes(&p.Index, p.Fold.Loose, text, func(hit trie.Hit) bool {
		longest, found = hit, true
		return true
	})
	return longest, found, starved
}

// walkPrefixes reports whether the text ended where more of it might have mattered.
func walkPrefixes(index *trie.Index, loose *keys.Loose, text []byte, yield func(trie.Hit) bool) (starved bool) {
	if loose == nil {
		return walkTrie(index, text, yield)
	}
	scratch := keys.BorrowScratch()
	defer scratch.Release()
	// A cluster that starts within the limit is complete within twice that.
	const enough = 2*format.MaxMatchBytes + 8
	clusters := loose.Clusters(text[:min(len(text), enough)])
	// Most walks end within a few bytes, so fold a little, and more only if it is needed.
	for size, more := 8, true; more; size *= 4 {
		walked := len(scratch.Folded)
		more = foldUpTo(size, &clusters, scratch)
		wantsMore := walkTrie(index, scratch.Folded, func(hit trie.Hit) bool {
			end := int(scratch.Ends[hit.Length-1])
			if hit.Length <= walked || end == 0 || end > format.MaxMatchBytes {
				return true
			}
			hit.Length = end
			return yield(hit)
		})
		if !wantsMore {
			break
		}
	}
	return len(text) < enough && clusters.AtEnd()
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
