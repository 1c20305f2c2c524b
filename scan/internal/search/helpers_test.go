package search_test

import (
	"cmp"
	"slices"
	"testing"
	"unicode/utf8"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/internal/section/trie"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/testkit/packtest"
	"github.com/triepack/triepack/scan/internal/search"
)

// modes returns every mode that differs from the others.
func modes() (all []search.Mode) {
	for _, mode := range []search.Mode{{}, {Overlapping: true}, {FirstListed: true}, {EveryStart: true}, {EveryStart: true, FirstListed: true}} {
		all = append(all, mode)
		mode.WholeWords = true
		all = append(all, mode)
	}
	return all
}

func open(t *testing.T, data []byte, kernel cpu.Kernel) *section.Pack {
	return packtest.Tables(packtest.Open(t, data, kernel))
}

// plainFind walks the trie from every start.
func plainFind(p *section.Pack, text []byte, mode search.Mode) (matches []search.Match) {
	for start := 0; start < len(text); start++ {
		if mode.WholeWords && !p.Words.CanStart(text, start) {
			continue
		}
		var walk trie.Walk
		var here []search.Match
		for hit, ok := walk.Next(&p.Index, text[start:]); ok; hit, ok = walk.Next(&p.Index, text[start:]) {
			if !mode.WholeWords || p.Words.CanEnd(text, start+hit.Length) {
				here = append(here, search.Match{Key: hit.Key, Start: start, End: start + hit.Length})
			}
		}
		if mode.Overlapping || len(here) == 0 {
			matches = append(matches, here...)
			continue
		}
		chosen := here[len(here)-1]
		if mode.FirstListed {
			chosen = slices.MinFunc(here, func(a, b search.Match) int { return cmp.Compare(a.Key, b.Key) })
		}
		if matches = append(matches, chosen); !mode.EveryStart {
			start = chosen.End - 1
		}
	}
	return matches
}

// run is one way to take a text through a searcher.
type run struct {
	mode search.Mode
	// read is how many bytes arrive at a time, or 0 for a whole text.
	read  int
	batch int
	// forced skips the prefilter.
	forced bool
}

// search hands each match to found, with the number of bytes that had arrived. It
// returns the steps that the search took.
func (r run) search(p *section.Pack, text []byte, found func(m search.Match, arrived int)) int {
	return r.finish(p, text, found).Steps()
}

// finish is search, but returns the searcher as the text's end left it.
func (r run) finish(p *section.Pack, text []byte, found func(m search.Match, arrived int)) *search.Searcher {
	s := new(search.Searcher)
	s.ResetOpen(nil, 0, r.mode, true)
	if r.forced {
		s.ForceAutomaton(p)
	}
	batch := make([]search.Match, r.batch)
	for arrived, dropped := 0, 0; s.Open(); {
		more := r.read > 0 && arrived < len(text)
		for arrived = min(arrived+cmp.Or(r.read, len(text)), len(text)); !endsWhole(text[:arrived]) && arrived < len(text); {
			arrived++
		}
		// Like a stream, it lets go of the text that is settled.
		pos := dropped + s.Pos()
		dropped = max(pos-keys.WordContext, 0)
		s.Resume(text[dropped:arrived], pos-dropped, more && endsWhole(text[:arrived]))
		for n := s.Next(p, batch); n > 0; n = s.Next(p, batch) {
			for _, m := range batch[:n] {
				found(search.Match{Key: m.Key, Start: dropped + m.Start, End: dropped + m.End}, arrived)
			}
		}
	}
	return s
}

func endsWhole(text []byte) bool {
	for i := max(len(text)-utf8.UTFMax+1, 0); i < len(text); i++ {
		if !utf8.FullRune(text[i:]) {
			return false
		}
	}
	return true
}
