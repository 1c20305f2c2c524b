package assemble

import (
	"github.com/triepack/triepack/internal/fb"
	"github.com/triepack/triepack/internal/section/search"
)

func (w *writer) writeFilter(f *search.Filter) offset {
	if !f.Present() {
		return 0
	}
	var grams, bloom offset
	if f.Grams.Present() {
		bloom, grams = w.writeBloom(&f.Bloom), w.writeGrams(&f.Grams)
	}
	capitals, nibbles := w.writeNibbles(&f.Capitals), w.writeNibbles(&f.Nibbles)
	fb.FilterStart(w.Builder)
	fb.FilterAddNibbles(w.Builder, nibbles)
	fb.FilterAddGrams(w.Builder, grams)
	fb.FilterAddLadder(w.Builder, bloom)
	fb.FilterAddCapitals(w.Builder, capitals)
	return fb.FilterEnd(w.Builder)
}

func (w *writer) writeNibbles(nibbles *search.Nibbles) offset {
	if !nibbles.Present() {
		return 0
	}
	buckets, offsets := vector(w, nibbles.Buckets), vector(w, nibbles.Offsets)
	fb.NibblesStart(w.Builder)
	fb.NibblesAddOffsets(w.Builder, offsets)
	fb.NibblesAddBuckets(w.Builder, buckets)
	return fb.NibblesEnd(w.Builder)
}

func (w *writer) writeGrams(grams *search.Grams) offset {
	entries := vector(w, grams.Entries)
	fb.GramsStart(w.Builder)
	fb.GramsAddFactor(w.Builder, grams.Factor)
	fb.GramsAddEntries(w.Builder, entries)
	fb.GramsAddLone(w.Builder, grams.Unpaired)
	fb.GramsAddWidth(w.Builder, grams.Width)
	fb.GramsAddStride(w.Builder, grams.Stride)
	return fb.GramsEnd(w.Builder)
}

func (w *writer) writeBloom(bloom *search.Bloom) offset {
	words, lengths := vector(w, bloom.Words), vector(w, bloom.Lengths)
	fb.LadderStart(w.Builder)
	fb.LadderAddRungs(w.Builder, lengths)
	fb.LadderAddWords(w.Builder, words)
	return fb.LadderEnd(w.Builder)
}
