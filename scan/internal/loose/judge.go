package loose

import (
	"unicode/utf8"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/scan/internal/search"
)

// verdict is the answer to whether a match can end at some place.
type verdict uint8

const (
	refused verdict = iota
	accepted
	undecided
)

// judge decides the start of a candidate, which has the longest key there.
func (s *Searcher) judge(p *section.Pack, candidate search.Match) {
	start, ok := s.sourceStart(p, candidate.Start)
	if start >= s.horizon {
		s.hold(s.pos)
		return
	}
	s.pos = candidate.Start + 1
	// Only crafted keys, which may be halves of characters, can start before settled.
	if !ok || start < s.settled {
		return
	}
	if s.mode.WholeWords && !p.Words.CanStart(s.source, start) {
		s.skipWord(p)
		return
	}
	// A match must end past this.
	reach := candidate.Start
	if p.Allowed != nil {
		var known bool
		if reach, known = s.shieldAt(p, candidate.Start); !known && reach < candidate.End {
			s.hold(candidate.Start)
			return
		}
	}
	var end int
	switch {
	case s.mode.Overlapping:
		s.takeAll(p, candidate, start, reach)
	case s.mode.FirstListed:
		end = s.takeFirstListed(p, candidate, start, reach)
	default:
		end = s.takeLongest(p, candidate, start, reach)
	}
	if len(s.due) > 0 && !s.mode.Overlapping && !s.mode.EveryStart {
		s.pos, s.settled = end, s.due[0].End
	}
}

// takeLongest, like the next two, makes due what it accepts of m and the shorter keys
// at its start. It returns where that ends in the text.
func (s *Searcher) takeLongest(p *section.Pack, m search.Match, start, reach int) int {
	for ; m.End > reach; m = s.shorter(p, &s.keyEnds, m) {
		if s.take(p, m, start) != refused {
			break
		}
	}
	return m.End
}

func (s *Searcher) takeAll(p *section.Pack, m search.Match, start, reach int) {
	for m.End > reach && s.take(p, m, start) != undecided {
		m = s.shorter(p, &s.keyEnds, m)
	}
}

func (s *Searcher) takeFirstListed(p *section.Pack, m search.Match, start, reach int) (end int) {
	if first := s.cutTo(p, m, p.Keys.Link(m.Key).First); first.End > reach && s.take(p, first, start) != refused {
		return first.End
	}
	best := p.Keys.Len()
	for ; m.End > reach && int(p.Keys.Link(m.Key).First) < best; m = s.shorter(p, &s.keyEnds, m) {
		if m.Key > best {
			continue
		}
		switch s.take(p, m, start) {
		case undecided:
			return 0
		case accepted:
			best, end, s.due = m.Key, m.End, append(s.due[:0], s.due[len(s.due)-1])
		case refused:
		}
	}
	return end
}

// take makes m due if it can end where it does, or holds the search if that is undecided.
func (s *Searcher) take(p *section.Pack, m search.Match, start int) verdict {
	end, v := s.sourceEnd(p, &s.keyEnds.longest, m.End, s.mode.WholeWords)
	switch {
	case v == refused || end-start > format.MaxMatchBytes:
		return refused
	case v == undecided:
		s.hold(m.Start)
	default:
		s.due = append(s.due, search.Match{Key: m.Key, Start: start, End: end})
	}
	return v
}

// sourceStart maps a start in the text to the source, unless it splits a cluster.
func (s *Searcher) sourceStart(p *section.Pack, pos int) (int, bool) {
	if p.Fold.Loose == nil {
		return pos, true
	}
	return s.folder.start(pos)
}

// sourceEnd maps an end in the text to the source, and tests it.
func (s *Searcher) sourceEnd(p *section.Pack, c *cursor, pos int, wholeWords bool) (int, verdict) {
	end, ok := pos, true
	if p.Fold.Loose != nil {
		end, ok = s.folder.end(c, s.source, pos)
	}
	switch {
	case ok && wholeWords && s.open && !p.Words.EndIsKnown(s.source, end):
		return end, undecided
	case !ok || wholeWords && !p.Words.CanEnd(s.source, end):
		return end, refused
	}
	return end, accepted
}

// shorter returns the next key of a list at m's start, or an empty match. Where the
// list has skips, it passes over the keys whose ends are refused.
func (s *Searcher) shorter(p *section.Pack, ends *endSet, m search.Match) search.Match {
	list, wholeWords := p, s.mode.WholeWords
	if ends == &s.phraseEnds {
		list, wholeWords = p.Allowed, false
	}
	k := &list.Keys
	if len(k.Skips) == 0 {
		return s.cutTo(list, m, k.Link(m.Key).Shorter)
	}
	if ends.cover(s, p, k, m, wholeWords); ends.last <= m.Start {
		return search.Match{}
	}
	base, id, end := m.End-k.Length(m.Key), uint32(m.Key), m.End
	// Where the text shows each word's end, so does the key, and one link leads to the next.
	if words := list.Filter.Links.ShorterWord; wholeWords && len(words) > 0 && ends.lastHidden <= m.Start {
		word := words[id]
		id, end = uint32(word.Key()), base+k.Length(word.Key())
		switch {
		case !word.Present() || end <= m.Start || end >= m.End: // Only Verify proves this link shorter.
			return search.Match{}
		case ends.has(end):
			return search.Match{Key: int(id), Start: m.Start, End: end}
		}
	}
	// validate's checkLinks has proved that each step shortens the key.
	for {
		if skip := &k.Skips[id]; skip.Lengths&ends.before(end) == 0 {
			id = skip.Next
		} else {
			id = k.Links[id].Shorter
		}
		if id == keys.NoKey {
			return search.Match{}
		}
		if end = base + k.Length(int(id)); end <= m.Start {
			return search.Match{}
		}
		if ends.has(end) {
			return search.Match{Key: int(id), Start: m.Start, End: end}
		}
	}
}

// cutTo returns the match of a key that is a prefix of m's, or for keys.NoKey an empty one.
func (s *Searcher) cutTo(list *section.Pack, m search.Match, id uint32) search.Match {
	if id == keys.NoKey {
		return search.Match{}
	}
	key, length := list.Keys.Folded.At(m.Key), list.Keys.Length(int(id))
	end := m.End - (len(key) - length)
	if list.Fold.Case == format.Unicode {
		end = m.Start + sameCharacters(s.text[m.Start:m.End], key, length)
	}
	return search.Match{Key: int(id), Start: m.Start, End: end}
}

// sameCharacters returns how much of text has as many characters as key[:length].
// Case folding keeps their number, though not their lengths. It counts from the nearer end.
func sameCharacters(text, key []byte, length int) (n int) {
	if length <= len(key)/2 {
		for range utf8.RuneCount(key[:length]) {
			_, size := utf8.DecodeRune(text[n:])
			n += size
		}
		return n
	}
	n = len(text)
	for range utf8.RuneCount(key[length:]) {
		_, size := utf8.DecodeLastRune(text[:n])
		n -= size
	}
	return n
}
