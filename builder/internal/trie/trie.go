// Package trie builds the byte trie of a set of keys, in the layout that package
// section/trie describes.
//
// It inserts nothing. It sorts the keys by their most significant byte first
// (MSD radix sort, with a counting sort for each byte; Knuth, The Art of Computer
// Programming, 5.2.5), and each range of keys that the sort has yet to split is
// one node. The ranges wait in a queue, so nodes come out breadth first, as the
// file needs them, and no pointer is ever patched.
//
// For the keys "tea", "to", "team", "ten" and "a":
//
//	depth  range              node
//	0      tea to team ten a  fork on a, t
//	1      a                  leaf
//	1      tea to team ten    fork on e, o
//	2      tea team ten       fork on a, n
//	2      to                 leaf
//	3      tea team           fork on m, at which "tea" ends
//	3      ten                leaf
//	4      tea                leaf
//	4      team               leaf
//
// A range whose keys all go on alike becomes a path node. Equal byte sets and
// equal labels are stored once.
package trie

import (
	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/internal/section/trie"
)

// entry is a key, with its place in the pool at hand so that reading a byte of
// it takes one cache miss rather than two.
type entry struct {
	id, offset, length uint32
}

// subtree is the range of entries below a node that is yet to be made.
type subtree struct {
	start, end, depth uint32
}

type builder struct {
	pool    []byte
	entries []entry
	spare   []entry
	symbols []uint16
	// queue holds the next level's subtrees, and queued counts those of all levels.
	queue  []subtree
	queued uint32
	counts [ended + 1]uint32

	trie   trie.Trie
	sets   map[[4]uint64]int
	labels map[string]int
}

// ended stands in for the byte of a key that has no more.
const ended = 256

// Build returns the trie of keys, which are distinct and not empty. It sorts
// them by radix, a level at a time, and so meets the nodes in the file's order.
func Build(keys *keys.Strings) trie.Trie {
	count := keys.Len()
	if count == 0 {
		return trie.Trie{}
	}
	b := &builder{
		pool:    keys.Text,
		entries: make([]entry, count),
		spare:   make([]entry, count),
		symbols: make([]uint16, count),
		trie:    trie.Trie{Nodes: make([]trie.Node, 0, 2*count)},
		sets:    map[[4]uint64]int{},
		labels:  map[string]int{},
	}
	for id := range b.entries {
		b.entries[id] = entry{uint32(id), keys.Offsets[id], keys.Offsets[id+1] - keys.Offsets[id]}
	}
	b.enqueue(subtree{0, uint32(count), 0})
	var level []subtree
	for len(b.queue) > 0 {
		level, b.queue = b.queue, level[:0]
		for _, sub := range level {
			b.trie.Nodes = append(b.trie.Nodes, b.node(sub))
		}
	}
	return b.trie
}

func (b *builder) enqueue(sub subtree) {
	b.queue = append(b.queue, sub)
	b.queued++
}

func (b *builder) key(e entry) []byte { return b.pool[e.offset:][:e.length] }

func (b *builder) node(sub subtree) trie.Node {
	first := b.entries[sub.start]
	if sub.end-sub.start == 1 {
		return trie.NewNode(trie.Leaf, int(first.id), uint32(trie.DeltaOf(b.key(first))))
	}
	if shared := b.sharedBytes(sub); shared > 0 {
		path := trie.NewNode(trie.Path, b.label(trie.Label{Offset: first.offset + sub.depth, Length: shared}), b.queued)
		b.enqueue(subtree{sub.start, sub.end, sub.depth + shared})
		return path
	}
	return b.fork(sub)
}

// sharedBytes counts the bytes from the subtree's depth on that all its keys share.
func (b *builder) sharedBytes(sub subtree) uint32 {
	shared := b.key(b.entries[sub.start])[sub.depth:]
	for _, e := range b.entries[sub.start+1 : sub.end] {
		rest := b.key(e)[sub.depth:]
		n := 0
		for n < len(shared) && n < len(rest) && shared[n] == rest[n] {
			n++
		}
		if shared = shared[:n]; n == 0 {
			break
		}
	}
	return uint32(len(shared))
}

// fork sorts a subtree by its next byte, and queues each part.
func (b *builder) fork(sub subtree) trie.Node {
	entries, symbols := b.entries[sub.start:sub.end], b.symbols[sub.start:sub.end]
	var words [4]uint64
	for i, e := range entries {
		symbols[i] = ended
		if e.length > sub.depth {
			next := b.pool[e.offset+sub.depth]
			symbols[i] = uint16(next)
			words[next>>6] |= 1 << (next & 63)
		}
		b.counts[symbols[i]]++
	}

	kind, link, start := trie.Fork, b.queued, sub.start
	// place queues a symbol's keys, and turns its count into where they go.
	place := func(symbol int) {
		end := start + b.counts[symbol]
		b.enqueue(subtree{start, end, sub.depth + 1})
		b.counts[symbol], start = start, end
	}
	if b.counts[ended] > 0 {
		kind = trie.KeyFork
		place(ended)
	}
	set := trie.NewByteSet(words)
	for next := range set.All {
		place(int(next))
	}
	for i, e := range entries {
		b.spare[b.counts[symbols[i]]] = e
		b.counts[symbols[i]]++
	}
	copy(entries, b.spare[sub.start:sub.end])
	for _, symbol := range symbols {
		b.counts[symbol] = 0
	}
	return trie.NewNode(kind, b.set(set), link)
}

func (b *builder) set(set trie.ByteSet) int {
	index, known := b.sets[set.Words]
	if !known {
		index = len(b.trie.Sets)
		b.sets[set.Words] = index
		b.trie.Sets = append(b.trie.Sets, set)
	}
	return index
}

func (b *builder) label(label trie.Label) int {
	text := b.pool[label.Offset:][:label.Length]
	index, known := b.labels[string(text)]
	if !known {
		index = len(b.trie.Labels)
		b.labels[string(text)] = index
		b.trie.Labels = append(b.trie.Labels, label)
	}
	return index
}
