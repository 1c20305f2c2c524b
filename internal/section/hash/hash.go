package hash

import (
	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/section/trie"
)

// Missing is the id of a text that is no key.
const Missing = -1

// Hash is the perfect hash of the folded keys. A key is in the first of Short,
// Medium, Groups and Other that takes its length. docs/hashing.md has the reasons.
type Hash struct {
	shortcuts

	Short, Medium BlockTable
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
		Short:   readBlockTable(t.Table(0, "short_keys")),
		Medium:  readBlockTable(t.Table(1, "medium_keys")),
		Other:   readPilotTable(t.Table(2, "other_keys")),
		Groups:  flat.Vector[PlanRef](t, 3, "groups"),
		Choices: flat.Vector[PlanRef](t, 4, "choices"),
		Plans:   flat.Vector[Plan](t, 5, "plans"),
		Entries: flat.Vector[Entry](t, 6, "entries"),
		Indexes: flat.Vector[uint8](t, 7, "indexes"),
	}
}

func readBlockTable(t flat.Table) BlockTable {
	return NewBlockTable(
		flat.Scalar[Seeds](t, 0, "seeds"),
		flat.Vector[uint16](t, 1, "pilots"),
		flat.Vector[Block](t, 2, "blocks"),
		flat.Vector[uint16](t, 3, "ids"),
		flat.Vector[Block](t, 4, "fronts"),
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
