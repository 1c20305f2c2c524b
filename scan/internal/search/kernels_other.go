//go:build !(amd64 || arm64) || purego

package search

import (
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/internal/tables"
)

func markNibbles(_ cpu.Kernel, n *tables.Nibbles, window []byte, marks []uint64) {
	markNibblesPortable(n, window, marks)
}

func pairGrams(_ cpu.Kernel, g *tables.Grams, entries []byte, hits []uint64) {
	pairGramsPortable(g, entries, hits)
}
