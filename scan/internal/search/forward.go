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
	for i, b := range unread {
		s.meter.steps += g.readForward(f, first+i, f.Classes[b])
	}
	// Only Verify proves that a state is no deeper than the bytes that led to it.
	g.decided = max(g.size-int(f.Progress[g.state].Depth), g.at)
	s.resolve(p, &f.Automaton, g.at, g.decided)
}

// readForward takes the byte at an index, and returns how many steps that took.
func (g *segment) readForward(f *search.Forward, at int, class uint8) (steps int) {
	state := g.state
	g.state = 0
	// The walks come in the order of their starts. Only Verify proves that.
	for start := g.at; ; steps++ {
		previous := start
		if start = at - int(f.Progress[state].Depth); start < previous {
			return steps + 1
		}
		if child, ok := f.Child(state, class); ok {
			if g.state == 0 {
				g.state = child
			}
			state = f.Progress[child].NextDead
			if state == 0 {
				return steps + 1
			}
		} else if state == 0 {
			return steps + 1
		} else {
			g.states[start], state = state, f.Units[state].Failure()
		}
		start++
	}
}
