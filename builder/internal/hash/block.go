package hash

import (
	"math/bits"

	"github.com/triepack/triepack/internal/section/hash"
	"github.com/triepack/triepack/internal/section/keys"
)

// blockTries is how many seeds each size of block table gets. A try fails when
// two keys of a bucket share their offset, which at worst is two times in three.
const blockTries = 64

// buildBlockTable takes keys that are all short, or all medium.
func buildBlockTable(keys *keys.Strings, ids []uint32, seeds *seedSource) (hash.BlockTable, error) {
	if len(ids) == 0 {
		return hash.BlockTable{}, nil
	}
	const maxSlots = 1 << (64 - hash.BlockOffsetShift)
	smallest := 1 << bits.Len(uint(len(ids)-1))
	for slots := smallest; slots <= min(4*smallest, maxSlots); slots *= 2 {
		for range blockTries {
			table := emptyBlockTable(seeds.next(), slots, len(keys.At(int(ids[0]))) > hash.MaxShortKey)
			if fillBlockTable(&table, keys, ids) {
				return table, nil
			}
		}
	}
	return hash.BlockTable{}, errNoSeeds
}

func emptyBlockTable(seeds hash.Seeds, slots int, medium bool) hash.BlockTable {
	var fronts []hash.Block
	if medium {
		fronts = make([]hash.Block, slots)
	}
	return hash.NewBlockTable(seeds, make([]uint16, max(slots/2, 1)), make([]hash.Block, slots), make([]uint16, slots), fronts)
}

func fillBlockTable(table *hash.BlockTable, keys *keys.Strings, ids []uint32) bool {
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
			front, block := hash.BlocksOf(keys.At(int(key.id)))
			table.Blocks[slot], table.IDs[slot] = block, uint16(key.id)
			if table.Fronts != nil {
				table.Fronts[slot] = front
			}
		}
	}
	return true
}
