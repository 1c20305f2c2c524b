package search

import (
	"math/bits"
	"sync"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/search"
)

// Blocks start small, so that an early match is cheap, and grow to a size that
// pays for the calls and still fits a first-level cache.
const (
	minBlock = 256
	maxBlock = 8192
)

// slack is how far a window goes on past its last word of marks: the filter's
// reach, and the bytes that tell whether a character there needs folding.
const slack = search.FilterReach + search.ProbeSpan

// bitmap has a bit for each position of a window.
type bitmap = [(maxBlock + search.FilterReach) / 64]uint64

// block is a stretch of the text, with a mark wherever a key may start. It is too
// big to clear for each search, so nothing may depend on what it held before.
type block struct {
	start, end int
	marks      bitmap
	// known[nextKnown:knownCount] holds, in order, keys found at some of the marks.
	nextKnown, knownCount int
	known                 [maxKnown]knownKey

	// The rest is working memory.
	prefixes         prefixes
	hits, joined     bitmap
	window           [maxBlock + slack]byte
	entries          [maxBlock + 1]byte
	climbing, passed positions
	texts            [lookUpBatch][]byte
	ids              [lookUpBatch]int
}

var blockPool = sync.Pool{New: func() any { return new(block) }}

// advance moves the block to text[start]. If the text is open, it also marks
// where a key may start and run past the end.
func (b *block) advance(p *section.Pack, text []byte, start int, open, wholeWords bool) {
	size := min(max(4*(b.end-b.start), minBlock), maxBlock)
	judged := len(text) - start
	if open {
		judged -= search.FilterReach
	}
	if judged > 0 && p.Filter.Present() {
		b.filter(p, text[start:], b.move(start, min(size, judged)), wholeWords)
		return
	}
	marks := b.move(start, min(size, len(text)-start))
	for i := range marks {
		marks[i] = ^uint64(0)
	}
}

// move returns the marks that the block has at its new place.
func (b *block) move(start, size int) []uint64 {
	b.start, b.end, b.nextKnown, b.knownCount = start, start+size, 0, 0
	return b.marks[:(size+63)/64]
}

// seek readies the block for a search that goes on from pos.
func (b *block) seek(pos int) {
	if pos < b.start {
		b.move(pos, 0)
	}
	for b.nextKnown > 0 && int(b.known[b.nextKnown-1].pos) >= pos-b.start {
		b.nextKnown--
	}
}

func (b *block) isMarked(pos int) bool {
	i := uint(pos - b.start)
	return pos < b.end && b.marks[i/64]>>(i%64)&1 != 0
}

// next returns the first mark from pos on. If there is none, it returns the
// block's end, or pos if that is later.
func (b *block) next(pos int) int {
	if pos >= b.end {
		return pos
	}
	i := uint(pos - b.start)
	if word := b.marks[i/64] >> (i % 64); word != 0 {
		return min(pos+bits.TrailingZeros64(word), b.end)
	}
	rest := b.marks[i/64+1 : (b.end-b.start+63)/64]
	pos += int(64 - i%64)
	for len(rest) >= 4 && rest[0]|rest[1]|rest[2]|rest[3] == 0 {
		rest, pos = rest[4:], pos+4*64
	}
	for w, word := range rest {
		if word != 0 {
			return min(pos+64*w+bits.TrailingZeros64(word), b.end)
		}
	}
	return b.end
}
