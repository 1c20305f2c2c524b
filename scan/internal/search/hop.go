package search

import (
	"unicode/utf8"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/internal/section/search"
)

// These are the fast twins of settleNext, for starts that come thick and fast. Each
// keeps its state in registers, and stops at whatever is rare: a word's edge beyond
// ASCII, a length that only a crafted pack has or, in most of them, a long key.

// hop settles decided starts from at on, and returns how many matches it wrote.
func (s *Searcher) hop(p *section.Pack, out []Match) (n int) {
	g, mode := s.segment, s.mode
	shorter, first := p.Filter.Links.For(mode.WholeWords)
	firstListed := mode.FirstListed && len(shorter) > 0 && !g.chosen
	switch {
	case g.resized || g.tested > 0 || len(g.due) > 0:
	case mode.Overlapping && !mode.WholeWords:
		n = g.hopFew(shorter, out)
		n += g.hopAll(shorter, out[n:])
	case mode.WholeWords && !mode.Overlapping && !firstListed:
		n = s.hopWords(p, shorter, out)
	case mode.WholeWords:
	case firstListed:
		n = g.hopFirst(first, mode, out)
	case mode.EveryStart:
		n = g.hopEvery(&p.Keys.Folded, out)
	default:
		n = g.hopLongest(out)
	}
	s.meter.steps += n
	return n
}

// isShort reports whether a capped length is that of a key, and its true one.
func isShort(length int) bool { return uint(length-1) < search.LongKey-1 }

// hopLongest takes one load to get from a match to the next.
func (g *segment) hopLongest(out []Match) (n int) {
	at, base, size := g.at, g.base, g.size
	outputs, ends := g.states[:g.decided], g.ends[:g.decided]
	for ; n < len(out) && uint(at) < uint(len(outputs)); n++ {
		key, end := search.Output(outputs[at]), int(ends[at])
		if !isShort(key.CappedLength()) || end > size {
			break
		}
		out[n], at = Match{key.Key(), base + end - key.CappedLength(), base + end}, end
	}
	g.at = at
	return n
}

// hopEvery takes the longest key of each start. Long keys are not rare here, since they may overlap.
func (g *segment) hopEvery(folded *keys.Strings, out []Match) (n int) {
	at, base, size := g.at, g.base, g.size
	outputs, ends := g.states[:g.decided], g.ends[:g.decided]
	for ; n < len(out) && uint(at) < uint(len(outputs)); n++ {
		key := search.Output(outputs[at])
		start, length := int(ends[at])-key.CappedLength(), key.Length(folded)
		if length == 0 || length > size-start {
			break
		}
		out[n], at = Match{key.Key(), base + start, base + start + length}, start+1
	}
	g.at = at
	return n
}

func (g *segment) hopFirst(first []search.Output, mode Mode, out []Match) (n int) {
	at, base, size := g.at, g.base, g.size
	outputs, ends := g.states[:g.decided], g.ends[:g.decided]
	for ; n < len(out) && uint(at) < uint(len(outputs)); n++ {
		longest := search.Output(outputs[at])
		key, start := link(first, longest), int(ends[at])-longest.CappedLength()
		end := start + key.CappedLength()
		if !longest.Present() || !isShort(key.CappedLength()) || end > size {
			break
		}
		out[n], at = Match{key.Key(), base + start, base + end}, mode.after(start, end)
	}
	g.at = at
	return n
}

// fewKeys at a start are as many as most lists have.
const fewKeys = 3

// hopFew is hopAll for starts with few keys, with no branch on how many. It writes three
// matches for each, and moves on only past those that are present.
func (g *segment) hopFew(shorter []search.Output, out []Match) (n int) {
	at, base, size := g.at, g.base, g.size
	outputs, ends := g.states[:g.decided], g.ends[:g.decided]
	for len(shorter) > 0 && n+fewKeys <= len(out) && uint(at) < uint(len(outputs)) {
		longest, end := search.Output(outputs[at]), int(ends[at])
		middle := link(shorter, longest)
		shortest := link(shorter, middle) & search.Output(-presence(middle))
		more := link(shorter, shortest) & search.Output(-presence(shortest))
		length := longest.CappedLength()
		if !isShort(length) || end > size || more.Present() || max(middle.CappedLength(), shortest.CappedLength()) >= length {
			break
		}
		start := base + end - length
		out[n] = Match{shortest.Key(), start, start + shortest.CappedLength()}
		n += presence(shortest)
		out[n] = Match{middle.Key(), start, start + middle.CappedLength()}
		n += presence(middle)
		out[n] = Match{longest.Key(), start, start + length}
		n, at = n+1, end-length+1
	}
	g.at = at
	return n
}

// presence is 1 for a key, and 0 for none.
func presence(key search.Output) int {
	return (key.CappedLength() + search.LongKey) / (search.LongKey + 1)
}

// hopAll takes every start, with the chain of its longest key if that fits in out.
func (g *segment) hopAll(shorter []search.Output, out []Match) (n int) {
	at, base, size := g.at, g.base, g.size
	outputs, ends := g.states[:g.decided], g.ends[:g.decided]
	for n < len(out) && uint(at) < uint(len(outputs)) {
		longest, end := search.Output(outputs[at]), int(ends[at])
		length, count := longest.CappedLength(), 1
		if !isShort(length) || end > size {
			break
		}
		// The chain runs from long to short, so it is counted and then written backwards.
		key, limit := link(shorter, longest), length
		for ; key.Present() && key.CappedLength() < limit && n+count <= len(out); count++ {
			key, limit = link(shorter, key), key.CappedLength()
		}
		if n+count > len(out) {
			break
		}
		start := base + end - length
		key = longest
		for i := n + count - 1; i >= n; i-- {
			out[i], key = Match{key.Key(), start, start + key.CappedLength()}, link(shorter, key)
		}
		n, at = n+count, end-length+1
	}
	g.at = at
	return n
}

// hopWords takes the longest whole word.
func (s *Searcher) hopWords(p *section.Pack, shorter []search.Output, out []Match) (n int) {
	g, mode, inside := s.segment, s.mode, &p.Filter.Inside
	outputs, ends, text := g.states[:g.decided], g.ends[:g.decided], s.text[:g.base+g.size]
	for n < len(out) && uint(g.at) < uint(len(outputs)) {
		key := search.Output(outputs[g.at])
		start := g.base + int(ends[g.at]) - key.CappedLength()
		if !key.Present() || start == 0 || text[start-1]|text[start] >= utf8.RuneSelf || inside.Joins(text[start-1], text[start]) {
			return n
		}
		next := start + 1
		for limit := len(text); key.Present(); key = link(shorter, key) {
			end := start + key.Length(&p.Keys.Folded)
			if end >= limit || text[end-1]|text[end] >= utf8.RuneSelf {
				return n
			}
			s.meter.steps++
			if limit = end; !inside.Joins(text[end], text[end-1]) {
				out[n], next = Match{key.Key(), start, end}, mode.after(start, end)
				n++
				break
			}
		}
		g.at = next - g.base
	}
	return n
}
