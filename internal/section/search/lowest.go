package search

import (
	"slices"
	"sync"

	"github.com/triepack/triepack/internal/section/trie"
)

// lowestIDs has, for each node of the trie, the lowest id at or below it.
type lowestIDs struct {
	once   sync.Once
	byNode []uint32
}

// LowestID returns the lowest id at or below a node of the pack's trie. Only a
// first-listed search of a stream asks, so the answers are not stored: the first
// call works them all out.
func (f *Filter) LowestID(t *trie.Trie, node uint32) uint32 {
	if f.lowest == nil {
		return 0 // A Filter that was not read rules nothing out.
	}
	f.lowest.once.Do(func() {
		byNode := make([]uint32, len(t.Nodes))
		// checkNodes proves that every inner node has children, and that they come after it.
		for i, node := range slices.Backward(t.Nodes) {
			if first, end := t.Children(node); first < end {
				byNode[i] = slices.Min(byNode[first:end])
			} else {
				byNode[i] = uint32(node.Index())
			}
		}
		f.lowest.byNode = byNode
	})
	return f.lowest.byNode[node]
}
