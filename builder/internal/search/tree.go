package search

import (
	"bytes"
	"slices"

	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/internal/section/search"
)

// tree is a trie with a state for each byte, and Aho-Corasick's failure links.
// States are numbered breadth first from the root, 0.
type tree struct {
	// The children of state s are the states from first[s] up to first[s+1].
	first  []uint32
	labels []uint8
	// keys has the key that ends at each state.
	keys []search.Output
	// failures has, for each state, that of the longest proper suffix of its text.
	failures []uint32
	// levels has the first state of each depth, and then the number of states.
	levels []uint32
}

// direction is the order in which a tree takes a key's bytes.
type direction bool

const forward, backward direction = false, true

// byteClasses numbers the keys' bytes from 1, and gives all others class 0.
func byteClasses(pool *keys.Strings, fold *keys.Fold) []uint8 {
	var used [256]bool
	for _, b := range pool.Text[:pool.Offsets[pool.Len()]] {
		used[b] = true
	}
	classes, count := make([]uint8, len(used)), uint8(0)
	for b := range classes {
		if used[b] {
			count++
			classes[b] = count
		}
	}
	for b := range classes {
		classes[b] = classes[fold.Bytes[b]]
	}
	return classes
}

// growTree sorts the keys by radix, a level at a time. It returns nil if the tree
// has more states than the limit.
func growTree(pool *keys.Strings, classes []uint8, way direction, limit int) *tree {
	// An entry is a key's id, below the class of its next byte or 0 at its end.
	entries := make([]uint64, pool.Len())
	for id := range entries {
		entries[id] = uint64(id)
	}
	// Room that is never touched costs less than growing does.
	room := min(len(pool.Text), limit) + 1
	t := &tree{first: make([]uint32, 0, room+1), keys: make([]search.Output, 0, room), labels: append(make([]uint8, 0, room), search.NoLabel)}
	level, next := append(make([][]uint64, 0, len(entries)), entries), make([][]uint64, 0, len(entries))
	for depth := 0; len(level) > 0; depth++ {
		if len(t.labels) > limit {
			return nil
		}
		t.levels = append(t.levels, uint32(len(t.keys)))
		for _, group := range level {
			for i, entry := range group {
				group[i] = uint64(classAt(pool.At(int(uint32(entry))), depth, classes, way))<<32 | uint64(uint32(entry))
			}
			next = t.addState(group, depth, next)
		}
		level, next = next, level[:0]
	}
	t.first, t.levels = append(t.first, uint32(t.size())), append(t.levels, uint32(t.size()))
	t.linkFailures()
	return t
}

func classAt(key []byte, depth int, classes []uint8, way direction) uint8 {
	switch {
	case depth == len(key):
		return 0
	case way == backward:
		return classes[key[len(key)-1-depth]]
	default:
		return classes[key[depth]]
	}
}

// addState adds the state of a group of entries, and appends its children's groups.
func (t *tree) addState(group []uint64, depth int, children [][]uint64) [][]uint64 {
	slices.Sort(group)
	var key search.Output
	if group[0]>>32 == 0 {
		key, group = search.NewOutput(int(group[0]), depth), group[1:]
	}
	t.first, t.keys = append(t.first, uint32(len(t.labels))), append(t.keys, key)
	for len(group) > 0 {
		n := 1
		for n < len(group) && group[n]>>32 == group[0]>>32 {
			n++
		}
		t.labels = append(t.labels, uint8(group[0]>>32))
		children, group = append(children, group[:n]), group[n:]
	}
	return children
}

func (t *tree) size() int { return len(t.keys) }

func (t *tree) childLabels(state uint32) []uint8 { return t.labels[t.first[state]:t.first[state+1]] }

// child returns 0 if the state has no such child.
func (t *tree) child(state uint32, label uint8) uint32 {
	if i := bytes.IndexByte(t.childLabels(state), label); i >= 0 {
		return t.first[state] + uint32(i)
	}
	return 0
}

// edges yields each state but the root after its parent, in the order of states.
func (t *tree) edges(yield func(parent, state uint32) bool) {
	for parent := range uint32(t.size()) {
		for state := t.first[parent]; state < t.first[parent+1]; state++ {
			if !yield(parent, state) {
				return
			}
		}
	}
}

func (t *tree) linkFailures() {
	t.failures = make([]uint32, t.size())
	for parent, state := range t.edges {
		for parent != 0 && t.failures[state] == 0 {
			parent = t.failures[parent]
			t.failures[state] = t.child(parent, t.labels[state])
		}
	}
}
