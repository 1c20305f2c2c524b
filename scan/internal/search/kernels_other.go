//go:build !(amd64 || arm64) || purego

package search

import (
	"github.com/triepack/triepack/internal/section/search"
	"github.com/triepack/triepack/internal/sys/cpu"
)

func markNibbles(_ cpu.Kernel, n *search.Nibbles, window []byte, marks []uint64) {
	markNibblesPortable(n, window, marks)
}

func pairGrams(_ cpu.Kernel, g *search.Grams, entries []byte, hits []uint64) {
	pairGramsPortable(g, entries, hits)
}
