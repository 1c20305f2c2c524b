// Package loose is the layer over the search engine for packs that match loosely
// or have allowed phrases.
//
// It folds the text into a side buffer and keeps a map back to the original, as
// Lucene's character filters do. The engine, which knows nothing of this, names the
// longest key at each start of the buffer. Each such candidate is then held to the
// original text, and gives way to a shorter key or to none if it splits a cluster, is
// no whole word, or lies inside an allowed phrase.
//
// With the keys "f", "fine" and "sex", and the allowed phrase "sussex":
//
//	text        Ｆine  ﬁx Sussex
//	folded      fine fix sussex
//	candidates  fine f      sex
//
// "fine" is a match, "f" would split the ligature, and "sex" is shielded.
package loose

import (
	"math"
	"sync"
	"unicode/utf8"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/scan/internal/search"
)

// A round folds some more of the source and runs the engine over it. Rounds start
// small, so that an early match is cheap, and grow to pay for starting the engine.
const (
	minRound = 1 << 10
	maxRound = 64 << 10
)

// Searcher is a search through one text, or through a stream's. Each call must get
// the same pack.
//
// It has two kinds of offset. The source is the caller's text. The text is what the
// engine sees: the folded source, or in a pack that is not loose the source itself.
type Searcher struct {
	progress

	// These keep their memory from one search to the next.
	folder              folder
	keyEnds, phraseEnds endSet
	// due has the matches that are chosen and not yet delivered, the next one last.
	due        []search.Match
	candidates [32]search.Match
}

// progress is the part of a Searcher that each search starts afresh.
type progress struct {
	mode   search.Mode
	source []byte
	// open is set when more source may follow, and textOpen when more text may.
	open, textOpen bool
	text           []byte

	engine search.Searcher
	shield shield
	// candidates[next:count] are yet to be judged.
	next, count int
	// pos is the first start in the text that is not decided.
	pos int
	// settled is where in the source the next match starts at the earliest.
	settled int

	roundSize int
	// inRound is set while the engine has more to say, and stale when it is due
	// another round although there is nothing new to fold.
	inRound, stale bool
	// held is set when the candidate at pos depends on what is yet to come.
	held bool
	// resumable is set when the engine itself stopped at pos.
	resumable bool
	// horizon is where in the source the starts of this round end.
	horizon int
}

var searcherPool = sync.Pool{New: func() any { return new(Searcher) }}

// Start returns a search of a whole text. The caller releases it.
func Start(source []byte, mode search.Mode) *Searcher {
	s := searcherPool.Get().(*Searcher)
	s.mode, s.source, s.stale = mode, source, true
	return s
}

// Release ends the search and gives back its memory.
func (s *Searcher) Release() {
	s.engine.Release()
	s.shield.engine.Release()
	s.progress, s.due = progress{}, s.due[:0]
	s.folder.reset()
	s.keyEnds.reset()
	s.phraseEnds.reset()
	searcherPool.Put(s)
}

// Next writes the next matches to out, which is not empty, and returns how many.
// It returns 0 only when none is left that the source so far decides.
func (s *Searcher) Next(p *section.Pack, out []search.Match) (n int) {
	for n < len(out) {
		switch last := len(s.due) - 1; {
		case last >= 0:
			out[n], s.due = s.due[last], s.due[:last]
			n++
		case s.next < s.count:
			if n += s.decideEasy(p, out[n:]); s.next == s.count || n == len(out) {
				continue
			}
			candidate := s.candidates[s.next]
			s.next++
			if candidate.Start >= s.pos {
				s.judge(p, candidate)
			}
		case n > 0 || !s.fetch(p):
			return n
		}
	}
	return n
}

// fetch gets more candidates, and reports whether there were any.
func (s *Searcher) fetch(p *section.Pack) bool {
	for s.inRound || s.startRound(p) {
		if !s.held {
			if s.pos > s.engine.Pos() {
				s.engine.Seek(s.pos)
			}
			if s.next, s.count = 0, s.engine.Next(p.ForFolded(), s.candidates[:]); s.count > 0 {
				return true
			}
		}
		s.endRound(p)
	}
	return false
}

// hold ends the round at a start that it cannot decide.
func (s *Searcher) hold(start int) {
	s.pos, s.held, s.next, s.due = start, true, s.count, s.due[:0]
}

func (s *Searcher) startRound(p *section.Pack) bool {
	mode := search.Mode{EveryStart: true}
	s.horizon = math.MaxInt
	switch isLoose := p.Fold.Loose != nil; {
	case !isLoose && s.stale:
		// Only in the source can the engine test for whole words.
		s.text, s.textOpen, mode.WholeWords = s.source, s.open, s.mode.WholeWords
	case isLoose && (s.stale || s.folder.read < len(s.source)):
		s.foldMore(p)
	case isLoose && s.open && len(s.source)-s.settled > 3*format.MaxMatchBytes:
		// A stream has long brought only characters that are passed over. Whatever
		// comes now is too far from the older starts to be part of their matches.
		s.horizon, s.textOpen, s.resumable = len(s.source)-2*format.MaxMatchBytes, false, false
	default:
		return false
	}
	if s.resumable {
		s.engine.Resume(s.text, s.pos, s.textOpen)
	} else {
		s.engine.ResetOpen(s.text, s.pos, mode, s.textOpen)
	}
	s.shield.forgetWindow()
	s.keyEnds.forgetStretches()
	s.phraseEnds.forgetStretches()
	s.inRound, s.stale, s.held = true, false, false
	return true
}

func (s *Searcher) foldMore(p *section.Pack) {
	f := &s.folder
	s.shiftText(f.discardBefore(s.pos - phraseSpan(p)))
	s.roundSize = min(max(4*s.roundSize, minRound), maxRound)
	// The engine may read the undecided text again, so more than that must be new.
	least := 2 * (len(f.folded) - s.pos)
	size := min(max(s.roundSize, least), len(s.source)-f.read)
	f.fold(p, s.source, f.read+size, len(f.folded)+least, s.open)
	s.textOpen = s.open || f.read < len(s.source)
	s.text = f.final(p.Fold.Loose, s.source, s.textOpen)
}

func (s *Searcher) endRound(p *section.Pack) {
	s.inRound, s.resumable = false, false
	switch {
	case s.horizon != math.MaxInt:
		for s.pos < len(s.text) && (s.folder.sourceOf(s.pos) < s.horizon || !utf8.RuneStart(s.text[s.pos])) {
			s.pos++
		}
		s.stale = true
	case !s.held:
		s.resumable = s.textOpen && s.pos <= s.engine.Pos()
		s.pos = min(max(s.pos, s.engine.Pos()), len(s.text))
	}
	if p.Fold.Loose == nil {
		s.settled = s.pos
	} else {
		s.settled = max(s.settled, s.folder.sourceOf(s.pos))
	}
}

// shiftText moves the offsets in the text, which has lost its first n bytes.
func (s *Searcher) shiftText(n int) {
	if n == 0 {
		return
	}
	s.pos -= n
	s.keyEnds.reset()
	s.phraseEnds.reset()
	s.shield.next, s.shield.reach = max(s.shield.next-n, 0), max(s.shield.reach-n, 0)
}
