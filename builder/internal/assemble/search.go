package assemble

import (
	"github.com/triepack/triepack/internal/fb"
	"github.com/triepack/triepack/internal/section/search"
)

func (w *writer) writeFilter(f *search.Filter) offset {
	if !f.Present() {
		return 0
	}
	forward, links, backward := w.writeForward(&f.Forward), w.writeLinks(&f.Links), w.writeAutomaton(&f.Backward)
	var grams, bloom offset
	if f.Grams.Present() {
		bloom, grams = w.writeBloom(&f.Bloom), w.writeGrams(&f.Grams)
	}
	capitals, nibbles := w.writeNibbles(&f.Capitals), w.writeNibbles(&f.Nibbles)
	fb.FilterStart(w.Builder)
	fb.FilterAddBackward(w.Builder, backward)
	fb.FilterAddLinks(w.Builder, links)
	fb.FilterAddForward(w.Builder, forward)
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

func (w *writer) writeAutomaton(a *search.Automaton) offset {
	if !a.Present() {
		return 0
	}
	outputs, units, table, classes := vector(w, a.Outputs), vector(w, a.Units), vector(w, a.Table), vector(w, a.Classes)
	fb.AutomatonStart(w.Builder)
	fb.AutomatonAddClasses(w.Builder, classes)
	fb.AutomatonAddNext(w.Builder, table)
	fb.AutomatonAddUnits(w.Builder, units)
	fb.AutomatonAddOutputs(w.Builder, outputs)
	return fb.AutomatonEnd(w.Builder)
}

func (w *writer) writeForward(f *search.Forward) offset {
	if !f.Present() {
		return 0
	}
	progress, outputs, units, classes := vector(w, f.Progress), vector(w, f.Outputs), vector(w, f.Units), vector(w, f.Classes)
	fb.ForwardStart(w.Builder)
	fb.ForwardAddClasses(w.Builder, classes)
	fb.ForwardAddUnits(w.Builder, units)
	fb.ForwardAddOutputs(w.Builder, outputs)
	fb.ForwardAddProgress(w.Builder, progress)
	return fb.ForwardEnd(w.Builder)
}

func (w *writer) writeLinks(links *search.Links) offset {
	if len(links.Shorter) == 0 {
		return 0
	}
	firstWord, first := vector(w, links.FirstWord), vector(w, links.First)
	shorterWord, shorter := vector(w, links.ShorterWord), vector(w, links.Shorter)
	fb.LinksStart(w.Builder)
	fb.LinksAddShorter(w.Builder, shorter)
	fb.LinksAddShorterWord(w.Builder, shorterWord)
	fb.LinksAddFirst(w.Builder, first)
	fb.LinksAddFirstWord(w.Builder, firstWord)
	return fb.LinksEnd(w.Builder)
}
