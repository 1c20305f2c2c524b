package report

import (
	"github.com/triepack/triepack/cmd/trie-inspect/internal/anatomy"
	"github.com/triepack/triepack/internal/section/hash"
)

const (
	mostTables = 24
	mostCells  = 256
)

// occupancy is the largest hash tables, and how many others there are.
type occupancy struct {
	Tables []hashTable
	More   int
}

type hashTable struct {
	anatomy.Occupancy
	Percent float64
}

func hashOccupancy(h *hash.Hash) occupancy {
	all := anatomy.Occupancies(h, mostCells)
	shown := occupancy{More: max(len(all)-mostTables, 0)}
	for _, table := range all[:len(all)-shown.More] {
		shown.Tables = append(shown.Tables, hashTable{table, 100 * float64(table.Keys) / float64(max(table.Slots, 1))})
	}
	return shown
}
