//go:build !amd64 || purego

package search

import (
	"github.com/triepack/triepack/internal/cpu"
	"github.com/triepack/triepack/internal/tables"
)

func markNibbles(_ cpu.Kernel, n *tables.Nibbles, window []byte, marks []uint64) {
	markNibblesPortable(n, window, marks)
}

func lookUpGrams(_ cpu.Kernel, g *tables.Grams, mask tables.HashMask, window, entries []byte) {
	lookUpGramsPortable(g, mask, window, entries)
}

func pairGrams(_ cpu.Kernel, g *tables.Grams, entries []byte, hits []uint64) {
	pairGramsPortable(g, entries, hits)
}

func listBits(_ cpu.Kernel, hits []uint64, list *positions) int {
	return listBitsPortable(hits, list)
}

func climb(_ cpu.Kernel, r rung, window []byte, climbing, passed []uint16) (kept, stopped int) {
	return climbPortable(r, window, climbing, passed)
}
