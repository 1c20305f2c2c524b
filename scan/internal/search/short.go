package search

import (
	"encoding/binary"
	"math/bits"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/search"
	"github.com/triepack/triepack/internal/sys/cpu"
)

// The sse and neon kernels take short texts in plain Go. Past this length their vectors
// make up for a chunk's pool and padded copy.
const portableShort = 64

// shortForTable is the length up to which a full table reads a text in less time than a
// chunk takes to mark it and confirm one match.
const shortForTable = 64

// allHits is what the first stages give for a text that they can't rule out.
const allHits = ^uint64(0)

// halvesOverlap is more than the nibbles or a pair of grams read from a start on.
const halvesOverlap = 16

// RulesOut reports whether a whole text is short, and the prefilter shows that it
// holds no key. Most header values and query arguments are settled so.
func RulesOut(p *section.Pack, text []byte) bool {
	f, half := &p.Filter, p.Filter.Short.Length
	if len(text) > 2*half-halvesOverlap || !f.Present() || len(text) > portableShort && (p.Kernel == cpu.SSE || p.Kernel == cpu.NEON) {
		return false
	}
	if p.Fold.Case == format.Unicode && !isASCII(text) {
		return false
	}
	// A text with too many grams for one word of hits is taken in two halves.
	for mask := search.HashMaskFor(p.Fold.Case); ; text = text[half-halvesOverlap:] {
		hits := filterShort(p.Kernel, f, mask, text[:min(len(text), half)])
		if hits != 0 && (hits == allHits || passesBloom(f, mask, text, hits)) {
			return false
		}
		if len(text) <= half {
			return true
		}
	}
}

// filterShortPortable returns allHits if a start passes the nibbles, or else a bit for
// each gram that passes. Bit i stands for the starts from i*stride up to the next bit's.
func filterShortPortable(f *search.Filter, mask search.HashMask, text []byte) uint64 {
	switch {
	case f.Nibbles.Present() && passesNibbles(&f.Nibbles, text):
		return allHits
	case f.Grams.Present():
		return gramHits(&f.Grams, mask, text)
	}
	return 0
}

// passesNibbles is shift-or (Baeza-Yates and Gonnet, 1992). Each byte of the state
// holds the buckets ruled out for one of the last eight starts, the earliest lowest.
func passesNibbles(n *search.Nibbles, text []byte) bool {
	table, state, all := n.Refusals, ^uint64(0), ^uint64(0)
	for ; len(text) >= 4; text = text[4:] {
		first := state>>8 | table[text[0]]
		second := first>>8 | table[text[1]]
		third := second>>8 | table[text[2]]
		state = third>>8 | table[text[3]]
		all &= first & second & third & state
	}
	for _, b := range text {
		state = state>>8 | table[b]
		all &= state
	}
	return byte(all) != 0xff || state|n.PastEnd != ^uint64(0)
}

// gramHits goes backwards, so that each entry is the next one's second.
func gramHits(g *search.Grams, mask search.HashMask, text []byte) (hits uint64) {
	stride, entries, factor, shift := int(g.Stride), g.Entries, g.Factor, uint(g.Shift())&63
	// The last grams are cut from the text's last eight bytes, so nothing is read past it.
	tailAt := max(len(text)-8, 0)
	tail, gram, seconds := mask.Of(text[tailAt:]), uint64(mask.First(int(g.Width))), g.Unpaired
	for at := (len(text)-int(g.Width)+1)&-stride - 1; at >= 0; at -= stride {
		word := tail >> (uint(at-tailAt) * 8 & 63)
		if at < tailAt {
			word = binary.LittleEndian.Uint64(text[at : at+8])
		}
		entry := entries[word&gram*factor>>shift]
		hits, seconds = hits<<1|-uint64(entry&seconds)>>63, entry>>search.GramBuckets|g.Unpaired
	}
	return hits
}

// passesBloom tests the starts that the grams have passed.
func passesBloom(f *search.Filter, mask search.HashMask, text []byte, hits uint64) bool {
	for stride := int(f.Grams.Stride); hits != 0; hits &= hits - 1 {
		for offset := range stride {
			if f.Bloom.Passes(text[bits.TrailingZeros64(hits)*stride+offset:], mask) {
				return true
			}
		}
	}
	return false
}
