package loose

import (
	"math"
	"slices"
	"unicode/utf8"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/scan/internal/search"
)

// Some texts have a candidate at every byte. The loops here decide a run of easy ones
// without a call for each, and leave the first hard one to judge, their plain twin.

// decideEasy writes the matches of such a run to out, and returns how many.
func (s *Searcher) decideEasy(p *section.Pack, out []search.Match) int {
	switch {
	case s.horizon != math.MaxInt:
	case p.Allowed != nil:
		s.skipShielded()
	case s.mode.WholeWords:
	case s.mode.Overlapping:
		return s.allInStretch(&p.Keys, out)
	default:
		return s.chooseInStretch(&p.Keys, out)
	}
	return 0
}

// skipShielded passes the candidates that lie inside a phrase that is known already.
func (s *Searcher) skipShielded() {
	for ; s.next < s.count && s.candidates[s.next].End <= s.shield.reach; s.next++ {
		s.pos = max(s.pos, s.candidates[s.next].Start+1)
	}
}

// skipWord passes the rest of an ASCII word, so that the engine need not name its keys.
func (s *Searcher) skipWord(p *section.Pack) {
	for c := &s.folder.starts; c.holds(s.pos, s.pos) && s.pos < len(s.text); s.pos++ {
		if at := s.pos + c.shift; s.source[at] >= utf8.RuneSelf || p.Words.CanStart(s.source, at) {
			break
		}
	}
}

// inStretch maps a match that lies in the current stretch, where no end is refused.
func (s *Searcher) inStretch(m search.Match) (search.Match, bool) {
	c := &s.folder.starts
	return search.Match{Key: m.Key, Start: m.Start + c.shift, End: m.End + c.shift}, c.holds(m.Start, m.End) && m.Start+c.shift >= s.settled
}

func (s *Searcher) chooseInStretch(k *keys.Keys, out []search.Match) (n int) {
	for ; s.next < s.count && n < len(out); s.next++ {
		m := s.candidates[s.next]
		if m.Start < s.pos {
			continue
		}
		if s.mode.FirstListed {
			m.Key = int(k.Link(m.Key).First)
			m.End = m.Start + k.Length(m.Key)
		}
		mapped, ok := s.inStretch(m)
		if !ok {
			break
		}
		out[n] = mapped
		n++
		if s.pos = m.Start + 1; !s.mode.EveryStart {
			s.pos, s.settled = m.End, mapped.End
		}
	}
	return n
}

func (s *Searcher) allInStretch(k *keys.Keys, out []search.Match) (n int) {
	for ; s.next < s.count; s.next++ {
		longest := s.candidates[s.next]
		if longest.Start < s.pos {
			continue
		}
		m, ok := s.inStretch(longest)
		if !ok {
			break
		}
		// Links go from long to short, and matches the other way.
		first := n
		for m.End > m.Start {
			if n == len(out) {
				return first
			}
			out[n] = m
			n++
			shorter := k.Link(m.Key).Shorter
			if shorter == keys.NoKey {
				break
			}
			m.Key, m.End = int(shorter), m.End-(k.Length(m.Key)-k.Length(int(shorter)))
		}
		slices.Reverse(out[first:n])
		s.pos = longest.Start + 1
	}
	return n
}
