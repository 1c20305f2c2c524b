package validate

import (
	"fmt"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/trie"
)

func checkTrie(pack *section.Pack) error {
	return firstFault(pack, checkSets, checkLabels, checkNodes)
}

func checkSets(pack *section.Pack) error {
	sets := pack.Trie.Sets
	for i := range sets {
		if want := trie.NewByteSet(sets[i].Words); want != sets[i] || want.Count == 0 {
			return malformed(pack, "trie.sets", sets, i, "a set that is not empty, with the counts of its bits", fmt.Sprintf("%+v", sets[i]))
		}
	}
	return nil
}

func checkLabels(pack *section.Pack) error {
	labels, pool := pack.Trie.Labels, len(pack.Keys.Folded.Text)
	for i, label := range labels {
		if label.Length-1 >= format.MaxKeyBytes || uint64(label.Offset)+uint64(label.Length) > uint64(pool) {
			return malformed(pack, "trie.labels", labels, i, fmt.Sprintf("part of a key, within the pool's %d bytes", pool), fmt.Sprintf("%+v", label))
		}
	}
	return nil
}

// checkNodes proves that the nodes form a tree: in breadth-first order, each
// node's children start where the last one's ended. The kinds come in no
// pattern, so masks stand in for branches on them.
func checkNodes(pack *section.Pack) error {
	tree := &pack.Trie
	nodes, sets := tree.Nodes, tree.Sets
	limits := [4]int{trie.Leaf: pack.Keys.Len(), trie.Path: len(tree.Labels), trie.Fork: len(sets), trie.KeyFork: len(sets)}
	linkMasks := [4]uint32{trie.Path: 1<<32 - 1, trie.Fork: 1<<32 - 1, trie.KeyFork: 1<<32 - 1}
	if len(sets) == 0 {
		sets = make([]trie.ByteSet, 1)
	}
	next := uint64(min(len(nodes), 1))
	for i, node := range nodes {
		kind := node.Kind() & 3
		if node.Index() >= limits[kind] {
			return malformed(pack, "trie.nodes", nodes, i, fmt.Sprintf("an index below %d", limits[kind]), fmt.Sprint(node.Index()))
		}
		if (node.Link^uint32(next))&linkMasks[kind] != 0 || next <= uint64(i) {
			return malformed(pack, "trie.nodes", nodes, i, fmt.Sprintf("a node with a parent, and children from %d", next), fmt.Sprintf("%+v", node))
		}
		isFork := -uint32(kind >> 1)
		next += uint64(sets[uint32(node.Index())&isFork].Count&isFork + uint32(kind&1))
	}
	if next != uint64(len(nodes)) {
		return malformed(pack, "trie.nodes", nodes, 0, fmt.Sprintf("%d nodes", next), fmt.Sprint(len(nodes)))
	}
	return nil
}

// verifyTrie proves that the trie holds just the keys: each key leads to its
// own leaf, and there are no other leaves.
func verifyTrie(pack *section.Pack) error {
	nodes, leaves := pack.Trie.Nodes, 0
	for i, node := range nodes {
		if node.Kind() != trie.Leaf {
			continue
		}
		leaves++
		key := pack.Keys.Folded.At(node.Index())
		if want := trie.DeltaOf(key); node.Delta() != want {
			return malformed(pack, "trie.nodes", nodes, i, describeDelta(want), describeDelta(node.Delta()))
		}
		if !leadsTo(pack, key, uint32(i)) {
			return malformed(pack, "trie.nodes", nodes, i, fmt.Sprintf("the key %.60q to lead to this leaf", key), "that it does not")
		}
	}
	if leaves != pack.Keys.Len() {
		return malformed(pack, "trie.nodes", nodes, 0, fmt.Sprintf("%d leaves", pack.Keys.Len()), fmt.Sprint(leaves))
	}
	return nil
}

func leadsTo(pack *section.Pack, key []byte, leaf uint32) bool {
	index, depth, found := pack.NodeBelow(key)
	if !found {
		return false
	}
	if node := pack.Trie.Nodes[index]; node.Kind() == trie.KeyFork && depth == len(key) {
		return node.Link == leaf
	}
	return index == leaf
}

func describeDelta(delta trie.Delta) string {
	return fmt.Sprintf("a delta of %d lines and %d columns", delta.Lines(), delta.Columns())
}
