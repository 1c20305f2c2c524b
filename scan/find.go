package scan

import (
	"iter"
	"runtime"
	"sync"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/scan/internal/search"
)

// Match is an occurrence of a key in a text.
type Match struct {
	// Key is the key's id.
	Key int
	// Start and End are the match's span in the text.
	Start, End int
}

// FindOption changes which matches a search reports.
type FindOption uint8

const (
	// WholeWords keeps only matches with no word character just before or just
	// after them. That is tested before the longest match is chosen.
	WholeWords FindOption = 1 << iota
	// Overlapping reports every occurrence, ordered by start and then by end.
	Overlapping
	// FirstListed takes the key with the lowest id at the leftmost place, not the
	// longest, as a regular expression's a|b does. [Overlapping] overrules it.
	FirstListed
)

// matchBatch is how many matches are taken from a search at a time.
const matchBatch = 32

func modeOf(options []FindOption) search.Mode {
	var all FindOption
	for _, option := range options {
		all |= option
	}
	return search.Mode{WholeWords: all&WholeWords != 0, Overlapping: all&Overlapping != 0, FirstListed: all&FirstListed != 0}
}

// Find yields the matches in text from left to right. Unless the options say
// otherwise, it takes the longest key at the leftmost place that has one, and
// goes on after it. It reads little past the match that it yields, so a caller
// that stops early does not pay for the rest of the text.
func (p *Pack) Find(text []byte, options ...FindOption) iter.Seq[Match] {
	// As in Tokens, the compiler inlines this and the caller's loop body into one loop.
	mode := modeOf(options)
	return func(yield func(Match) bool) {
		f := p.startFind(text, mode)
		if f == nil {
			return
		}
	batches:
		for batch := f.next(); len(batch) > 0; batch = f.next() {
			for _, m := range batch {
				if !yield(Match(m)) {
					break batches
				}
			}
		}
		f.release()
	}
}

// finding is one run of Find's iterator.
type finding struct {
	tables   *section.Pack
	searcher searcher
	batch    [findBatch]search.Match
}

// findBatch can exceed matchBatch since a pooled batch need not be cleared for each text.
const findBatch = 128

var findings = sync.Pool{New: func() any { return new(finding) }}

// startFind returns nil for a text that it sees to hold no key, as most short ones do.
func (p *Pack) startFind(text []byte, mode search.Mode) *finding {
	t := p.tables()
	if !t.Layered() && search.RulesOut(t, text) {
		runtime.KeepAlive(t)
		return nil
	}
	f := findings.Get().(*finding)
	f.tables = t
	f.searcher.Reset(text, mode)
	return f
}

func (f *finding) next() []search.Match {
	return f.batch[:f.searcher.Next(f.tables, f.batch[:])]
}

// release drops the pack and the text, which the pool must not keep alive.
func (f *finding) release() {
	f.searcher.Reset(nil, search.Mode{})
	f.tables = nil
	findings.Put(f)
}

// Contains reports whether [Pack.Find] would yield any match.
func (p *Pack) Contains(text []byte, options ...FindOption) bool {
	t := p.tables()
	if !t.Layered() && search.RulesOut(t, text) {
		runtime.KeepAlive(t)
		return false
	}
	var searcher searcher
	var first [1]search.Match
	searcher.Reset(text, modeOf(options))
	found := searcher.Next(t, first[:]) > 0
	searcher.Release()
	runtime.KeepAlive(t)
	return found
}

// Finder gives the matches of [Pack.Find] in batches. It serves one goroutine
// at a time.
type Finder struct {
	pack *Pack
	// tables lets a text under way finish after the pack is closed.
	tables   *section.Pack
	mode     search.Mode
	searcher searcher
}

// NewFinder returns a Finder at the start of text.
func (p *Pack) NewFinder(text []byte, options ...FindOption) *Finder {
	f := &Finder{pack: p, mode: modeOf(options)}
	f.Reset(text)
	return f
}

// Reset moves the Finder to the start of another text, and keeps its options.
func (f *Finder) Reset(text []byte) {
	f.tables = f.pack.tables()
	f.searcher.Reset(text, f.mode)
}

// Fill writes the next matches to the start of matches, and returns how many.
// That is less than len(matches) only at the end of the text.
func (f *Finder) Fill(matches []Match) int {
	t := f.tables
	var batch [matchBatch]search.Match
	filled := 0
	for filled < len(matches) {
		n := f.searcher.Next(t, batch[:min(len(batch), len(matches)-filled)])
		if n == 0 {
			break
		}
		for i, m := range batch[:n] {
			matches[filled+i] = Match(m)
		}
		filled += n
	}
	runtime.KeepAlive(t)
	return filled
}
