// Package search finds a pack's keys in text. A filter marks, a chunk at a time,
// the places where a key may start, and the hash or the trie confirms each.
package search

import (
	"slices"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/internal/section/trie"
)

// Match is a key and its span.
type Match struct{ Key, Start, End int }

// Mode says which matches count.
type Mode struct {
	// WholeWords drops the keys that are not whole words, before one is chosen.
	WholeWords bool
	// Overlapping reports every key at every start, shortest first. It overrules
	// the two below.
	Overlapping bool
	// FirstListed chooses the key with the lowest id at a start, not the chosen.
	FirstListed bool
	// EveryStart goes on from the byte after a match's start, not from its end, and
	// so reports the chosen key of every start.
	EveryStart bool
}

// after returns where the search goes on once it has reported m.
func (mode Mode) after(m Match) int {
	if mode.Overlapping || mode.EveryStart {
		return m.Start + 1
	}
	return m.End
}

// Searcher is a search through one text. Each call must get the same pack.
type Searcher struct {
	text []byte
	mode Mode
	// open is set when more text may follow.
	open bool
	// held is set when the match at pos depends on that text.
	held bool

	// pos is the first start that is not settled.
	pos int
	// delivered is the length of the longest overlapping match given out at pos.
	delivered int

	// chunk is borrowed from a pool while the search is under way.
	chunk *chunk
}

// Reset starts a search of a whole text.
func (s *Searcher) Reset(text []byte, mode Mode) {
	s.mode, s.delivered = mode, 0
	s.resume(text, 0, false)
}

// ResetOpen starts a search at text[pos]. If open is set, more text may follow, so
// the search ends at the first start that such text could change. An open text
// must not end inside a character.
func (s *Searcher) ResetOpen(text []byte, pos int, mode Mode, open bool) {
	s.mode, s.delivered = mode, 0
	s.resume(text, pos, open)
}

// Pos returns the first start that is not settled.
func (s *Searcher) Pos() int { return s.pos }

// Open reports whether more text may follow.
func (s *Searcher) Open() bool { return s.open }

// Resume goes on with an open search in a longer text, whose text[pos:] begins
// with what the last one had from Pos on.
func (s *Searcher) Resume(text []byte, pos int, open bool) { s.resume(text, pos, open) }

// Seek makes pos, which may lie before or after Pos, the next start to try. The
// text before it still counts for whole words. A seek within the current chunk
// keeps the work done on it.
func (s *Searcher) Seek(pos int) {
	if s.chunk != nil {
		s.chunk.seek(pos)
	}
	s.pos, s.delivered, s.held = pos, 0, false
}

// resume goes on from text[pos], where the search of an earlier piece ended.
func (s *Searcher) resume(text []byte, pos int, open bool) {
	s.Release()
	s.text, s.pos, s.open, s.held = text, pos, open, false
}

// Release gives back the working memory of a search that ends early.
func (s *Searcher) Release() {
	if s.chunk != nil {
		chunkPool.Put(s.chunk)
		s.chunk = nil
	}
}

// Next writes the next matches to out, which is not empty, and returns how
// many. It reads no further than the chunk that holds the first of them, and
// returns 0 only when none is left.
func (s *Searcher) Next(p *section.Pack, out []Match) int {
	for s.pos < len(s.text) && !s.held {
		if s.chunk == nil {
			s.chunk = chunkPool.Get().(*chunk)
			s.chunk.start, s.chunk.end = s.pos, s.pos
		}
		if s.pos >= s.chunk.end {
			s.chunk.advance(p, s.text, s.pos, s.open, s.mode.WholeWords)
		}
		if n := s.confirm(p, out); n > 0 {
			return n
		}
	}
	s.Release()
	return 0
}

