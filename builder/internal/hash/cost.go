package hash

// The cost model, in processor cycles for a mix of hits and misses. It leaves
// out the final compare, which every strategy pays.
const (
	hashCost     = 30 // read a plan's windows and pick an entry
	tableCost    = 4  // the load from a plan's table
	splitCost    = 28 // one more plan, behind a branch that is mispredicted half of the time
	pilotBase    = 22 // pilot, slot, and the branch on the fingerprint
	pilotPerStep = 6  // hashing 16 bytes
)

func pilotCost(length int) int { return pilotBase + pilotPerStep*((length+15)/16) }

const (
	// maxScan is the most keys that are faster to try in turn than to find in the trie.
	maxScan = 6
	// Up to this many keys, trying each is also faster than hashing.
	maxScanBeforeHash = 2

	// minSuffix is the shortest suffix that repays a compare of its own.
	minSuffix = 16
)
