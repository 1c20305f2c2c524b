// Package hash is the engine that looks a text up with one probe: a perfect hash of
// the folded keys, in the manner of PTHash (Pibiri and Trani, 2021).
//
// A key's hash gives a bucket and an offset. For each bucket, largest first, the
// builder searches for a pilot: a small number that moves all its keys to free slots.
// With eight slots, and slot = offset XOR pilot:
//
//	key    bucket  offset  pilot  slot
//	if     0       3       0      3
//	for    0       5       0      5
//	go     0       6       0      6
//	func   1       5       1      4
//	type   1       3       1      2
//
// Under pilot 0, bucket 1 would clash with bucket 0. A look-up hashes its text, reads
// the pilot, and compares the text with the one key in that slot.
//
// An [InlineTable] stores short keys in their slots, and a [PilotTable] stores ids, for
// any number of keys. A few long keys of one length, a group, get a [Plan] that hashes
// only the bytes that tell them apart, as gperf does. docs/hashing.md has the reasons.
package hash

import (
	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/section/trie"
)

// Missing is the id of a text that is no key.
const Missing = -1

// Hash is the perfect hash of the folded keys. A key is in the first of Short,
// Medium, Groups and Other that takes its length.
type Hash struct {
	shortcuts

	Short, Medium InlineTable
	Other         PilotTable

	// Groups has the plan for each key length.
	Groups []PlanRef
	// Choices has the plan for each first byte, for Longest.
	Choices []PlanRef
	Plans   []Plan
	Entries []Entry
	Indexes []uint8
}

// Dictionary is all that a look-up reads. The hash comes first, where the
// inlined fast path reaches it with the shortest instructions.
type Dictionary struct {
	Hash Hash
	trie.Index
}

// Seeds picks one function from the family that the tables hash with.
type Seeds struct{ Head, Tail uint64 }

// OnlyPilots reports whether every key is in the pilot table.
func (h *Hash) OnlyPilots() bool {
	return h.Other.Present() && !h.Short.Present() && !h.Medium.Present() && len(h.Groups) == 0
}

// Read views the hash.
func Read(t flat.Table) Hash {
	return Hash{
		Short:   readInlineTable(t.Table(0, "short_keys")),
		Medium:  readInlineTable(t.Table(1, "medium_keys")),
		Other:   readPilotTable(t.Table(2, "other_keys")),
		Groups:  flat.Vector[PlanRef](t, 3, "groups"),
		Choices: flat.Vector[PlanRef](t, 4, "choices"),
		Plans:   flat.Vector[Plan](t, 5, "plans"),
		Entries: flat.Vector[Entry](t, 6, "entries"),
		Indexes: flat.Vector[uint8](t, 7, "indexes"),
	}
}

func readInlineTable(t flat.Table) InlineTable {
	return NewInlineTable(
		flat.Scalar[Seeds](t, 0, "seeds"),
		flat.Vector[uint16](t, 1, "pilots"),
		flat.Vector[InlineKey](t, 2, "blocks"),
		flat.Vector[uint16](t, 3, "ids"),
		flat.Vector[InlineKey](t, 4, "fronts"),
	)
}

func readPilotTable(t flat.Table) PilotTable {
	return PilotTable{
		Seeds:  flat.Scalar[Seeds](t, 0, "seeds"),
		IDBits: flat.Scalar[uint8](t, 1, "id_bits"),
		Pilots: flat.Vector[uint16](t, 2, "pilots"),
		Slots:  flat.Vector[uint32](t, 3, "slots"),
	}
}
