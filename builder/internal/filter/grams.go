package filter

import (
	"math/bits"

	"github.com/triepack/triepack/internal/tables"
)

const (
	// Grams that fit a first-level cache can afford to be sparse.
	sparseBitsPerGram, firstLevelBytes = 256, 32 << 10
	denseBitsPerGram, secondLevelBytes = 32, 256 << 10

	factorTries = 8
)

// buildGrams takes the longest stride that leaves the wanted width.
func buildGrams(keys *longKeys, wantedWidth int) tables.Grams {
	stride := tables.MaxGramStride
	for stride > 1 && keys.shortest-stride+1 < wantedWidth {
		stride /= 2
	}
	grams := tables.Grams{
		Width:  uint8(min(keys.shortest-stride+1, tables.MaxGramWidth)),
		Stride: uint8(stride),
		Bits:   make([]byte, gramBytes(keys.count*stride)+tables.GramPadding),
	}
	// A chance hit on a run of spaces would pass much of some texts, so try
	// other factors. With many keys, some such hits are sure.
	for try := range uint64(factorTries) {
		factors := tables.NewFoothold(try+1, try+1)
		grams.LowFactor, grams.HighFactor = uint32(factors)|1, uint32(factors>>32)|1
		enterGrams(&grams, keys)
		if keys.count > manyKeys || !passesRuns(&grams, keys.blur) {
			break
		}
	}
	return grams
}

func gramBytes(grams int) int {
	grams = min(grams, secondLevelBytes)
	sparse := min(grams*(sparseBitsPerGram/8), firstLevelBytes)
	dense := min(grams*(denseBitsPerGram/8), secondLevelBytes)
	return 1 << bits.Len(uint(max(sparse, dense)-1))
}

func enterGrams(grams *tables.Grams, keys *longKeys) {
	clear(grams.Bits)
	for key := range keys.all {
		for offset := range int(grams.Stride) {
			index, mask := grams.Bit(grams.Gram(key[offset:], keys.blur), offset)
			grams.Bits[index] |= mask
		}
	}
}

// passesRuns reports whether a run of one of the usual filler bytes passes.
func passesRuns(grams *tables.Grams, blur uint64) bool {
	for _, filler := range []byte(" \t\x000-=") {
		run := uint64(filler)*0x0101010101010101 | tables.Ignored(int(grams.Width), blur)
		for offset := range int(grams.Stride) {
			if grams.Has(run, offset) {
				return true
			}
		}
	}
	return false
}
