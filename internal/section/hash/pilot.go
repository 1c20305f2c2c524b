package hash

import (
	"math/bits"

	"github.com/triepack/triepack/internal/section/keys"
)

// EmptySlot is a slot of a PilotTable without a key.
const EmptySlot = 1<<32 - 1

// PilotTable is a perfect hash for any number of keys of any length. A key's
// sum picks a bucket, and the bucket's pilot sends its keys to free slots.
type PilotTable struct {
	Seeds  Seeds
	IDBits uint8
	Pilots []uint16
	// A slot has an id in its low IDBits, below a fingerprint that turns most
	// misses away before they wait for the key pool.
	Slots []uint32
}

// Present reports whether the pack has this table.
func (t *PilotTable) Present() bool { return len(t.Slots) > 0 }

// Sum hashes a key that is not empty. It is seeded throughout, so other seeds
// part any two keys that collide.
func (t *PilotTable) Sum(key []byte) uint64 {
	const step = 2 * wordBytes
	n := len(key)
	switch {
	case n < halfWord:
		return t.Seeds.mix(tinyKey(key))
	case n <= MaxShortKey:
		return t.Seeds.mix(InlineKey{headOf(key), tailOf(key)})
	}
	// Every load starts at least 16 bytes before the end.
	sum := t.Seeds.Tail * uint64(n)
	for at := 0; at < n-step; at += step {
		sum = t.Seeds.mix(InlineKey{uncheckedWord(key, at), uncheckedWord(key, at+wordBytes) ^ sum})
	}
	return t.Seeds.mix(InlineKey{uncheckedWord(key, n-step), uncheckedWord(key, n-wordBytes) ^ sum})
}

// Bucket returns the index of a sum's pilot.
func (t *PilotTable) Bucket(sum uint64) int {
	return int(uint64(uint32(sum)) * uint64(len(t.Pilots)) >> 32)
}

// Slot returns where a pilot sends a sum.
func (t *PilotTable) Slot(sum uint64, pilot uint16) int {
	slot, _ := bits.Mul64(sum*uint64(pilot), uint64(len(t.Slots)))
	return int(slot)
}

// Tag is XORed with an id to make a slot, and with a slot to get the id back.
// Under another fingerprint that gives a number past the last id.
func (t *PilotTable) Tag(sum uint64) uint32 { return uint32(sum) << (t.IDBits & 31) }

func (t *PilotTable) find(keys *keys.Strings, text []byte) (int, bool) {
	sum := t.Sum(text)
	id := t.Slots[t.Slot(sum, t.Pilots[t.Bucket(sum)])] ^ t.Tag(sum)
	if id >= uint32(keys.Len()) || !Equal(text, keys.At(int(id))) {
		return Missing, false
	}
	return int(id), true
}
