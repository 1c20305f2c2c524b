package search

import (
	"slices"
	"sync"

	"github.com/triepack/triepack/internal/section/trie"
)

// firstListed is what only a first-listed search asks for. It is not stored: the first
// call works it out.
type firstListed struct {
	lowestOnce, outputsOnce sync.Once
	lowest                  []uint32
	outputs                 []Output
}

// FirstOutputs returns the backward automaton's outputs with each key replaced by the
// first listed among its prefixes. It returns nil if they would take much memory, or
// the pack has no such links.
func (f *Filter) FirstOutputs() []Output {
	if f.firstListed == nil || len(f.Links.First) == 0 || len(f.Backward.Outputs) > MaxTableStates {
		return nil
	}
	f.firstListed.outputsOnce.Do(func() {
		outputs := make([]Output, len(f.Backward.Outputs))
		// checkOutputs proves that each is a key's, and checkPrefixLinks that each key has a link.
		for state, longest := range f.Backward.Outputs {
			if longest.Present() {
				outputs[state] = f.Links.First[longest.Key()]
			}
		}
		f.firstListed.outputs = outputs
	})
	return f.firstListed.outputs
}

// LowestID returns the lowest id at or below a node of the pack's trie.
func (f *Filter) LowestID(t *trie.Trie, node uint32) uint32 {
	if f.firstListed == nil {
		return 0 // A Filter that was not read rules nothing out.
	}
	f.firstListed.lowestOnce.Do(func() {
		byNode := make([]uint32, len(t.Nodes))
		// checkNodes proves that every inner node has children, and that they come after it.
		for i, node := range slices.Backward(t.Nodes) {
			if first, end := t.Children(node); first < end {
				byNode[i] = slices.Min(byNode[first:end])
			} else {
				byNode[i] = uint32(node.Index())
			}
		}
		f.firstListed.lowest = byNode
	})
	return f.firstListed.lowest[node]
}