// confirm settles the marked starts until the chunk ends or out is full. Each
// goes to the fastest way that can decide it.
func (s *Searcher) confirm(p *section.Pack, out []Match) (n int) {
	found := &s.chunk.prefixes
	for n < len(out) && !s.held {
		// Dense matches follow each other, and need not wait for a bit scan.
		if !s.chunk.isMarked(s.pos) {
			if s.pos = s.chunk.next(s.pos); s.pos >= s.chunk.end {
				break
			}
		}
		switch {
		case s.mode.WholeWords && !p.Words.CanStart(s.text, s.pos):
			s.pos++
		case s.mode.WholeWords && s.open && len(s.text)-s.pos < 4*p.Keys.Longest+keys.WordContext && s.mode.Overlapping:
			n += s.takeAll(p, out[n:])
		case s.mode.WholeWords && s.open && len(s.text)-s.pos < 4*p.Keys.Longest+keys.WordContext:
			n += s.takeChosen(p, out[n:])
		case s.chunk.knownCount > 0 && s.delivered == 0 && s.takeKnown(p, &out[n]):
			n++
		case s.delivered == 0 && found.walk(p, s.text[s.pos:], s.open) && (!s.mode.Overlapping || found.count <= len(out)-n):
			n += s.takePrefixes(p, found, out[n:])
		case s.mode.Overlapping:
			n += s.takeAll(p, out[n:])
		default:
			n += s.takeChosen(p, out[n:])
		}
	}
	return n
}

func (s *Searcher) canEnd(p *section.Pack, end int) bool {
	return !s.mode.WholeWords || p.Words.CanEnd(s.text, end)
}

// takeKnown settles pos if the chunk has found its only match.
func (s *Searcher) takeKnown(p *section.Pack, out *Match) bool {
	key, ok := s.chunk.knownAt(s.pos)
	end := s.pos + int(key.length)
	if !ok || (s.mode.Overlapping || s.mode.FirstListed) && key.shorter || !s.canEnd(p, end) {
		return false
	}
	*out = Match{int(key.id), s.pos, end}
	s.pos = s.mode.after(*out)
	return true
}

// takePrefixes settles pos by the keys that start there, and returns how many match.
func (s *Searcher) takePrefixes(p *section.Pack, keys *prefixes, out []Match) (n int) {
	start := s.pos
	s.pos++
	for i := keys.count - 1; i >= 0; i-- {
		leaf, end := p.Trie.Nodes[keys.found[i].leaf], start+int(keys.found[i].length)
		// Only a deep check proves that this is a leaf, and that no key is empty.
		if leaf.Kind() != trie.Leaf || end == start || !s.canEnd(p, end) {
			continue
		}
		m := Match{leaf.Index(), start, end}
		if s.mode.Overlapping {
			out[n] = m
			n++
		} else if n == 0 || m.Key < out[0].Key {
			out[0], n, s.pos = m, 1, s.mode.after(m)
			if !s.mode.FirstListed {
				break
			}
		}
	}
	slices.Reverse(out[:n])
	return n
}

// takeChosen settles pos by the match that the mode chooses, and returns 1 if it has one.
func (s *Searcher) takeChosen(p *section.Pack, out []Match) int {
	var walk trie.Walk
	var chosen trie.Hit
	for hit, ok := s.nextHit(p, &walk); ok; hit, ok = s.nextHit(p, &walk) {
		if !s.mode.FirstListed || chosen.Length == 0 || hit.Key < chosen.Key {
			chosen = hit
		}
	}
	switch {
	case s.held:
		return 0
	case chosen.Length == 0:
		s.pos++
		return 0
	}
	out[0] = Match{chosen.Key, s.pos, s.pos + chosen.Length}
	s.pos = s.mode.after(out[0])
	return 1
}

// takeAll writes the matches at pos that are still due, as far as they fit.
func (s *Searcher) takeAll(p *section.Pack, out []Match) (n int) {
	var walk trie.Walk
	for hit, ok := s.nextHit(p, &walk); ok; hit, ok = s.nextHit(p, &walk) {
		if hit.Length <= s.delivered {
			continue
		}
		if n == len(out) {
			return n
		}
		out[n], s.delivered = Match{hit.Key, s.pos, s.pos + hit.Length}, hit.Length
		n++
	}
	if !s.held {
		s.pos, s.delivered = s.pos+1, 0
	}
	return n
}

// nextHit returns the next longer match at pos. Where that depends on text that
// is yet to come, it holds the search.
func (s *Searcher) nextHit(p *section.Pack, walk *trie.Walk) (trie.Hit, bool) {
	for {
		hit, ok := walk.Next(&p.Index, s.text[s.pos:])
		if !ok || !s.mode.WholeWords {
			s.held = s.open && walk.Starved
			return hit, ok
		}
		end := s.pos + hit.Length
		if s.open && !p.Words.EndIsKnown(s.text, end) {
			s.held = true
			return hit, false
		}
		if p.Words.CanEnd(s.text, end) {
			return hit, true
		}
	}
}
