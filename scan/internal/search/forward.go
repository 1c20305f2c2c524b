package search

import (
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/search"
)

// At the end of an open text, the forward automaton follows the walks from all starts
// at once. Its state is the walk from the first start that is not decided. When a byte
// ends a walk, the walk's state is stored at its start; its output is the longest key
// there. A walk ends once, so the steps for a byte are few however the reads are cut.

// follow reads the new text, and decides what starts it can from at on.
func (s *Searcher) follow(p *section.Pack) {
	g, f := s.segment, &p.Filter.Forward
	unread := s.text[g.offset(g.size):]
	if p.Fold.Case == format.Unicode {
		unread = g.foldMore(p, unread)
	}
	first := g.size
	g.size += len(unread)
	g.grow()
	clear(g.states[first:g.size])
	// The walks from starts that a match has covered no longer matter.
	for int(f.Progress[g.state].Depth) > first-g.at && g.state != 0 {
		g.state = f.Units[g.state].Failure()
		s.meter.steps++
	}
	s.meter.steps += g.readForward(f, unread, first)
	// Only Verify proves that a state is no deeper than the bytes that led to it.
	g.decided = max(g.size-int(f.Progress[g.state].Depth), g.at)
	s.resolve(p, &f.Automaton, g.at, g.decided)
}

// readForward takes the bytes from an index on, and returns how many steps that took.
func (g *segment) readForward(f *search.Forward, text []byte, at int) (steps int) {
	units, classes, state := f.Units, (*[256]uint8)(f.Classes), g.state
	for i, b := range text {
		// Mostly the first walk goes on, and no other ends.
		child := units[state].Base() + uint32(classes[b])
		if units[child].Label() != classes[b] || f.Progress[child].NextDead != 0 {
			var more int
			child, more = g.endWalks(f, state, classes[b], at+i)
			steps += more
		}
		state = child
	}
	g.state = state
	return steps + len(text)
}

// endWalks stores the walks that the byte at an index ends. It returns the first that
// goes on, or the root, and how many it looked at.
func (g *segment) endWalks(f *search.Forward, state uint32, class uint8, at int) (next uint32, steps int) {
	units, progress := f.Units, f.Progress
	// The walks come in the order of their starts, but only Verify proves that.
	for earliest := g.at; ; steps++ {
		start := at - int(progress[state].Depth)
		if start < earliest {
			return next, steps
		}
		earliest = start + 1
		if child := units[state].Base() + uint32(class); units[child].Label() == class {
			if next == 0 {
				next = child
			}
			if state = progress[child].NextDead; state == 0 {
				return next, steps
			}
		} else {
			g.states[start], state = state, units[state].Failure()
		}
	}
}
