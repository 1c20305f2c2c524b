package search

import (
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/search"
)

// takeFromSegment settles starts until out is full or the segment needs more text.
func (s *Searcher) takeFromSegment(p *section.Pack, out []Match) (n int) {
	g := s.segment
	if g.at >= g.decided && !s.nextSegment(p) {
		return 0
	}
	switch {
	case g.at >= g.decided:
		// The walk from at is still under way.
		f := &p.Filter.Forward
		n = s.settle(p, f.Outputs[g.state], f.Progress[g.state].Lowest, out)
	default:
		for n < len(out) && g.at < g.decided && !s.held {
			if n += s.hop(p, out[n:]); n < len(out) && g.at < g.decided {
				n += s.settleNext(p, out[n:])
			}
		}
	}
	s.pos = g.offset(g.at)
	return n
}

// nextSegment goes on after the decided starts. It reports whether the segment has
// a start to settle.
func (s *Searcher) nextSegment(p *section.Pack) bool {
	g, runIn := s.segment, s.runIn(p)
	// To start again reads the undecided bytes once more, which pays only if there are
	// as many new ones.
	goOn := g.following && s.open && len(s.text)-g.offset(g.size) < 2*runIn
	if !goOn || g.at >= max(tableSegment, g.size-g.at) {
		if !s.wantsAutomaton() && g.tested == 0 {
			// A segment may run far past the turn's end, which is no success of the prefilter's.
			s.meter.turnEnd = s.pos
			s.releaseSegment()
			return false
		}
		if goOn {
			g.dropSettled()
		} else {
			s.loadSegment(p, runIn)
		}
	}
	if g = s.segment; g != nil && g.following {
		s.follow(p)
	}
	return g != nil
}

// settleNext settles the next decided start that has a key, in any mode.
func (s *Searcher) settleNext(p *section.Pack, out []Match) int {
	g := s.segment
	longest := search.Output(g.states[g.at])
	if !longest.Present() {
		g.moveTo(g.decided)
		return 0
	}
	g.at = int(g.ends[g.at]) - longest.CappedLength()
	return s.settle(p, longest, search.NoKey, out)
}

// settle writes the matches at the segment's start at, given the longest key there so
// far and the lowest id of those that more text could bring. It moves on unless it must
// wait for that text, or for room in out.
func (s *Searcher) settle(p *section.Pack, longest search.Output, coming uint32, out []Match) int {
	g := s.segment
	start := g.offset(g.at)
	s.meter.steps++
	if !s.mayBeWord(p, start) {
		g.moveTo(g.at + 1)
		return 0
	}
	if s.mode.Overlapping {
		return s.settleAll(p, longest, coming != search.NoKey, out)
	}
	key, length, waiting := s.choose(p, longest)
	if coming = min(coming, waiting); coming != search.NoKey && (!s.mode.FirstListed || length == 0 || coming < uint32(key.Key())) {
		s.held = true
		return 0
	}
	if length == 0 {
		g.moveTo(g.at + 1)
		return 0
	}
	out[0] = Match{key.Key(), start, g.offset(g.at + length)}
	g.moveTo(s.mode.after(g.at, g.at+length))
	return 1
}

// lengthOf returns the length of a key at the segment's start at, or 0 for none. Only
// Verify proves that the key lies within the segment, and that links lead to ever
// shorter keys, so one that is not shorter than a limit counts as none.
func (g *segment) lengthOf(p *section.Pack, key search.Output, limit int) int {
	length := key.Length(&p.Keys.Folded)
	if length >= limit || length > g.size-g.at || g.resized && g.origins[g.at+length] == g.origins[g.at] {
		return 0
	}
	return length
}

// link returns a key's entry in one of the vectors of links, which may be empty.
func link(links []search.Output, key search.Output) search.Output {
	if key.Key() < len(links) {
		return links[key.Key()]
	}
	return 0
}

// choose returns the key that the mode takes among the longest and its prefixes, with
// its length or 0. It also returns the lowest id of those whose end is open.
func (s *Searcher) choose(p *section.Pack, key search.Output) (chosen search.Output, chosenLength int, waiting uint32) {
	g := s.segment
	shorter, first := p.Filter.Links.For(s.mode.WholeWords)
	waiting = search.NoKey
	for length := g.lengthOf(p, key, g.size+1); length > 0; length = g.lengthOf(p, key, length) {
		s.meter.steps++
		switch end := g.offset(g.at + length); {
		case s.endIsOpen(p, end):
			waiting = min(waiting, uint32(key.Key()))
		case !s.canEnd(p, end):
		case !s.mode.FirstListed:
			return key, length, waiting
		default:
			if chosenLength == 0 || key < chosen {
				chosen, chosenLength = key, length
			}
			// The first of the rest of the chain ends the search, unless it ends no word.
			lowest := link(first, key)
			if lowest.Present() && lowest >= chosen {
				return chosen, chosenLength, waiting
			}
			if n := g.lengthOf(p, lowest, length); n > 0 && s.canEnd(p, g.offset(g.at+n)) {
				return lowest, n, waiting
			}
		}
		key = link(shorter, key)
	}
	return chosen, chosenLength, waiting
}

// settleAll is settle for overlapping matches.
func (s *Searcher) settleAll(p *section.Pack, key search.Output, growing bool, out []Match) (n int) {
	g := s.segment
	if len(g.due) == 0 {
		shorter, _ := p.Filter.Links.For(s.mode.WholeWords)
		for length := g.lengthOf(p, key, g.size+1); length > g.tested; length = g.lengthOf(p, key, length) {
			g.due, key = append(g.due, key), link(shorter, key)
		}
		s.meter.steps += len(g.due)
	}
	for start := g.offset(g.at); len(g.due) > 0; g.due = g.due[:len(g.due)-1] {
		key = g.due[len(g.due)-1]
		length := key.Length(&p.Keys.Folded)
		end := g.offset(g.at + length)
		if s.endIsOpen(p, end) {
			g.due, s.held = g.due[:0], true
			return n
		}
		if n == len(out) {
			return n
		}
		if g.tested = length; s.canEnd(p, end) {
			out[n] = Match{key.Key(), start, end}
			n++
		}
	}
	if s.held = growing; !growing {
		g.moveTo(g.at + 1)
	}
	return n
}
