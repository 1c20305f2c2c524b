package search

import (
	"math/bits"
	"sync"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/search"
)

// Chunks start small, so that an early match is cheap, and grow to a size that
// pays for the calls and still fits a first-level cache.
const (
	minChunk = 256
	maxChunk = 8192
)

// slack is how far a window goes on past its last word of marks: the filter's
// reach, and the bytes that tell whether a character there needs folding.
const slack = search.FilterReach + search.ProbeSpan

// bitmap has a bit for each position of a window.
type bitmap = [(maxChunk + search.FilterReach) / 64]uint64

// chunk is a stretch of the text, with a mark wherever a key may start. It is too
// big to clear for each search, so nothing may depend on what it held before.
type chunk struct {
	start, end int
	marks      bitmap
	// known[nextKnown:knownCount] holds, in order, keys found at some of the marks.
	nextKnown, knownCount int
	known                 [maxKnown]knownKey

	// The rest is working memory.
	prefixes      prefixes
	hits, joined  bitmap
	window        [maxChunk + slack]byte
	entries       [maxChunk + 1]byte
	alive, passed positions
	texts         [lookUpBatch][]byte
	ids           [lookUpBatch]int
}

var chunkPool = sync.Pool{New: func() any { return new(chunk) }}

// advance moves the chunk to text[start]. If the text is open, it also marks
// where a key may start and run past the end. It returns the steps that the
// Bloom filter and the hash took.
func (c *chunk) advance(p *section.Pack, text []byte, start int, open, wholeWords bool) (steps int) {
	size := min(max(4*(c.end-c.start), minChunk), maxChunk)
	judged := len(text) - start
	if open {
		judged -= search.FilterReach
	}
	if judged > 0 && p.Filter.Present() {
		return c.filter(p, text[start:], c.move(start, min(size, judged)), wholeWords)
	}
	marks := c.move(start, min(size, len(text)-start))
	for i := range marks {
		marks[i] = ^uint64(0)
	}
	return 0
}

// move returns the marks that the chunk has at its new place.
func (c *chunk) move(start, size int) []uint64 {
	c.start, c.end, c.nextKnown, c.knownCount = start, start+size, 0, 0
	return c.marks[:(size+63)/64]
}

// seek readies the chunk for a search that goes on from pos.
func (c *chunk) seek(pos int) {
	if pos < c.start {
		c.move(pos, 0)
	}
	for c.nextKnown > 0 && int(c.known[c.nextKnown-1].pos) >= pos-c.start {
		c.nextKnown--
	}
}

func (c *chunk) isMarked(pos int) bool {
	i := uint(pos - c.start)
	return pos < c.end && c.marks[i/64]>>(i%64)&1 != 0
}

// next returns the first mark from pos on. If there is none, it returns the
// chunk's end, or pos if that is later.
func (c *chunk) next(pos int) int {
	if pos >= c.end {
		return pos
	}
	i := uint(pos - c.start)
	if word := c.marks[i/64] >> (i % 64); word != 0 {
		return min(pos+bits.TrailingZeros64(word), c.end)
	}
	rest := c.marks[i/64+1 : (c.end-c.start+63)/64]
	pos += int(64 - i%64)
	for len(rest) >= 4 && rest[0]|rest[1]|rest[2]|rest[3] == 0 {
		rest, pos = rest[4:], pos+4*64
	}
	for w, word := range rest {
		if word != 0 {
			return min(pos+64*w+bits.TrailingZeros64(word), c.end)
		}
	}
	return c.end
}
