package loose

import (
	"slices"
	"unicode/utf8"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/scan/internal/search"
)

// endSet is the places in the text where a match may end. With it, one AND tests 64
// nested keys, as a text of ligatures or of near-words can call for at every start.
// It is filled only as far as it is asked, and each place once.
type endSet struct {
	// words has a bit for each place, after a first word of none.
	words []uint64
	// filled is the first place that has not been tested, and last the last in the set.
	filled, last int
	// lastHidden is the last in the set that only the source shows to end a word, as in "a.b".
	lastHidden int
	// The ends of the longest keys run ahead of the filling, so each has a cursor.
	longest, filling cursor
}

func (e *endSet) reset() { *e = endSet{words: e.words[:0]} }

func (e *endSet) forgetStretches() {
	e.longest.forgetStretch()
	e.filling.forgetStretch()
}

// cover tests the places inside m, at which shorter keys of k may end. No m may start
// before an earlier one, unless both start before s.pos. A place that is undecided is
// in the set.
func (e *endSet) cover(s *Searcher, p *section.Pack, k *keys.Keys, m search.Match, wholeWords bool) {
	if old, needed := len(e.words), m.End/64+2; old < needed {
		e.words = slices.Grow(e.words, needed-old)[:needed]
		clear(e.words[old:])
	}
	// A phrase may start in source that a stream has let go, but matters only if it ends later.
	at, text := max(e.filled, m.Start+1, s.pos), s.text
	for ; at < m.End; at++ {
		if !k.MayEndBetween(text[at-1], text[at]) {
			continue
		}
		// Between two ASCII characters of a stretch, one table tells all that sourceEnd would.
		if c := &e.filling; c.holds(at-1, at) && s.source[at+c.shift-1]|s.source[at+c.shift] < utf8.RuneSelf {
			if wholeWords && p.Filter.Inside.Joins(s.source[at+c.shift], s.source[at+c.shift-1]) {
				continue
			}
		} else if _, v := s.sourceEnd(p, c, at, wholeWords); v == refused {
			continue
		}
		e.words[at/64+1] |= 1 << (at % 64)
		if e.last = at; wholeWords && (text[at] >= utf8.RuneSelf || p.Words.Joins(rune(text[at]))) {
			e.lastHidden = at
		}
	}
	e.filled = at
}

func (e *endSet) has(pos int) bool { return e.words[uint(pos)/64+1]>>(uint(pos)%64)&1 != 0 }

// before returns the bits of the 64 places before pos.
func (e *endSet) before(pos int) uint64 {
	word, bit := uint(pos)/64, uint(pos)%64
	return e.words[word]>>bit | e.words[word+1]<<1<<(63-bit)
}
