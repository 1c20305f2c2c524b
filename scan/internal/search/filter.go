package search

import (
	"math/bits"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/search"
	"github.com/triepack/triepack/internal/sys/cpu"
)

// filter marks where keys may start in the first 64*len(marks) bytes of text.
// Marks past the block's end mean nothing. Each stage is one pass over what the
// last one kept, with no branch on the text.
func (b *block) filter(p *section.Pack, text []byte, marks []uint64, wholeWords bool) {
	f, hits := &p.Filter, b.hits[:len(marks)]
	clear(marks)
	window := b.windowOn(p, text, marks)
	if f.Nibbles.Present() {
		markNibbles(p.Kernel, &f.Nibbles, window, marks)
		if wholeWords {
			b.keepWordStarts(p, window, marks)
		}
	}
	if f.Grams.Present() {
		b.testGrams(p.Kernel, &f.Grams, search.HashMaskFor(p.Fold.Case), window, hits)
		if wholeWords {
			b.keepWordStarts(p, window, hits)
		}
		if stops := b.climbLadder(p, window, hits, marks); stops > 0 {
			b.lookUpStops(p, text, hits, marks, stops)
		}
	}
}

// windowOn returns the bytes that the kernels may read for these marks. They are
// a copy where the text ends too soon or needs folding. A key lies wholly inside
// the text, so what the copy holds past the text's end can hide no match.
func (b *block) windowOn(p *section.Pack, text []byte, marks []uint64) []byte {
	size := 64*len(marks) + slack
	text = text[:min(size, len(text))]
	needsFolding := p.Fold.Case == format.Unicode && !isASCII(text)
	if len(text) == size && !needsFolding {
		return text
	}
	window := b.window[:size]
	copy(window, text)
	if needsFolding {
		b.foldCapitals(p, window, marks)
	}
	return window
}

// testGrams sets hits to the block's positions that pass the grams.
func (b *block) testGrams(kernel cpu.Kernel, g *search.Grams, mask search.HashMask, window []byte, hits []uint64) {
	stride := int(g.Stride)
	samples := 64 * len(hits) >> (stride - 1)
	// Each sample up to the block's end needs the one after it too.
	needed := (b.end-b.start-1)>>(stride-1) + 2
	lookUpGrams(kernel, g, mask.First(int(g.Width)), window[stride-1:], b.entries[:min(needed, samples)])
	if needed > samples {
		b.entries[samples] = g.Entries[g.Slot(window[64*len(hits)+stride-1:], mask)]
	}
	pairGrams(kernel, g, b.entries[:samples+1], hits)
	hits[len(hits)-1] &= ^uint64(0) >> (64*len(hits) - (b.end - b.start))
}

// keepWordStarts clears the marks inside ASCII words, if there are enough marks
// to pay for the pass.
func (b *block) keepWordStarts(p *section.Pack, window []byte, marks []uint64) {
	count, worthwhile := 0, 2*len(marks)
	if p.Kernel == cpu.Portable {
		worthwhile *= 4
	}
	for _, word := range marks {
		count += bits.OnesCount64(word)
	}
	if count < worthwhile {
		return
	}
	joined := b.joined[:len(marks)]
	clear(joined)
	markNibbles(p.Kernel, &p.Filter.Joined, window, joined)
	var carry uint64
	for i, word := range joined {
		marks[i] &^= word<<1 | carry
		carry = word >> 63
	}
}
