package assemble

import (
	"github.com/triepack/triepack/builder/internal/filter"
	"github.com/triepack/triepack/internal/fb"
	"github.com/triepack/triepack/internal/tables"
)

func buildFilter(pack *tables.Pack) tables.Filter {
	return filter.Build(&pack.Keys.Folded, pack.Fold.Case)
}

func (w *writer) writeFilter(f *tables.Filter) offset {
	if !f.Present() {
		return 0
	}
	var nibbles, grams, ladder offset
	if f.Grams.Present() {
		ladder, grams = w.writeLadder(&f.Ladder), w.writeGrams(&f.Grams)
	}
	if f.Nibbles.Present() {
		nibbles = w.writeNibbles(&f.Nibbles)
	}
	fb.FilterStart(w.Builder)
	fb.FilterAddNibbles(w.Builder, nibbles)
	fb.FilterAddGrams(w.Builder, grams)
	fb.FilterAddLadder(w.Builder, ladder)
	return fb.FilterEnd(w.Builder)
}

func (w *writer) writeNibbles(nibbles *tables.Nibbles) offset {
	buckets, offsets := vector(w, nibbles.Buckets), vector(w, nibbles.Offsets)
	fb.NibblesStart(w.Builder)
	fb.NibblesAddOffsets(w.Builder, offsets)
	fb.NibblesAddBuckets(w.Builder, buckets)
	return fb.NibblesEnd(w.Builder)
}

func (w *writer) writeGrams(grams *tables.Grams) offset {
	bits := vector(w, grams.Bits)
	fb.GramsStart(w.Builder)
	fb.GramsAddBits(w.Builder, bits)
	fb.GramsAddLowFactor(w.Builder, grams.LowFactor)
	fb.GramsAddHighFactor(w.Builder, grams.HighFactor)
	fb.GramsAddWidth(w.Builder, grams.Width)
	fb.GramsAddStride(w.Builder, grams.Stride)
	return fb.GramsEnd(w.Builder)
}

func (w *writer) writeLadder(ladder *tables.Ladder) offset {
	words, rungs := vector(w, ladder.Words), vector(w, ladder.Rungs)
	fb.LadderStart(w.Builder)
	fb.LadderAddRungs(w.Builder, rungs)
	fb.LadderAddWords(w.Builder, words)
	return fb.LadderEnd(w.Builder)
}
