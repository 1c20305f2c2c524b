package robustness

import "strings"

// These keys call for both automata and all their links. Their text soon wears the
// prefilter out, and is then long enough for lanes.
var (
	overlappingKeys = []string{"k k", "k", "kk", "kkkb", "k kb", "bk", strings.Repeat("k", 66) + "b", "k k kk"}
	overlappingText = strings.Repeat("k", 70) + "b " + strings.Repeat("k k kKkb bk \u212a", 8) + strings.Repeat("k", 80) + "b k"
)
