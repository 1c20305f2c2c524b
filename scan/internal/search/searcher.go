package search

import (
	"github.com/triepack/triepack/internal/section"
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
	// FirstListed chooses the key with the lowest id at a start, not the longest.
	FirstListed bool
	// EveryStart goes on from the byte after a match's start, not from its end, and
	// so reports the chosen key of every start.
	EveryStart bool
}

// after returns where the search goes on once it has reported a match.
func (mode Mode) after(start, end int) int {
	if mode.Overlapping || mode.EveryStart {
		return start + 1
	}
	return end
}

// Searcher is a search through one text. Each call must get the same pack.
type Searcher struct {
	text []byte
	mode Mode
	// open is set when more text may follow.
	open bool
	// held is set when the match at pos depends on that text.
	held bool
	// walking is set while walk is under way from pos.
	walking bool
	// inTail is set when the rest of an open text is too short for a segment.
	inTail bool

	// pos is the first start that is not settled.
	pos   int
	meter meter
	walk  walk

	// These are borrowed from pools while the search needs them.
	chunk   *chunk
	segment *segment
}

// Reset starts a search of a whole text.
func (s *Searcher) Reset(text []byte, mode Mode) { s.ResetOpen(text, 0, mode, false) }

// ResetOpen starts a search at text[pos]. If open is set, more text may follow, so
// the search stops at the first start that such text could change. An open text
// must not end inside a character.
func (s *Searcher) ResetOpen(text []byte, pos int, mode Mode, open bool) {
	s.Release()
	s.text, s.pos, s.mode, s.open = text, pos, mode, open
	s.held, s.walking, s.inTail = false, false, false
	// In one statement the meter would be made on the stack, and copied with a stall.
	s.meter = meter{}
	s.meter.paidTo = pos
}

// Resume goes on with an open search in a longer text, whose text[pos:] begins
// with what the last one had from Pos on. It reads none of that again.
func (s *Searcher) Resume(text []byte, pos int, open bool) {
	s.releaseChunk()
	if g := s.segment; g != nil && g.following {
		g.base += pos - s.pos
	} else {
		s.releaseSegment()
	}
	s.meter.moveBy(pos - s.pos)
	s.text, s.pos, s.open, s.held, s.inTail = text, pos, open, false, false
}

// Pos returns the first start that is not settled.
func (s *Searcher) Pos() int { return s.pos }

// Open reports whether more text may follow.
func (s *Searcher) Open() bool { return s.open }

// Seek makes pos, which may lie before or after Pos, the next start to try. The
// text before it still counts for whole words. A seek within the current chunk or
// segment keeps the work done on it.
func (s *Searcher) Seek(pos int) {
	if s.chunk != nil {
		s.chunk.seek(pos)
	}
	if s.segment != nil && !s.segment.seek(pos) {
		s.releaseSegment()
	}
	s.pos, s.held, s.walking = pos, false, false
}

// Release gives back the working memory of a search that stops early.
func (s *Searcher) Release() {
	if s.chunk != nil || s.segment != nil {
		s.releaseBoth()
	}
}

func (s *Searcher) releaseBoth() {
	s.releaseChunk()
	s.releaseSegment()
}

func (s *Searcher) releaseChunk() {
	if s.chunk != nil {
		chunkPool.Put(s.chunk)
		s.chunk = nil
	}
}

func (s *Searcher) releaseSegment() {
	if s.segment != nil {
		segmentPool.Put(s.segment)
		s.segment = nil
	}
}

// Next writes the next matches to out, which is not empty, and returns how
// many. It reads no further than the chunk or segment that holds the first of them,
// and returns 0 only when none is left.
func (s *Searcher) Next(p *section.Pack, out []Match) (n int) {
	for s.pos < len(s.text) && !s.held {
		switch {
		case s.walking:
			n = s.walkOn(p, out)
		case s.segment != nil:
			n = s.takeFromSegment(p, out)
		case s.wantsAutomaton():
			s.startSegment(p)
		case s.chunk == nil && !s.open && RulesOut(p, s.text[s.pos:]):
			s.meter.steps += len(s.text) - s.pos
			s.pos = len(s.text)
		case s.chunk == nil && !s.open && len(s.text)-s.pos <= shortForTable && p.Filter.Backward.HasTable():
			s.meter.turnEnd, s.inTail = len(s.text), false
		default:
			n = s.takeFromChunk(p, out)
		}
		if n > 0 {
			return n
		}
	}
	if !s.open {
		s.Release()
	}
	return 0
}

// mayBeWord reports whether the mode lets a key start at text[start].
func (s *Searcher) mayBeWord(p *section.Pack, start int) bool {
	return !s.mode.WholeWords || p.Words.CanStart(s.text, start)
}

// canEnd reports whether the mode lets a key end before text[end].
func (s *Searcher) canEnd(p *section.Pack, end int) bool {
	return !s.mode.WholeWords || p.Words.CanEnd(s.text, end)
}

// endIsOpen reports whether text that is yet to come could change canEnd.
func (s *Searcher) endIsOpen(p *section.Pack, end int) bool {
	return s.open && s.mode.WholeWords && !p.Words.EndIsKnown(s.text, end)
}
