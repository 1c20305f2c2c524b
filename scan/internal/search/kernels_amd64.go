//go:build !purego

package search

import (
	"github.com/triepack/triepack/internal/cpu"
	"github.com/triepack/triepack/internal/tables"
)

// The assembly checks no bounds. It rests on scratch.windowOn for the size of a
// window, and on the checks of package validate that each function names.

// markNibbles rests on checkNibbles for the tables' lengths and the offsets.
func markNibbles(kernel cpu.Kernel, n *tables.Nibbles, window []byte, marks []uint64) {
	switch kernel {
	case cpu.AVX512:
		markNibblesAVX512(&n.Offsets[0], &n.Buckets[0], &window[0], marks)
	case cpu.AVX2:
		markNibblesAVX2(&n.Offsets[0], &n.Buckets[0], &window[0], marks)
	case cpu.SSE:
		markNibblesSSE(&n.Offsets[0], &n.Buckets[0], &window[0], marks)
	default:
		markNibblesPortable(n, window, marks)
	}
}

// testGrams rests on checkGrams for the stride, and for a length of Bits that
// Shift keeps every slot within.
func testGrams(kernel cpu.Kernel, g *tables.Grams, blur uint64, window []byte, hits []uint64) {
	ignored, factors := tables.Ignored(int(g.Width), blur), uint64(g.HighFactor)<<32|uint64(g.LowFactor)
	switch kernel {
	case cpu.AVX512:
		testGramsAVX512(&g.Bits[0], ignored, factors, g.Shift(), int(g.Stride), &window[0], hits)
	case cpu.AVX2:
		testGramsAVX2(&g.Bits[0], ignored, factors, g.Shift(), int(g.Stride), &window[0], hits)
	case cpu.SSE:
		testGramsSSE(&g.Bits[0], ignored, factors, g.Shift(), int(g.Stride), &window[0], hits)
	default:
		testGramsPortable(g, blur, window, hits)
	}
}

func listBits(kernel cpu.Kernel, hits []uint64, list *positions) int {
	switch kernel {
	case cpu.AVX512:
		return listBitsAVX512(hits, &list[0])
	case cpu.AVX2, cpu.SSE:
		return listBitsSSE(hits, &list[0])
	default:
		return listBitsPortable(hits, list)
	}
}

// climb rests on checkLadder for the rung's length and for there being a word.
func climb(kernel cpu.Kernel, r rung, window []byte, climbing, passed []uint16) (kept, stopped int) {
	if kernel < cpu.AVX2 {
		return climbPortable(r, window, climbing, passed)
	}
	passed = passed[:len(climbing)]
	if r.length > 8 {
		return climbHighBMI(r.words, r.blur, r.length-8, &window[0], climbing, &passed[0])
	}
	return climbLowBMI(r.words, tables.Ignored(r.length, r.blur), &window[0], climbing, &passed[0])
}
