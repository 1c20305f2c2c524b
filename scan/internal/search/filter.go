package search

import (
	"sync"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/cpu"
	"github.com/triepack/triepack/internal/tables"
)

// slack is how far a window goes on past the last marked position: the filter's
// reach, and the rest of a character that starts within it.
const slack = tables.FilterReach + 8

// scratch is working memory for one block. It is too big to clear for each
// search, and nothing depends on what it held before.
type scratch struct {
	window [maxBlock + slack]byte
	hits   [maxBlock / 64]uint64
	// climbing and passed list positions in the block.
	climbing, passed positions
}

var scratchPool = sync.Pool{New: func() any { return new(scratch) }}

// filterBlock marks where keys may start in the first 64*len(marks) bytes of
// text. Marks past the end of text mean nothing.
func filterBlock(p *tables.Pack, text []byte, marks []uint64) {
	s := scratchPool.Get().(*scratch)
	clear(marks)
	window := s.windowOn(&p.Fold, text, marks)
	if p.Filter.Nibbles.Present() {
		markNibbles(p.Kernel, &p.Filter.Nibbles, window, marks)
	}
	if p.Filter.Grams.Present() {
		s.markLongKeys(p.Kernel, &p.Filter, tables.Blur(p.Fold.Case), window, marks)
	}
	scratchPool.Put(s)
}

// windowOn returns the bytes that the kernels may read for these marks. They are
// a copy where the text ends too soon or needs folding. A key lies wholly inside
// the text, so what the copy holds past the text's end can hide no match.
func (s *scratch) windowOn(fold *tables.Fold, text []byte, marks []uint64) []byte {
	size := 64*len(marks) + slack
	text = text[:min(size, len(text))]
	needsFolding := fold.Case == format.Unicode && asciiPrefix(text) < len(text)
	if len(text) == size && !needsFolding {
		return text
	}
	copy(s.window[:], text)
	if needsFolding {
		foldInPlace(fold, s.window[:len(text)], marks)
	}
	return s.window[:size]
}

// markLongKeys marks the positions that pass the grams and then the ladder. Each
// step is one pass over what the last one kept, with no branch on the text.
func (s *scratch) markLongKeys(kernel cpu.Kernel, f *tables.Filter, blur uint64, window []byte, marks []uint64) {
	hits := s.hits[:len(marks)]
	testGrams(kernel, &f.Grams, blur, window, hits)
	climbing, passed := listBits(kernel, hits, &s.climbing), 0
	for _, length := range f.Ladder.Rungs {
		if climbing == 0 {
			break
		}
		r := rung{length: int(length), blur: blur, words: f.Ladder.Words}
		var stopped int
		climbing, stopped = climb(kernel, r, window, s.climbing[:climbing], s.passed[passed:])
		passed += stopped
	}
	for _, pos := range s.passed[:passed] {
		marks[pos/64] |= 1 << (pos % 64)
	}
}
