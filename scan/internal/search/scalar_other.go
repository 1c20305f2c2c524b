//go:build !amd64 || purego

package search

import (
	"github.com/triepack/triepack/internal/section/search"
	"github.com/triepack/triepack/internal/sys/cpu"
)

// These steps load from a table for each position, which NEON cannot speed up.

func lookUpGrams(_ cpu.Kernel, g *search.Grams, mask search.HashMask, window, entries []byte) {
	lookUpGramsPortable(g, mask, window, entries)
}

func listBits(_ cpu.Kernel, hits []uint64, list *positions) int {
	return listBitsPortable(hits, list)
}

func probeBloom(_ cpu.Kernel, r probe, window []byte, alive, passed []uint16) (kept, ended int) {
	return probeBloomPortable(r, window, alive, passed)
}

func runTable(_ cpu.Kernel, a *search.Automaton, text []byte, states []uint32) {
	runTablePortable(a, text, states)
}

func stepLanes(_ cpu.Kernel, a *search.Automaton, text []byte, states []uint32, lanes []search.Lane, rounds int) {
	stepLanesPortable(a, text, states, lanes, rounds)
}

func resolveHops(_ cpu.Kernel, outputs []search.Output, states, ends []uint32, from int) {
	resolveHopsPortable(outputs, states, ends, from)
}

func filterShort(_ cpu.Kernel, f *search.Filter, mask search.HashMask, text []byte) uint64 {
	return filterShortPortable(f, mask, text)
}

func dropInsideCharacters(_ cpu.Kernel, text []byte, states []uint32) {
	dropInsideCharactersPortable(text, states)
}
