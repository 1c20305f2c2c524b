package search

import (
	"slices"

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
	s.resolve(p, f.Outputs, g.at, g.decided)
}

// readForward takes the bytes from an index on, and returns how many steps that took.
// At each byte it stores the walks that end, and moves to the first that goes on.
func (g *segment) readForward(f *search.Forward, text []byte, first int) (steps int) {
	units, classes, next := f.Units, (*[256]uint8)(f.Classes), g.state
	progress, states, at := f.Progress[:len(units)], g.states, g.at
bytes:
	for i, b := range text {
		// The walks come in the order of their starts, but only Verify proves that.
		class, state, earliest := classes[b], next, at
		for {
			unit := units[state]
			if next = unit.Base() + uint32(class); units[next].Label() == class {
				break
			}
			start := first + i - int(progress[state].Depth)
			if state == 0 || start < earliest {
				next = 0
				continue bytes
			}
			states[start], state, earliest = state, unit.Failure(), start+1
			steps++
		}
		// The walks from later starts may end too.
		for state = progress[next].NextDead; state != 0; steps++ {
			start, unit := first+i-int(progress[state].Depth), units[state]
			if start < earliest {
				break
			}
			earliest = start + 1
			if child := unit.Base() + uint32(class); units[child].Label() == class {
				state = progress[child].NextDead
			} else {
				states[start], state = state, unit.Failure()
			}
		}
	}
	g.state = next
	return steps + len(text)
}

// dropSettled keeps a segment that follows a stream from growing for ever.
func (g *segment) dropSettled() {
	n := g.at
	g.base = g.offset(n)
	copy(g.states, g.states[n:g.size])
	if len(g.folded) > 0 {
		g.folded, g.origins = slices.Delete(g.folded, 0, n), slices.Delete(g.origins, 0, n)
		first := g.origins[0]
		for i := range g.origins {
			g.origins[i] -= first
		}
	}
	g.size, g.at, g.decided = g.size-n, 0, 0
}
