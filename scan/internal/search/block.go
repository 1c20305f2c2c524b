package search

import (
	"math/bits"

	"github.com/triepack/triepack/internal/tables"
)

const maxBlock = 8192

// block is a stretch of the text, with a mark wherever a key may start.
type block struct {
	start, end int
	marks      [maxBlock / 64]uint64
}

// mark moves the block to text[start].
func (b *block) mark(_ *tables.Pack, text []byte, start int, _ bool) {
	b.start, b.end = start, start+min(len(text)-start, maxBlock)
	for i := range (b.end - start + 63) / 64 {
		b.marks[i] = ^uint64(0)
	}
}

// next returns the first mark from pos on. If there is none, it returns the
// block's end, or pos if that is later.
func (b *block) next(pos int) int {
	for pos < b.end {
		i := uint(pos - b.start)
		if word := b.marks[i/64%uint(len(b.marks))] >> (i % 64); word != 0 {
			return min(pos+bits.TrailingZeros64(word), b.end)
		}
		pos = min(pos+int(64-i%64), b.end)
	}
	return pos
}
