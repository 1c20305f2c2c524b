package hash

import (
	"math"
	"math/bits"

	"github.com/triepack/triepack/internal/section/hash"
	"github.com/triepack/triepack/internal/section/keys"
)

const (
	// Fewer buckets keep the pilots in a nearer cache, and spare slots keep the
	// search for them short.
	keysPerBucket = 5
	keysPerSpare  = 5

	pilotTries = 32
)

func buildPilotTable(keys *keys.Strings, ids []uint32, seeds *seedSource) (hash.PilotTable, error) {
	if len(ids) == 0 {
		return hash.PilotTable{}, nil
	}
	for range pilotTries {
		table := hash.PilotTable{
			Seeds:  seeds.next(),
			IDBits: uint8(bits.Len(uint(keys.Len()))),
			Pilots: make([]uint16, len(ids)/keysPerBucket+1),
			Slots:  make([]uint32, len(ids)+len(ids)/keysPerSpare+1),
		}
		if fillPilotTable(&table, keys, ids) {
			return table, nil
		}
	}
	return hash.PilotTable{}, errNoSeeds
}

func fillPilotTable(table *hash.PilotTable, keys *keys.Strings, ids []uint32) bool {
	sums := make([]hashed, len(ids))
	for i, id := range ids {
		sum := table.Sum(keys.At(int(id)))
		sums[i] = hashed{sum, id, uint32(table.Bucket(sum))}
	}
	used := newSlotSet(len(table.Slots))
	for bucket := range largestFirst(sums, len(table.Pilots)) {
		pilot, ok := findPilot(table, used, bucket)
		if !ok {
			return false
		}
		table.Pilots[bucket[0].bucket] = pilot
	}
	for i := range table.Slots {
		table.Slots[i] = hash.EmptySlot
	}
	for _, key := range sums {
		table.Slots[table.Slot(key.sum, table.Pilots[key.bucket])] = key.id ^ table.Tag(key.sum)
	}
	return true
}

func findPilot(table *hash.PilotTable, used slotSet, bucket []hashed) (uint16, bool) {
	for pilot := uint16(1); pilot < math.MaxUint16; pilot++ {
		// Testing every key costs less than a mispredicted exit at the first clash.
		var taken uint64
		for _, key := range bucket {
			taken |= used.bit(table.Slot(key.sum, pilot))
		}
		if taken == 0 && used.claim(bucket, func(sum uint64) int { return table.Slot(sum, pilot) }) {
			return pilot, true
		}
	}
	return 0, false
}
