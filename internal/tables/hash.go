package tables

import "github.com/triepack/triepack/internal/flat"

// Hash is the perfect hash of the folded keys.
type Hash struct{}

// Lookup returns the id of the key that equals text under the pack's case.
func (p *Pack) Lookup(text []byte) (int, bool) {
	hit, ok := p.LongestInTrie(text)
	if !ok || hit.Length != len(text) {
		return -1, false
	}
	return hit.Key, true
}

// Describe sums up the section for people.
func (h *Hash) Describe() []Fact { return nil }

func readHash(flat.Table) Hash { return Hash{} }
