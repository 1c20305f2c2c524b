package search

import (
	"bytes"
	"math/bits"

	"github.com/cespare/xxhash/v2"

	"github.com/triepack/triepack/internal/section/search"
)

const (
	// Entries that fit in a first-level cache can afford to be sparse.
	sparseBytesPerKey, firstLevelBytes = 128, 32 << 10
	denseBytesPerKey, secondLevelBytes = 12, 256 << 10

	factorTries = 8
)

// buildGrams takes the longest stride that leaves the wanted width.
func buildGrams(keys *longKeys, wantedWidth int) search.Grams {
	stride := 1
	if keys.shortest > wantedWidth {
		stride = 2
	}
	grams := search.Grams{
		Width:    uint8(min(keys.shortest-stride+1, search.MaxGramWidth)),
		Stride:   uint8(stride),
		Unpaired: 1<<stride - 1,
		Entries:  make([]byte, gramBytes(keys.count)),
	}
	// A chance hit on a run of spaces would pass much of some texts, so try
	// other factors.
	for try := range byte(factorTries) {
		grams.Factor = xxhash.Sum64([]byte{try}) | 1
		if grams.Width <= 4 {
			grams.Factor <<= 32 // Kernels can then multiply in 32 bits.
		}
		clear(grams.Entries)
		for key := range keys.all {
			enterGrams(&grams, key, keys.mask)
		}
		if keys.count > secondLevelBytes || !passesRuns(&grams, keys.mask) {
			break
		}
	}
	return grams
}

func gramBytes(keys int) int {
	keys = min(keys, secondLevelBytes)
	sparse := min(keys*sparseBytesPerKey, firstLevelBytes)
	dense := min(keys*denseBytesPerKey, secondLevelBytes)
	return 1 << bits.Len(uint(max(sparse, dense)-1))
}

// enterGrams puts a key, for each offset, in that offset's unpaired bucket or else
// in one of its others.
func enterGrams(grams *search.Grams, key []byte, mask search.HashMask) {
	stride := int(grams.Stride)
	for offset := range stride {
		first, bucket := grams.Slot(key[offset:], mask), offset
		if second := offset + stride; second+int(grams.Width) <= len(key) {
			bucket += stride * (1 + first%(search.GramBuckets/stride-1))
			grams.Entries[grams.Slot(key[second:], mask)] |= 1 << (search.GramBuckets + bucket)
		}
		grams.Entries[first] |= 1 << bucket
	}
}

// passesRuns reports whether a run of one of the usual filler bytes passes.
func passesRuns(grams *search.Grams, mask search.HashMask) bool {
	for _, filler := range []byte(" \x00-0") {
		entry := grams.Entries[grams.Slot(bytes.Repeat([]byte{filler}, search.MaxGramWidth), mask)]
		if entry&(entry>>search.GramBuckets|grams.Unpaired) != 0 {
			return true
		}
	}
	return false
}
