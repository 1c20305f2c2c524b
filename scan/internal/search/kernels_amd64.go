//go:build !purego

package search

import (
	"github.com/triepack/triepack/internal/section/search"
	"github.com/triepack/triepack/internal/sys/cpu"
)

// The assembly checks no bounds. It rests on chunk.windowOn for the size of a
// window, and on the checks of package validate that each function names.

// markNibbles rests on checkNibbles for the tables' lengths and the offsets.
func markNibbles(kernel cpu.Kernel, n *search.Nibbles, window []byte, marks []uint64) {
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

// lookUpGrams rests on checkGrams for the stride, and for a number of entries that
// Shift keeps every slot below.
func lookUpGrams(kernel cpu.Kernel, g *search.Grams, mask search.HashMask, window, entries []byte) {
	narrow := g.Width <= 4 && uint32(g.Factor) == 0 && g.Stride == 2
	switch {
	case kernel >= cpu.AVX2 && narrow:
		lookUpNarrowAVX2(&g.Entries[0], uint64(mask), g.Factor>>32, g.Shift()-32, &window[0], entries)
	case kernel >= cpu.AVX2:
		lookUpGramsAVX2(&g.Entries[0], uint64(mask), g.Factor, g.Shift(), int(g.Stride), &window[0], entries)
	case kernel == cpu.SSE:
		lookUpGramsSSE(&g.Entries[0], uint64(mask), g.Factor, g.Shift(), int(g.Stride), &window[0], entries)
	default:
		lookUpGramsPortable(g, mask, window, entries)
	}
}

func pairGrams(kernel cpu.Kernel, g *search.Grams, entries []byte, hits []uint64) {
	switch kernel {
	case cpu.AVX512:
		pairGramsAVX512(&entries[0], int(g.Unpaired), int(g.Stride), hits)
	case cpu.AVX2:
		pairGramsAVX2(&entries[0], int(g.Unpaired), int(g.Stride), hits)
	case cpu.SSE:
		pairGramsSSE(&entries[0], int(g.Unpaired), int(g.Stride), hits)
	default:
		pairGramsPortable(g, entries, hits)
	}
}

func listBits(kernel cpu.Kernel, hits []uint64, list *positions) int {
	if kernel == cpu.Portable {
		return listBitsPortable(hits, list)
	}
	return listBitsSSE(hits, &list[0])
}

// probeBloom rests on checkBloom for the prefixes' length and for there being a word.
func probeBloom(kernel cpu.Kernel, r probe, window []byte, alive, passed []uint16) (kept, ended int) {
	const worthVectors = 4
	if kernel < cpu.AVX2 || len(alive) < worthVectors {
		return probeBloomPortable(r, window, alive, passed)
	}
	passed = passed[:len(alive)+listSlack]
	if r.length > 8 {
		return probeLongAVX2(r.words, uint64(r.mask), r.length-8, &window[0], alive, &passed[0])
	}
	return probeShortAVX2(r.words, uint64(r.mask.First(r.length)), &window[0], alive, &passed[0])
}

// filterShort rests on checkNibbles for the offsets, and on checkGrams as lookUpGrams does.
func filterShort(kernel cpu.Kernel, f *search.Filter, mask search.HashMask, text []byte) uint64 {
	if kernel < cpu.AVX2 || len(text) < search.ShortWindow {
		return filterShortPortable(f, mask, text)
	}
	return filterShortAVX2(&f.Short.Low[0][0], uint64(mask), &text[0], len(text))
}

// runTable rests on checkTable for a table that holds every column, and only states.
func runTable(kernel cpu.Kernel, a *search.Automaton, text []byte, states []uint32) {
	if kernel == cpu.Portable {
		runTablePortable(a, text, states)
		return
	}
	runTableSSE(&a.Table[0], a.Columns, &text[0], &states[:len(text)][0], len(text)/tableLanes)
}

// stepLanes rests on checkUnits for every base and failure link, and on runArray
// for whole groups of lanes that have more bytes before them than there are rounds.
func stepLanes(kernel cpu.Kernel, a *search.Automaton, text []byte, states []uint32, lanes []search.Lane, rounds int) {
	if kernel == cpu.Portable {
		stepLanesPortable(a, text, states, lanes, rounds)
		return
	}
	stepLanesSSE((*uint64)(&a.Units[0]), &a.Classes[0], &text[0], &states[:len(text)][0], &lanes[0].Child, len(lanes), rounds)
}

// resolveHops rests on checkAutomaton for an output for every state.
func resolveHops(kernel cpu.Kernel, outputs []search.Output, states, ends []uint32, from int) {
	switch {
	case kernel == cpu.Portable || len(states)-from <= 8:
		resolveHopsPortable(outputs, states, ends, from)
	case kernel == cpu.SSE:
		resolveHopsSSE((*uint32)(&outputs[0]), &states[0], &ends[:len(states)][0], from, len(states))
	default:
		to := from + (len(states)-from-1)&^7
		resolveHopsPortable(outputs, states, ends, to)
		resolveHopsAVX2((*uint32)(&outputs[0]), &states[0], &ends[0], from, to, int(states[to]), int(ends[to]))
	}
}

func dropInsideCharacters(kernel cpu.Kernel, text []byte, states []uint32) {
	whole := len(text) &^ 15
	if kernel == cpu.Portable || whole == 0 {
		dropInsideCharactersPortable(text, states)
		return
	}
	dropInsideCharactersSSE(&text[0], &states[:whole][0], whole)
	dropInsideCharactersPortable(text[whole:], states[whole:])
}
