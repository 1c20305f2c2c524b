package loose

import (
	"slices"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/scan/internal/search"
)

// endSet is the places in the text where a match may end. With it, one AND tests 64
// nested keys, as a text of ligatures or of near-words can call for at every start.
// It is filled only as far as it is asked, and each place once a round.
type endSet struct {
	wholeWords bool
	// words has a bit for each place, after a first word of none.
	words []uint64
	// filled is the first place that has not been tested.
	filled int
}

func (e *endSet) reset(wholeWords bool) { e.wholeWords, e.words, e.filled = wholeWords, e.words[:0], 0 }

// cover tests the places inside m. Each m must start no earlier than the last.
func (e *endSet) cover(s *Searcher, p *section.Pack, m search.Match) {
	if old, needed := len(e.words), m.End/64+2; old < needed {
		e.words = slices.Grow(e.words, needed-old)[:needed]
		clear(e.words[old:])
	}
	// A phrase may start in source that a stream has let go, but matters only if it ends later.
	for e.filled = max(e.filled, m.Start+1, s.pos); e.filled < m.End; e.filled++ {
		if _, v := s.sourceEnd(p, e.filled, e.wholeWords); v != refused {
			e.words[e.filled/64+1] |= 1 << (e.filled % 64)
		}
	}
}

func (e *endSet) has(pos int) bool { return e.words[uint(pos)/64+1]>>(uint(pos)%64)&1 != 0 }

// before returns the bits of the 64 places before pos.
func (e *endSet) before(pos int) uint64 {
	word, bit := uint(pos)/64, uint(pos)%64
	return e.words[word]>>bit | e.words[word+1]<<1<<(63-bit)
}
