package loose

import (
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/scan/internal/search"
)

// shield is a second search, for the allowed phrases. It looks only around the
// candidates, so that text without any costs nothing, and never at a start twice.
type shield struct {
	engine search.Searcher
	// next is the first start that has not been looked at.
	next int
	// reach is the furthest end of a phrase that starts before next.
	reach int

	// The engine has a window of the text, which decides the starts before until.
	until, windowEnd int
	// lead is how far until lies past the candidate that asked for the window.
	lead int
	// starved is set when only more text can decide the start at until.
	starved bool

	// phrases[taken:count] are yet to be looked at.
	taken, count int
	phrases      [32]search.Match
}

// phraseSpan returns the most bytes of text that an allowed phrase can take.
func phraseSpan(p *section.Pack) int {
	switch {
	case p.Allowed == nil:
		return 0
	case p.Fold.Case == format.Unicode:
		return 3 * p.Allowed.Keys.Longest // The Kelvin sign has three bytes, and folds to k.
	}
	return p.Allowed.Keys.Longest
}

func (h *shield) forgetWindow() { h.until, h.windowEnd, h.lead, h.starved = 0, 0, 0, false }

// shieldAt returns how far the phrases reach that start at or before start, or start
// if that is further. Unless known is set, more text may make them reach further.
func (s *Searcher) shieldAt(p *section.Pack, start int) (reach int, known bool) {
	h, span := &s.shield, phraseSpan(p)
	h.reach, h.next = max(h.reach, start), max(h.next, start-span+1)
	for h.next <= start {
		if h.next >= h.until {
			if h.starved {
				return h.reach, false
			}
			s.openWindow(start, span)
		}
		s.readWindow(p, start)
	}
	return h.reach, true
}

func (s *Searcher) openWindow(start, span int) {
	h := &s.shield
	// Where candidates are dense, windows grow, so that their overlaps stay a small share.
	if h.next < h.windowEnd {
		h.lead = min(max(4*h.lead, 2*span), max(maxRound, 2*span))
	} else {
		h.lead = 0
	}
	h.until = start + 1 + min(h.lead, len(s.text)-start-1)
	h.windowEnd = h.until + min(span, len(s.text)-h.until)
	h.taken, h.count = 0, 0
	isShort := h.windowEnd-h.until < span
	h.engine.ResetOpen(s.text[:h.windowEnd], h.next, search.Mode{EveryStart: true}, isShort && s.textOpen)
}

// readWindow moves next past start, or to the end of the window.
func (s *Searcher) readWindow(p *section.Pack, start int) {
	h := &s.shield
	for {
		if h.taken == h.count {
			if h.next > h.engine.Pos() {
				h.engine.Seek(h.next)
			}
			if h.taken, h.count = 0, h.engine.Next(p.Allowed, h.phrases[:]); h.count == 0 {
				break
			}
		}
		first := h.taken
		for h.taken < h.count && h.phrases[h.taken].Start < min(start+1, h.until) {
			h.taken++
		}
		// Later phrases tend to reach further, and then the earlier ones need no test.
		for i := h.taken - 1; i >= first; i-- {
			if phrase := &h.phrases[i]; phrase.Start >= h.next && phrase.End > h.reach {
				h.reach = max(h.reach, s.phraseEnd(p, *phrase))
			}
		}
		if h.taken < h.count {
			break
		}
	}
	if h.count == 0 && h.engine.Open() && h.engine.Pos() < h.until {
		h.until, h.starved = h.engine.Pos(), true
	}
	h.next = max(h.next, min(start+1, h.until))
}

// phraseEnd returns where the longest true occurrence at a phrase's start ends, if
// that is past the shield's reach.
func (s *Searcher) phraseEnd(p *section.Pack, phrase search.Match) int {
	start, ok := s.sourceStart(p, phrase.Start)
	for ; ok && phrase.End > s.shield.reach; phrase = s.shorter(p, &s.phraseEnds, phrase) {
		if end, v := s.sourceEnd(p, &s.phraseEnds.longest, phrase.End, false); v == accepted && end-start <= format.MaxMatchBytes {
			return phrase.End
		}
	}
	return 0
}
