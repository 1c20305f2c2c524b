package hash

import (
	"math/bits"

	"github.com/triepack/triepack/internal/section/hash"
	"github.com/triepack/triepack/internal/section/keys"
)

// inlineTries is how many seeds each size of inline table gets. A try fails when
// two keys of a bucket share their offset, which at worst is two times in three.
const inlineTries = 64

// buildInlineTable takes keys that are all short, or all medium.
func buildInlineTable(keys *keys.Strings, ids []uint32, seeds *seedSource) (hash.InlineTable, error) {
	if len(ids) == 0 {
		return hash.InlineTable{}, nil
	}
	const maxSlots = 1 << (64 - hash.InlineOffsetShift)
	smallest := 1 << bits.Len(uint(len(ids)-1))
	for slots := smallest; slots <= min(4*smallest, maxSlots); slots *= 2 {
		for range inlineTries {
			table := emptyInlineTable(seeds.next(), slots, len(keys.At(int(ids[0]))) > hash.MaxShortKey)
			if fillInlineTable(&table, keys, ids) {
				return table, nil
			}
		}
	}
	return hash.InlineTable{}, errNoSeeds
}

func emptyInlineTable(seeds hash.Seeds, slots int, medium bool) hash.InlineTable {
	var fronts []hash.InlineKey
	if medium {
		fronts = make([]hash.InlineKey, slots)
	}
	return hash.NewInlineTable(seeds, make([]uint16, max(slots/2, 1)), make([]hash.InlineKey, slots), make([]uint16, slots), fronts)
}

func fillInlineTable(table *hash.InlineTable, keys *keys.Strings, ids []uint32) bool {
	placed := make([]hashed, len(ids))
	for i, id := range ids {
		bucket, offset := table.Place(keys.At(int(id)))
		placed[i] = hashed{offset, id, uint32(bucket)}
	}
	used := newSlotSet(len(table.Blocks))
	for bucket := range largestFirst(placed, len(table.Pilots)) {
		pilot := 0
		slotOf := func(offset uint64) int { return int(table.Slot(offset, uint16(pilot))) }
		for !used.claim(bucket, slotOf) {
			if pilot++; pilot == len(table.Blocks) {
				return false
			}
		}
		table.Pilots[bucket[0].bucket] = uint16(pilot)
		for _, key := range bucket {
			slot := slotOf(key.sum)
			front, back := hash.InlineKeysOf(keys.At(int(key.id)))
			table.Blocks[slot], table.IDs[slot] = back, uint16(key.id)
			if table.Fronts != nil {
				table.Fronts[slot] = front
			}
		}
	}
	return true
}
