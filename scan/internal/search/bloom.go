package search

import (
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/internal/section/search"
	"github.com/triepack/triepack/internal/sys/cpu"
	"github.com/triepack/triepack/scan/internal/hash"
)

// hasShorter is added to the length of the longest key that may start at a
// position, if a shorter one may start there too.
const hasShorter = 0x80

// maxProbes for each position are more than the prefilter is allowed.
const maxProbes = allowance + 1

// sift tests ever longer prefixes of the hits in the Bloom filter. It marks the
// positions that find end bits at the last length. Those that find them sooner
// stay in hits, with the length in entries. It returns how many prefixes it
// tested, and how many had end bits.
func (c *chunk) sift(p *section.Pack, window []byte, hits, marks []uint64) (probes, total int) {
	bloom := &p.Filter.Bloom
	r := probe{mask: search.HashMaskFor(p.Fold.Case), words: bloom.Words}
	alive := listBits(p.Kernel, hits, &c.alive)
	clear(hits)
	for i := 0; i < len(bloom.Lengths) && alive > 0; i++ {
		if probes > maxProbes*64*len(hits) && p.Filter.Backward.Present() {
			// The meter will call in the automaton, or else the trie takes these.
			for _, pos := range c.alive[:alive] {
				marks[pos/64] |= 1 << (pos % 64)
			}
			break
		}
		var ended int
		probes += alive
		r.length = int(bloom.Lengths[i])
		alive, ended = probeBloom(p.Kernel, r, window, c.alive[:alive], c.passed[:])
		ends := hits
		if i == len(bloom.Lengths)-1 {
			ends = marks
		}
		for _, pos := range c.passed[:ended] {
			c.entries[pos] = byte(r.length) | byte(ends[pos/64]>>(pos%64)&1)*hasShorter
			ends[pos/64] |= 1 << (pos % 64)
		}
		total += ended
	}
	return probes, total
}

// knownKey is the longest key at a position of the chunk.
type knownKey struct {
	id     int32
	pos    uint16
	length uint8
	// shorter is set if other keys may start there too.
	shorter bool
}

const (
	// maxKnown bounds a chunk's size. The trie takes the positions beyond it.
	maxKnown = maxChunk / 4
	// lookUpBatch is enough look-ups to overlap their cache misses.
	lookUpBatch = 64
)

// lookUpEnds asks the perfect hash for the key of each length that sift found. In a large
// pack that takes far fewer cache misses than the trie, and they overlap. It
// marks each of those positions where a key may start.
func (c *chunk) lookUpEnds(p *section.Pack, text []byte, ends, marks []uint64, count int) {
	for i, ended := range ends {
		// Where there is a mark already, the Bloom filter does not know every key.
		ends[i], marks[i] = ended&^marks[i], ended|marks[i]
	}
	kernel := p.Kernel
	if count < len(ends)/8 {
		kernel = cpu.Portable // It passes over an empty word the fastest.
	}
	list := c.passed[:min(listBits(kernel, ends, &c.passed), maxKnown)]
	for len(list) > 0 {
		batch := list[:min(len(list), lookUpBatch)]
		list = list[len(batch):]
		texts, ids := c.texts[:len(batch)], c.ids[:len(batch)]
		for i, pos := range batch {
			// A length that reaches into the window's padding gets an empty text.
			if end := int(pos) + int(c.entries[pos]&^hasShorter); end <= len(text) {
				texts[i] = text[pos:end]
			}
		}
		hash.Batch(p, ids, texts)
		c.record(batch, marks)
		clear(texts) // The pool must not keep the caller's text alive.
	}
}

// record keeps the keys that were found, and unmarks the positions that can
// have no other.
func (c *chunk) record(list []uint16, marks []uint64) {
	for i, pos := range list {
		shorter := c.entries[pos]&hasShorter != 0
		// Only Verify proves that the hash has no entry for an empty text.
		if c.ids[i] >= 0 && len(c.texts[i]) > 0 {
			c.known[c.knownCount] = knownKey{int32(c.ids[i]), pos, c.entries[pos] &^ hasShorter, shorter}
			c.knownCount++
		} else if !shorter {
			marks[pos/64] &^= 1 << (pos % 64)
		}
	}
}

// knownAt returns the longest key at pos, if it is known. Calls must not go back.
func (c *chunk) knownAt(pos int) (knownKey, bool) {
	for ; c.nextKnown < c.knownCount; c.nextKnown++ {
		if key := c.known[c.nextKnown]; int(key.pos) >= pos-c.start {
			return key, int(key.pos) == pos-c.start
		}
	}
	return knownKey{}, false
}
