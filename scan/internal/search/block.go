package search

import (
	"math/bits"

	"github.com/triepack/triepack/internal/tables"
)

// Blocks start small, so that an early match is cheap, and grow to a size that
// pays for the calls and still fits a first-level cache.
const (
	minBlock = 256
	maxBlock = 8192
)

// block is a stretch of the text, with a mark wherever a key may start.
type block struct {
	start, end int
	marks      [maxBlock / 64]uint64
}

// restart makes the block empty.
func (b *block) restart(pos int) { b.start, b.end = pos, pos }

// mark moves the block to text[start]. If the text is open, it also marks where
// a key may start and run past the end.
func (b *block) mark(p *tables.Pack, text []byte, start int, open bool) {
	size := min(max(4*(b.end-b.start), minBlock), maxBlock)
	judged := len(text) - start
	if open {
		judged -= tables.FilterReach
	}
	if judged <= 0 || !p.Filter.Present() {
		marks := b.move(start, min(size, len(text)-start))
		for i := range marks {
			marks[i] = ^uint64(0)
		}
		return
	}
	filterBlock(p, text[start:], b.move(start, min(size, judged)))
}

// move returns the marks that the block has at its new place.
func (b *block) move(start, size int) []uint64 {
	b.start, b.end = start, start+size
	return b.marks[:(size+63)/64]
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
	for w, word := range b.marks[i/64+1 : (b.end-b.start+63)/64] {
		if word != 0 {
			return min(pos+int(64-i%64)+64*w+bits.TrailingZeros64(word), b.end)
		}
	}
	return b.end
}
