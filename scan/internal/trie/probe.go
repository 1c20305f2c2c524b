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
		at := f.offsets[used]
		pr := probe{first, at, depth + int32(f.offsets[f.length]-at), s.depth + int32(f.length-used)}
		if used < f.length && len(p.Trie.Sets) > 0 {
			q.addAdvanced(p.Trie.Nodes[first:end], p.Trie.Sets, pr, f.word[at])
			continue
		}
		for ; pr.node < end; pr.node++ {
			q.waiting[q.count] = pr
			q.count++
		}
	}
}

// addAdvanced adds a probe like pr at each of some nodes from pr.node on, and takes
// those at forks past their next byte, b. Most probes end at their first node,
// and this way they never enter the queue. It has no branch on what it loads.
func (q *probeQueue) addAdvanced(nodes []trie.Node, sets []trie.ByteSet, pr probe, b byte) {
	count := uint32(q.count)
	for i, node := range nodes {
		isFork := uint32(node.Kind() >> 1)
		rank, hasChild := sets[uint32(node.Index())&-isFork].Rank(b)
		here := pr.node + uint32(i)
		q.waiting[count&probeMask] = probe{here ^ (here^(node.FirstChild()+rank))&-isFork, pr.at + isFork, pr.bytes, pr.chars}
		count += (bit[uint32](hasChild) | ^isFork) & (1 ^ hasWrongLength(node, pr.chars))
	}
	q.count = int(count)
}

// hasWrongLength is 1 for a leaf that fails mayHaveLength, and else 0. It has no branch.
func hasWrongLength(node trie.Node, chars int32) uint32 {
	return bit[uint32](uint32(node.Kind())|uint32(node.Delta().Lines()) == 0) & bit[uint32](node.Link != uint32(chars))
}

// advanceProbes moves each probe down one node, or ends it. Each stage is a short
// loop without a branch on what it loads, so that many loads are under way at once.
func (f *Fuzzy) advanceProbes(p *trie.Index) {
	q := &f.probes
	q.loadNodes(p.Trie.Nodes)
	forks, other := q.sortByKind(uint32(len(f.word)))
	aside := q.setAside(p, f.word, other)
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

// sortByKind lists the probes that are at a fork before the word's end, and
// the others but for those at a leaf of the wrong length. It writes each to both
// lists, and counts it where it belongs.
func (q *probeQueue) sortByKind(end uint32) (forks, other []uint16) {
	var nForks, nOther uint32
	for i, node := range q.nodes[:q.count] {
		pr := &q.waiting[i]
		isFork := uint32(node.Kind()>>1) & bit[uint32](pr.at < end)
		q.forks[nForks&probeMask], q.other[nOther&probeMask] = uint16(i), uint16(i)
		nForks += isFork
		nOther += 1 ^ (isFork | hasWrongLength(node, pr.chars))
	}
	return q.forks[:nForks], q.other[:nOther]
}

// setAside copies the probes that advanceProbe must take. It first compares one
// byte of a leaf's key or a path's label, which ends most of them while their
// reads of the key pool still overlap.
func (q *probeQueue) setAside(p *trie.Index, word []byte, other []uint16) []probe {
	pool := &p.Keys.Folded
	var kept uint32
	for _, i := range other {
		pr, node := q.waiting[i&probeMask], q.nodes[i&probeMask]
		q.aside[kept&probeMask] = pr
		switch {
		case int(pr.at) == len(word):
			kept++
		case node.Kind() == trie.Leaf:
			kept += bit[uint32](pool.Text[pool.Offsets[node.Index()+1]-1] == word[len(word)-1])
		default:
			kept += bit[uint32](pool.Text[p.Trie.Labels[node.Index()].Offset] == word[pr.at])
		}
	}
	return q.aside[:kept]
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
