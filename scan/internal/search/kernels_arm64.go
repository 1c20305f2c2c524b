//go:build !purego

package search

import (
	"github.com/triepack/triepack/internal/section/search"
	"github.com/triepack/triepack/internal/sys/cpu"
)

// markNibbles checks no bounds on NEON. It rests on chunk.windowOn for the size of
// a window, and on checkNibbles for the tables' lengths and the offsets.
func markNibbles(kernel cpu.Kernel, n *search.Nibbles, window []byte, marks []uint64) {
	if kernel != cpu.NEON {
		markNibblesPortable(n, window, marks)
		return
	}
	markNibblesNEON(&n.Offsets[0], &n.Buckets[0], &window[0], marks)
}

// pairGrams rests on chunk.testGrams for the number of entries.
func pairGrams(kernel cpu.Kernel, g *search.Grams, entries []byte, hits []uint64) {
	if kernel != cpu.NEON {
		pairGramsPortable(g, entries, hits)
		return
	}
	pairGramsNEON(&entries[0], int(g.Unpaired), int(g.Stride), hits)
}

//go:noescape
func markNibblesNEON(offsets, buckets, window *byte, marks []uint64)

//go:noescape
func pairGramsNEON(entries *byte, unpaired, stride int, hits []uint64)
