package validate

import (
	"cmp"
	"fmt"
	"math/bits"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/hash"
)

func checkHash(pack *section.Pack) error {
	if err := firstFault(pack, checkInlineTables, checkPilotTable, checkPlans); err != nil {
		return err
	}
	pack.Hash.Prepare(&pack.Fold, &pack.Keys.Folded)
	return nil
}

func checkInlineTables(pack *section.Pack) error {
	h := &pack.Hash
	return cmp.Or(
		checkInlineTable(pack, "hash.short_keys", &h.Short, 0),
		checkInlineTable(pack, "hash.medium_keys", &h.Medium, len(h.Medium.Blocks)),
	)
}

// checkInlineTable proves that a masked index is in bounds, and that a slot
// yields a key's id.
func checkInlineTable(pack *section.Pack, section string, t *hash.InlineTable, fronts int) error {
	if !t.Present() {
		return nil
	}
	return cmp.Or(
		checkPowerOfTwo(pack, section+".pilots", t.Pilots),
		checkPowerOfTwo(pack, section+".blocks", t.Blocks),
		checkLength(pack, section+".fronts", t.Fronts, fronts),
		checkLength(pack, section+".ids", t.IDs, len(t.Blocks)),
		checkBelow(pack, section+".ids", t.IDs, pack.Keys.Len()),
	)
}

func checkPowerOfTwo[T comparable](pack *section.Pack, section string, vector []T) error {
	if bits.OnesCount(uint(len(vector))) != 1 {
		return malformed(pack, section, vector, 0, "a power of two of entries", fmt.Sprint(len(vector)))
	}
	return nil
}

// checkPilotTable need not read the table, which may be large: its formulas
// are in bounds for any pilot, and a look-up tests the id that it gets.
func checkPilotTable(pack *section.Pack) error {
	t := &pack.Hash.Other
	if t.Present() && len(t.Pilots) == 0 {
		return malformed(pack, "hash.other_keys.slots", t.Slots, 0, "pilots for these slots", "none")
	}
	if t.IDBits >= 32 {
		return malformedScalar(pack, "hash.other_keys", "id_bits", "less than 32", fmt.Sprint(t.IDBits))
	}
	return nil
}

// verifyHash proves that each key is found, and that nothing else can be.
func verifyHash(pack *section.Pack) error {
	return cmp.Or(
		verifyInlineKeys(pack, "hash.short_keys.blocks", &pack.Hash.Short),
		verifyInlineKeys(pack, "hash.medium_keys.blocks", &pack.Hash.Medium),
		verifyPlans(pack),
		verifyKeysAreFound(pack),
	)
}

func verifyInlineKeys(pack *section.Pack, section string, t *hash.InlineTable) error {
	for slot, stored := range t.Blocks {
		key := pack.Keys.Folded.At(int(t.IDs[slot]))
		if stored != (hash.InlineKey{}) && !slotHolds(t, slot, key) {
			expected := fmt.Sprintf("zeros, or the inline form of key %d %.60q", t.IDs[slot], key)
			return malformed(pack, section, t.Blocks, slot, expected, fmt.Sprintf("%#x", stored))
		}
	}
	return nil
}

func slotHolds(t *hash.InlineTable, slot int, key []byte) bool {
	if len(key) > hash.MaxMediumKey {
		return false
	}
	front, back := hash.InlineKeysOf(key)
	return t.Blocks[slot] == back && (len(t.Fronts) == 0 || t.Fronts[slot] == front)
}

func verifyKeysAreFound(pack *section.Pack) error {
	keys := &pack.Keys.Folded
	for id := range keys.Len() {
		key := keys.At(id)
		if found, _ := pack.LookupFolded(key); found != id {
			return malformed(pack, "hash", key, 0, fmt.Sprintf("id %d for the key %.60q", id, key), fmt.Sprint(found))
		}
		if !pack.Hash.Chooses(keys, id) {
			return malformed(pack, "hash.choices", pack.Hash.Choices, int(key[0]), fmt.Sprintf("a plan that picks key %d %.60q", id, key), "one that does not")
		}
	}
	return nil
}
