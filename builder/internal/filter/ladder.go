package filter

import "github.com/triepack/triepack/internal/tables"

// A ladder is roomy until it outgrows a second-level cache. Past that, the size
// of the pack matters more.
const (
	roomyBytesPerKey, roomyBytes = 16, 512 << 10
	tightBytesPerKey             = 2
)

// rungs returns prefix lengths from the shortest key's on. They are close
// together at first, where most words are told apart, and each is the last rung
// of some key.
func (c *census) rungs(shortest int) []uint8 {
	rungs := []uint8{uint8(shortest)}
	length, size := shortest, c.characterBytes()
	for _, characters := range []int{1, 1, 1, 2, 2, 4, 8} {
		for length += characters * size; length < len(c.lengths) && c.lengths[length] == 0; {
			length++
		}
		if length >= len(c.lengths) {
			break
		}
		rungs = append(rungs, uint8(length))
	}
	return rungs
}

func buildLadder(keys *longKeys, rungs []uint8) tables.Ladder {
	size := max(min(keys.count, roomyBytes/roomyBytesPerKey)*roomyBytesPerKey, keys.count*tightBytesPerKey)
	words := make([]uint64, size/8)
	for key := range keys.all {
		for i, rung := range rungs {
			hold := tables.FootholdOf(key[:rung], keys.blur)
			if i+1 == len(rungs) || int(rungs[i+1]) > len(key) {
				words[hold.Word(len(words))] |= hold.Stop()
				break
			}
			words[hold.Word(len(words))] |= hold.Climb()
		}
	}
	return tables.Ladder{Rungs: rungs, Words: words}
}
