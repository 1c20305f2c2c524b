package hash

import (
	"iter"
	"slices"

	"github.com/triepack/triepack/internal/section/hash"
)

const (
	// maxOffsets bounds the places at which windows start, and maxPairOffsets
	// those for the XOR of two, whose number is its square.
	maxOffsets     = 256
	maxPairOffsets = 32
	// maxWindows is how many windows the search for constants gets.
	maxWindows = 4
)

var windowWidths = []int{1, 2, 4, hash.MaxWindow}

// varyingOffsets lists where the first length bytes of the keys are not all
// the same. It thins a long list, but keeps its ends.
func (g group) varyingOffsets(length int) (offsets []int) {
	for offset, first := range g[0].text[:length] {
		if slices.ContainsFunc(g, func(key member) bool { return key.text[offset] != first }) {
			offsets = append(offsets, offset)
		}
	}
	return thin(offsets, maxOffsets)
}

func thin(offsets []int, limit int) []int {
	if len(offsets) <= limit {
		return offsets
	}
	kept := make([]int, limit)
	for i := range kept {
		kept[i] = offsets[i*(len(offsets)-1)/(limit-1)]
	}
	return kept
}

// reading is a window, or two, under which all keys differ.
type reading struct {
	plan   hash.Plan
	values []uint64
}

// findWindows returns the first few windows that tell the keys apart.
func findWindows(keys group, length int, varying []int) (found []reading) {
	if len(keys) == 1 {
		return []reading{{values: []uint64{0}}}
	}
	keys = slices.Clone(keys)
	seen := make(map[uint64]int, len(keys))
	for plan := range candidateWindows(length, varying) {
		if plan.Second.Width > 0 && len(found) > 0 {
			break
		}
		if values := distinctValues(&plan, keys, seen); values != nil {
			if found = append(found, reading{plan, values}); len(found) == maxWindows {
				break
			}
		}
	}
	return found
}

// distinctValues returns the keys' values under a window, or nil if two are the
// same. Those two go first, since they are likely to collide under the next window too.
func distinctValues(plan *hash.Plan, keys group, seen map[uint64]int) []uint64 {
	if plan.Value(keys[0].text) == plan.Value(keys[1].text) {
		return nil
	}
	clear(seen)
	var values []uint64
	for i, key := range keys {
		value := plan.Value(key.text)
		if twin, clash := seen[value]; clash {
			promote(keys, twin, i)
			return nil
		}
		seen[value], values = i, append(values, value)
	}
	return values
}

// candidateWindows yields single windows and then pairs, narrow ones first.
func candidateWindows(length int, varying []int) iter.Seq[hash.Plan] {
	return func(yield func(hash.Plan) bool) {
		for _, width := range windowWidths {
			for _, window := range windowsAt(varying, width, length) {
				if !yield(hash.Plan{Window: window}) {
					return
				}
			}
		}
		for _, width := range windowWidths {
			windows := windowsAt(thin(varying, maxPairOffsets), width, length)
			for i, first := range windows {
				for _, second := range windows[i+1:] {
					if !yield(hash.Plan{Window: first, Second: second}) {
						return
					}
				}
			}
		}
	}
}

// windowsAt returns the windows that start at the offsets, or as near as fits.
// A window that starts on a byte that never varies sees no more than one of these.
func windowsAt(offsets []int, width, length int) (windows []hash.Window) {
	if width > length {
		return nil
	}
	for _, offset := range offsets {
		windows = append(windows, hash.Window{Offset: uint16(min(offset, length-width)), Width: uint16(width)})
	}
	return slices.Compact(windows)
}
