package search

import (
	"slices"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/trie"
)

// takeFromChunk settles the marked starts until the chunk ends, out is full, or the
// prefilter's turn is over.
func (s *Searcher) takeFromChunk(p *section.Pack, out []Match) (n int) {
	if s.chunk == nil {
		s.chunk = chunkPool.Get().(*chunk)
		s.chunk.move(s.pos, 0)
	}
	c := s.chunk
	if s.pos >= c.end && !s.markChunk(p) {
		return 0
	}
	for n < len(out) && !s.walking {
		// Dense matches follow each other, and need not wait for a bit scan.
		if !c.isMarked(s.pos) {
			if s.pos = c.next(s.pos); s.pos >= c.end {
				break
			}
		}
		steps := candidateSteps
		switch {
		case !s.mayBeWord(p, s.pos):
			s.pos, steps = s.pos+1, candidateSteps/2
		case c.knownCount > 0 && s.takeKnown(p, &out[n]):
			n++
		default:
			n += s.confirm(p, &c.prefixes, out[n:])
			steps += c.prefixes.steps
		}
		if s.charge(p, steps) {
			c.move(s.pos, 0)
			break
		}
	}
	return n
}

// markChunk runs the prefilter from pos. It reports false if that alone cost more
// than the automaton would, which then takes over.
func (s *Searcher) markChunk(p *section.Pack) bool {
	c := s.chunk
	steps := c.advance(p, s.text, s.pos, s.open, s.mode.WholeWords)
	size := c.end - c.start
	s.meter.steps += size/8 + steps
	s.meter.spent = min(16*steps/size, 16*allowance)
	if steps > allowance*size+minDebt && s.giveUp(p) {
		c.move(s.pos, 0)
		return false
	}
	return true
}

// takeKnown settles pos if the chunk has found its only match.
func (s *Searcher) takeKnown(p *section.Pack, out *Match) bool {
	key, ok := s.chunk.knownAt(s.pos)
	end := s.pos + int(key.length)
	if !ok || (s.mode.Overlapping || s.mode.FirstListed) && key.shorter || !s.canEnd(p, end) || s.endIsOpen(p, end) {
		return false
	}
	*out = Match{int(key.id), s.pos, end}
	s.pos = s.mode.after(s.pos, end)
	return true
}

// confirm settles pos by the fast walk, and returns how many matches it has. What
// that can't decide, it leaves to the slow one.
func (s *Searcher) confirm(p *section.Pack, keys *prefixes, out []Match) int {
	decided := keys.walk(p, s.text[s.pos:], s.open)
	if decided && keys.count == 0 {
		s.pos++
		return 0
	}
	if !decided || s.mode.Overlapping && keys.count > len(out) || s.endIsOpen(p, s.pos+int(keys.found[keys.count-1].length)) {
		s.walk, s.walking = walk{}, true
		return 0
	}
	return s.takePrefixes(p, keys, out)
}

// takePrefixes settles pos by the keys that start there, and returns how many match.
func (s *Searcher) takePrefixes(p *section.Pack, keys *prefixes, out []Match) (n int) {
	start := s.pos
	s.pos++
	for i := keys.count - 1; i >= 0; i-- {
		leaf, end := p.Trie.Nodes[keys.found[i].leaf], start+int(keys.found[i].length)
		// Only Verify proves that this is a leaf, and that no key is empty.
		if leaf.Kind() != trie.Leaf || end == start || !s.canEnd(p, end) {
			continue
		}
		m := Match{leaf.Index(), start, end}
		if s.mode.Overlapping {
			out[n] = m
			n++
		} else if n == 0 || m.Key < out[0].Key {
			out[0], n, s.pos = m, 1, s.mode.after(start, end)
			if !s.mode.FirstListed {
				break
			}
		}
	}
	slices.Reverse(out[:n])
	return n
}
