package tables

import (
	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/flat"
)

// Missing is the id of a text that is no key.
const Missing = -1

// Hash is the perfect hash of the folded keys. A key is in the first of Short,
// Groups and Other that takes its length. docs/hashing.md has the reasons.
type Hash struct {
	// Lookup goes straight to Short for this many lengths from 4 up, and from 1
	// up. As counts, they let one compare test length, case and table.
	inlineWide, inlineTiny uint

	Short BlockTable
	Other PilotTable

	// Groups has the plan for each key length.
	Groups []PlanRef
	// Choices has the plan for each first byte, for Longest.
	Choices []PlanRef
	Plans   []Plan
	Entries []Entry
	Indexes []uint8
}

// Seeds picks one function from the family that the tables hash with.
type Seeds struct{ Head, Tail uint64 }

// Prepare turns on Lookup's shortest path, once the section has been checked.
func (h *Hash) Prepare(mode format.Case) {
	if h.Short.Present() && mode == format.Exact {
		h.inlineWide, h.inlineTiny = MaxBlockKey-halfWord+1, halfWord-1
	}
}

func readHash(t flat.Table) Hash {
	short, other := t.Table(0, "short_keys"), t.Table(1, "other_keys")
	return Hash{
		Short: NewBlockTable(
			flat.Scalar[Seeds](short, 0, "seeds"),
			flat.Vector[uint16](short, 1, "pilots"),
			flat.Vector[Block](short, 2, "blocks"),
			flat.Vector[uint16](short, 3, "ids"),
		),
		Other: PilotTable{
			Seeds:  flat.Scalar[Seeds](other, 0, "seeds"),
			IDBits: flat.Scalar[uint8](other, 1, "id_bits"),
			Pilots: flat.Vector[uint16](other, 2, "pilots"),
			Slots:  flat.Vector[uint32](other, 3, "slots"),
		},
		Groups:  flat.Vector[PlanRef](t, 2, "groups"),
		Choices: flat.Vector[PlanRef](t, 3, "choices"),
		Plans:   flat.Vector[Plan](t, 4, "plans"),
		Entries: flat.Vector[Entry](t, 5, "entries"),
		Indexes: flat.Vector[uint8](t, 6, "indexes"),
	}
}
