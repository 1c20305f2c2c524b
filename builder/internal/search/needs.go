package search

import (
	"github.com/cespare/xxhash/v2"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section/keys"
	"github.com/triepack/triepack/internal/section/search"
)

// This file decides which automata a list needs. Without one, a search walks the
// trie from each position that passes the prefilter, so a byte costs a step for each
// walk that reads it. A walk that is deeper than some n bytes, inside an earlier
// one, means that a key's first n bytes stand inside a key. If no key holds more
// than m such prefixes, at most n + m + 1 walks read any byte.

const (
	// cachedBytes of keys give tables that a processor's caches can hold. Such a
	// list must be fast on every text, and a larger one must only stay linear.
	cachedBytes = 1 << 20
	// dictionaryBytes is the most keys that get an automaton for speed alone.
	dictionaryBytes = 16 << 20
	// shortKey is the length up to which a key is expected to match by chance.
	shortKey = 3
)

// An overlap is so many keys' prefixes of some length inside one key.
type overlap struct{ length, prefixes int }

var (
	// slightOverlap is where walks begin to cost more than the automaton would.
	slightOverlap = overlap{5, 3}
	// Below these, at most 16 and 64 walks read a byte.
	heavyOverlap, extremeOverlap = overlap{8, 8}, overlap{32, 32}
)

// needs is which automata a list gets.
type needs struct {
	backward, forward bool
	// dense is set if matches are expected nearly everywhere.
	dense bool
}

func (c *census) needs(filter *search.Filter) needs {
	size := len(c.keys.Text)
	n := needs{dense: c.keys.Len()-c.atLeast(shortKey+1) > fewKeys || c.singleByteShare() > denseShare}
	if size > cachedBytes {
		n.forward = extremeOverlap.isIn(c.keys)
		n.backward = n.forward || n.dense && size <= dictionaryBytes
		return n
	}
	n.forward = heavyOverlap.isIn(c.keys)
	// The prefilter is blind near a character that folds to another length.
	blind := c.mode == format.Unicode
	n.backward = n.forward || blind || c.atLeast(slightOverlap.length) < c.keys.Len() || slightOverlap.isIn(c.keys) ||
		passesARun(filter, search.HashMaskFor(c.mode))
	return n
}

// passesARun reports whether some run of one byte is a candidate at every position.
func passesARun(f *search.Filter, mask search.HashMask) bool {
	var run [search.FilterReach]byte
	for b := range 256 {
		for i := range run {
			run[i] = byte(b)
		}
		buckets := uint8(0xff)
		for probe := range f.Nibbles.Offsets {
			buckets &= f.Nibbles.Allowed(probe, byte(b))
		}
		if f.Nibbles.Present() && buckets != 0 || f.Grams.Passes(run[:], mask) && f.Bloom.Passes(run[:], mask) {
			return true
		}
	}
	return false
}

// isIn reports whether a key has the overlap. It compares hashes, and a collision
// only errs on the safe side.
func (o overlap) isIn(pool *keys.Strings) bool {
	var prefixes *prefixSet
	for id := range pool.Len() {
		key, found := pool.At(id), 0
		// It gives up on a key once too few places are left.
		for at := 1; at+o.length+o.prefixes-found-1 <= len(key); at++ {
			if prefixes == nil {
				prefixes = newPrefixSet(pool, o.length)
			}
			if prefixes.has(key[at:][:o.length]) {
				found++
			}
			if found == o.prefixes {
				return true
			}
		}
	}
	return false
}

// prefixSet holds the hashes of the keys' prefixes, by open addressing.
type prefixSet struct{ hashes []uint32 }

func newPrefixSet(pool *keys.Strings, length int) *prefixSet {
	set := &prefixSet{make([]uint32, 2*pool.Len())}
	for id := range pool.Len() {
		if key := pool.At(id); len(key) >= length {
			slot, hash := set.find(key[:length])
			*slot = hash
		}
	}
	return set
}

func (s *prefixSet) has(prefix []byte) bool {
	slot, hash := s.find(prefix)
	return *slot == hash
}

// find returns the slot that holds a prefix's hash, or the empty one where it belongs.
func (s *prefixSet) find(prefix []byte) (slot *uint32, hash uint32) {
	sum := xxhash.Sum64(prefix)
	hash = uint32(sum) | 1
	i := int(sum >> 32 * uint64(len(s.hashes)) >> 32)
	for s.hashes[i] != 0 && s.hashes[i] != hash {
		if i++; i == len(s.hashes) {
			i = 0
		}
	}
	return &s.hashes[i], hash
}
