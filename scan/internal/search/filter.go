package search

import (
	"math/bits"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/search"
	"github.com/triepack/triepack/internal/sys/cpu"
)

// filter marks where keys may start in the first 64*len(marks) bytes of text.
// Marks past the chunk's end mean nothing. Each stage is one pass over what the
// last one kept, with no branch on the text. It returns the steps of the last two.
func (c *chunk) filter(p *section.Pack, text []byte, marks []uint64, wholeWords bool) (steps int) {
	f, hits := &p.Filter, c.hits[:len(marks)]
	clear(marks)
	window := c.windowOn(p, text, marks)
	if f.Nibbles.Present() {
		markNibbles(p.Kernel, &f.Nibbles, window, marks)
		if wholeWords {
			c.keepWordStarts(p, window, marks)
		}
	}
	if f.Grams.Present() {
		c.testGrams(p.Kernel, &f.Grams, search.HashMaskFor(p.Fold.Case), window, hits)
		if wholeWords {
			c.keepWordStarts(p, window, hits)
		}
		probes, ends := c.sift(p, window, hits, marks)
		if ends > 0 {
			c.lookUpEnds(p, text, hits, marks, ends)
		}
		steps = probes + lookUpSteps*min(ends, maxKnown)
	}
	return steps
}

// windowOn returns the bytes that the kernels may read for these marks. They are
// a copy where the text ends too soon or needs folding. A key lies wholly inside
// the text, so what the copy holds past the text's end can hide no match.
func (c *chunk) windowOn(p *section.Pack, text []byte, marks []uint64) []byte {
	size := 64*len(marks) + slack
	text = text[:min(size, len(text))]
	needsFolding := p.Fold.Case == format.Unicode && !isASCII(text)
	if len(text) == size && !needsFolding {
		return text
	}
	window := c.window[:size]
	copy(window, text)
	if needsFolding {
		c.foldCapitals(p, window, marks)
	}
	return window
}

// testGrams sets hits to the chunk's positions that pass the grams.
func (c *chunk) testGrams(kernel cpu.Kernel, g *search.Grams, mask search.HashMask, window []byte, hits []uint64) {
	stride := int(g.Stride)
	samples := 64 * len(hits) >> (stride - 1)
	// Each sample up to the chunk's end needs the one after it too.
	needed := (c.end-c.start-1)>>(stride-1) + 2
	lookUpGrams(kernel, g, mask.First(int(g.Width)), window[stride-1:], c.entries[:min(needed, samples)])
	if needed > samples {
		c.entries[samples] = g.Entries[g.Slot(window[64*len(hits)+stride-1:], mask)]
	}
	pairGrams(kernel, g, c.entries[:samples+1], hits)
	hits[len(hits)-1] &= ^uint64(0) >> (64*len(hits) - (c.end - c.start))
}

// keepWordStarts clears the marks inside ASCII words, if there are enough marks
// to pay for the pass.
func (c *chunk) keepWordStarts(p *section.Pack, window []byte, marks []uint64) {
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
	joined := c.joined[:len(marks)]
	clear(joined)
	markNibbles(p.Kernel, &p.Filter.Joined, window, joined)
	var carry uint64
	for i, word := range joined {
		marks[i] &^= word<<1 | carry
		carry = word >> 63
	}
}
