package report

import "github.com/triepack/triepack/internal/tables"

// occupancy is the largest hash tables.
type occupancy struct{ Tables []struct{} }

func hashOccupancy(*tables.Hash) occupancy { return occupancy{} }
