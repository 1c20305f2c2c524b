package search

import (
	"github.com/triepack/triepack/internal/section"
)

// FastPrefixes returns what prefixes.walk finds, and whether it could decide.
func FastPrefixes(p *section.Pack, text []byte) (matches []Match, decided bool) {
	var keys prefixes
	decided = keys.walk(p, text, true)
	for _, key := range keys.found[:keys.count] {
		matches = append(matches, Match{Key: p.Trie.Nodes[key.leaf].Index(), End: int(key.length)})
	}
	return matches, decided
}
