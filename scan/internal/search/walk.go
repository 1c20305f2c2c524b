package search

import (
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/trie"
)

// walk settles one start in any mode, a byte at a time. It can wait for room in the
// caller's batch, or for more text, and then go on from where it stood.
type walk struct {
	trie trie.Walk
	// untested is a key that was found, but whose end was not known to end a word.
	// chosen is the best match so far. Each is absent if its length is 0.
	untested, chosen span
}

// span is a key, and its length in the text.
type span struct{ key, length int32 }

// walkOn takes the walk from pos as far as it can, and returns how many matches it wrote.
func (s *Searcher) walkOn(p *section.Pack, out []Match) (n int) {
	w, depth := &s.walk, s.walk.trie.Depth()
	for n < len(out) && s.walking && !s.held {
		hit, found := s.nextHit(p)
		switch {
		case !found:
			n += s.endWalk(p, out[n:])
		case s.mode.Overlapping:
			out[n] = Match{int(hit.key), s.pos, s.pos + int(hit.length)}
			n++
		case !s.mode.FirstListed || w.chosen.length == 0 || hit.key < w.chosen.key:
			w.chosen = hit
		}
	}
	s.charge(p, 1+w.trie.Depth()-depth)
	return n
}

// nextHit returns the next longer match at pos that the text so far can show.
func (s *Searcher) nextHit(p *section.Pack) (hit span, found bool) {
	for w := &s.walk; ; {
		if w.untested.length == 0 {
			next, ok := w.trie.Next(&p.Index, s.text[s.pos:])
			if !ok {
				return span{}, false
			}
			w.untested = span{int32(next.Key), int32(next.Length)}
		}
		end := s.pos + int(w.untested.length)
		if s.endIsOpen(p, end) {
			return span{}, false
		}
		if hit, w.untested = w.untested, (span{}); s.canEnd(p, end) {
			return hit, true
		}
	}
}

// endWalk writes the chosen match, if there is one, or holds the search if more text
// could bring a better one.
func (s *Searcher) endWalk(p *section.Pack, out []Match) int {
	w := &s.walk
	if s.open && (w.trie.Starved || w.untested.length > 0) {
		unbeatable := s.mode.FirstListed && w.chosen.length > 0 &&
			uint32(w.chosen.key) <= p.Filter.LowestID(&p.Trie, w.trie.Node())
		if !unbeatable {
			s.held = true
			return 0
		}
	}
	s.walking = false
	if w.chosen.length == 0 {
		s.pos++
		return 0
	}
	out[0] = Match{int(w.chosen.key), s.pos, s.pos + int(w.chosen.length)}
	s.pos = s.mode.after(out[0].Start, out[0].End)
	return 1
}
