package search

import (
	"slices"
	"sync"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/internal/section/search"
)

// A segment decides about so many starts, or runInShare times as many as it must
// read past the last of them, if that is more.
// A double array's many lanes need more than a full table's to pay for their repair.
const tableSegment, arraySegment, runInShare = 6000, 16_000, 4

// cachedUnits is how many units, with their outputs, a second-level cache holds.
const cachedUnits = 1 << 15

func segmentSize(p *section.Pack) int {
	if p.Filter.Backward.HasTable() {
		return tableSegment
	}
	return arraySegment
}

// segment is a stretch of the text that an automaton has read. Its indexes count
// folded bytes from base. Nothing may depend on what it held before.
type segment struct {
	base int
	// size is how many bytes were read. The starts from at up to decided are yet to
	// be settled, and no later byte can change the keys there.
	size, at, decided int

	// states has the automaton's state at each index. resolve overwrites it with the
	// output of the first start from there on that has a key, and gives ends that
	// start plus the output's capped length.
	states, ends []uint32

	// chosen is set if the outputs are the first listed keys already, not the longest.
	chosen bool

	// folded is the text under Unicode folding. origins has the offset from base of
	// each of its bytes and of its end, which matters only if resized is set.
	folded  []byte
	origins []int32
	resized bool

	// due holds the overlapping matches at at that are yet to be tested, the shortest
	// last. Those of up to tested bytes have been.
	due    []search.Output
	tested int

	// following is set if the forward automaton reads the segment, and state is then its state.
	following bool
	state     uint32
}

var segmentPool = sync.Pool{New: func() any { return new(segment) }}

// runIn returns how many folded bytes from a start on can decide its matches.
func (s *Searcher) runIn(p *section.Pack) int {
	if s.open && s.mode.WholeWords {
		// Folding can make the bytes that decide a word's end up to twice as many.
		return p.Keys.Longest + 2*keys.WordContext
	}
	return p.Keys.Longest
}

// startSegment has an automaton read on from pos. Reading backwards pays only if it
// decides more than it must read again later, which the end of an open text may not.
func (s *Searcher) startSegment(p *section.Pack) {
	runIn, canFollow := s.runIn(p), p.Filter.Forward.Present()
	if s.open && len(s.text)-s.pos < 2*runIn && !canFollow {
		s.inTail = true
		return
	}
	s.segment = segmentPool.Get().(*segment)
	s.segment.tested = 0
	s.loadSegment(p, runIn)
}

// loadSegment moves the segment to pos. It keeps tested, since pos may be a start
// whose shorter matches are out.
func (s *Searcher) loadSegment(p *section.Pack, runIn int) {
	g, rest := s.segment, s.text[s.pos:]
	g.reset(s.pos)
	text, whole := g.read(p, rest, max(min(s.meter.turnEnd-s.pos, segmentSize(p)), runInShare*runIn)+runIn)
	switch {
	case !s.open || len(text) >= 2*runIn:
		g.size, g.decided = len(text), len(text)
		if s.open || !whole {
			g.decided -= runIn
		}
		g.grow()
		s.readBackward(p, text)
	case p.Filter.Forward.Present():
		g.reset(s.pos)
		g.following = true
	default:
		s.inTail = true
		s.releaseSegment()
	}
}

// After lanes have run in vain through a double array, so many segments do without them.
const segmentsWithoutLanes = 3

// readBackward fills the segment from its folded text.
func (s *Searcher) readBackward(p *section.Pack, text []byte) {
	g, m, a := s.segment, &s.meter, &p.Filter.Backward
	if m.withoutLanes > 0 {
		m.withoutLanes--
		m.steps += runAlone(a, 0, text, g.states)
	} else {
		steps, inVain := runBackward(p, text, g.states[:g.size])
		if m.steps += steps; inVain && !a.HasTable() {
			m.withoutLanes = segmentsWithoutLanes
		}
	}
	if len(a.Units) > cachedUnits && !isASCII(text) {
		dropInsideCharacters(p.Kernel, text, g.states)
	}
	outputs := a.Outputs
	if s.mode.FirstListed && !s.mode.WholeWords && !s.mode.Overlapping {
		if first := p.Filter.FirstOutputs(); first != nil {
			outputs, g.chosen = first, true
		}
	}
	s.resolve(p, outputs, 0, g.decided)
}

func (g *segment) reset(base int) {
	g.base, g.size, g.at, g.decided = base, 0, 0, 0
	g.folded, g.origins, g.resized = g.folded[:0], append(g.origins[:0], 0), false
	g.due, g.chosen, g.following, g.state = g.due[:0], false, false, 0
}

// grow makes room for size states, and one more.
func (g *segment) grow() {
	if missing := g.size + 1 - len(g.states); missing > 0 {
		g.states, g.ends = append(g.states, make([]uint32, missing)...), append(g.ends, make([]uint32, missing)...)
	}
}

// offset returns where in the text an index lies.
func (g *segment) offset(i int) int {
	if g.resized {
		return g.base + int(g.origins[i])
	}
	return g.base + i
}

// seek moves to a place in the text, and reports whether the segment has it.
func (g *segment) seek(pos int) bool {
	if pos < g.base || pos > g.offset(g.size) {
		return false
	}
	i := pos - g.base
	if g.resized {
		i, _ = slices.BinarySearch(g.origins, int32(i))
	}
	if g.following && i < g.at {
		return false
	}
	g.moveTo(i)
	return true
}

func (g *segment) moveTo(i int) { g.at, g.due, g.tested = i, g.due[:0], 0 }

// resolve turns the states of some decided starts into their hops.
func (s *Searcher) resolve(p *section.Pack, outputs []search.Output, from, to int) {
	g := s.segment
	if s.mode.WholeWords && !g.resized {
		dropInsideWords(&p.Filter.Inside, s.text[g.base+from:g.base+to], g.states[from:to])
	}
	resolveHops(p.Kernel, outputs, g.states[:to], g.ends[:to], from)
	s.meter.steps += to - from
}
