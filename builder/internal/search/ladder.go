package search

import (
	"github.com/triepack/triepack/internal/section/search"
)

// A ladder is roomy until it outgrows a second-level cache. Past that, the size
// of the pack matters more.
const (
	roomyBytesPerKey, roomyBytes = 16, 512 << 10
	tightBytesPerKey             = 2
)

// maxRungs bounds the passes over a block. Longer keys are rare, and the trie's.
const maxRungs = 12

// rungs returns the keys' lengths, from the shortest on.
func (c *census) rungs(shortest int) (rungs []uint8) {
	for length := shortest; length < len(c.lengths) && len(rungs) < maxRungs; length++ {
		if c.lengths[length] > 0 {
			rungs = append(rungs, uint8(length))
		}
	}
	return rungs
}

func buildLadder(keys *longKeys, rungs []uint8) search.Ladder {
	size := max(min(keys.count, roomyBytes/roomyBytesPerKey)*roomyBytesPerKey, keys.count*tightBytesPerKey)
	ladder := search.Ladder{Rungs: rungs, Words: make([]uint32, size/4)}
	for key := range keys.all {
		for i, rung := range rungs {
			hold := search.FootholdOf(key[:rung], keys.mask)
			word := &ladder.Words[hold.Word(len(ladder.Words))]
			if ladder.StopsAt(i, len(key)) {
				*word |= hold.Stop()
				break
			}
			*word |= hold.Climb()
		}
	}
	return ladder
}
