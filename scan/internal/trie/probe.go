package trie

import (
	"bytes"
	"math/bits"

	"github.com/triepack/triepack/internal/section/trie"
)

// probe is an exact look-up of the word's rest below a node, once the edits are spent.
type probe struct {
	node uint32
	// at is where in the word the rest starts.
	at uint32
	// bytes and chars give the length of the one key that it can find.
	bytes, chars int32
}

const (
	// probeRoom is a power of two, and has room for the children of any fork.
	probeRoom = 1024
	probeMask = probeRoom - 1
)

// probeQueue holds the probes under way. One alone would wait for memory at each
// node and mispredict where it ends. Taken a level at a time, their loads overlap.
type probeQueue struct {
	waiting [probeRoom]probe
	count   int

	// These serve one call of advanceProbes.
	nodes        [probeRoom]trie.Node
	forks, other [probeRoom]uint16
	aside        [probeRoom]probe
}

// addProbes starts a probe for each diagonal of s at each of some neighbouring
// nodes, which lie so many bytes deep.
func (f *Fuzzy) addProbes(p *trie.Index, first, end uint32, s state, depth int32) {
	if first == end {
		return
	}
	q := &f.probes
	for row := f.lastRow(s); row != 0; row &= row - 1 {
		used := int(s.depth) + bits.TrailingZeros8(row) - MaxEdits
		if used > f.length {
			return
		}
		for q.count+int(end-first) > probeRoom {
			f.advanceProbes(p)
		}
		at, count := f.offsets[used], q.count
		bytes, chars := depth+int32(f.offsets[f.length]-at), s.depth+int32(f.length-used)
		for node := first; node < end; node++ {
			q.waiting[count&probeMask] = probe{node, at, bytes, chars}
			count++
		}
		q.count = count
	}
}

// advanceProbes moves each probe down one node, or ends it. Each stage is a short
// loop without a branch on what it loads, so that many loads are under way at once.
func (f *Fuzzy) advanceProbes(p *trie.Index) {
	q := &f.probes
	q.loadNodes(p.Trie.Nodes)
	forks, aside := q.sortByKind(uint32(len(f.word)))
	forks = q.keepWithChild(p.Trie.Sets, f.word, forks)
	for n, i := range forks {
		pr, node := q.waiting[i&probeMask], q.nodes[i&probeMask]
		rank, _ := p.Trie.Sets[node.Index()].Rank(f.word[pr.at])
		q.waiting[n&probeMask] = probe{node.FirstChild() + rank, pr.at + 1, pr.bytes, pr.chars}
	}
	q.count = len(forks)
	for _, pr := range aside {
		f.advanceProbe(p, pr)
	}
}

func (q *probeQueue) loadNodes(nodes []trie.Node) {
	for i := range q.waiting[:q.count] {
		q.nodes[i] = nodes[q.waiting[i].node]
	}
}

// sortByKind lists the probes that are at a fork before the word's end, and copies
// the others but for those at a leaf of the wrong length. It writes each to both
// lists, and counts it where it belongs.
func (q *probeQueue) sortByKind(end uint32) (forks []uint16, aside []probe) {
	var nForks, nOther uint32
	for i, node := range q.nodes[:q.count] {
		pr := &q.waiting[i]
		isFork := uint32(node.Kind()>>1) & bit[uint32](pr.at < end)
		// This is mayHaveLength, without its branch.
		lines, columns := node.Delta().Lines(), node.Delta().Columns()
		wrongLength := bit[uint32](uint32(node.Kind())|uint32(lines) == 0) & bit[uint32](columns != int(pr.chars))
		q.forks[nForks&probeMask], q.other[nOther&probeMask] = uint16(i), uint16(i)
		nForks += isFork
		nOther += 1 ^ (isFork | wrongLength)
	}
	for n, i := range q.other[:nOther] {
		q.aside[n] = q.waiting[i&probeMask]
	}
	return q.forks[:nForks], q.aside[:nOther]
}

// keepWithChild keeps the forks that have a child for their probe's next byte.
func (q *probeQueue) keepWithChild(sets []trie.ByteSet, word []byte, forks []uint16) []uint16 {
	var kept uint64
	for _, i := range forks {
		b := word[q.waiting[i&probeMask].at]
		q.forks[kept&probeMask] = i
		kept += sets[q.nodes[i&probeMask].Index()].Words[b>>6] >> (b & 63) & 1
	}
	return forks[:kept]
}

// advanceProbe takes a probe at a leaf, at a path or at the word's end.
func (f *Fuzzy) advanceProbe(p *trie.Index, pr probe) {
	node, rest := p.Trie.Nodes[pr.node], f.word[pr.at:]
	switch node.Kind() {
	case trie.Leaf:
		if key := p.Keys.Folded.At(node.Index()); len(key) == int(pr.bytes) && bytes.HasSuffix(key, rest) {
			f.found = append(f.found, uint32(node.Index()))
		}
	case trie.Path:
		if label := p.Label(node); bytes.HasPrefix(rest, label) {
			pr.node, pr.at = node.Link, pr.at+uint32(len(label))
			f.probes.waiting[f.probes.count] = pr
			f.probes.count++
		}
	default:
		f.noteOwnKey(p, node)
	}
}
