// Package search views the tables that speed up a search, and holds the formulas
// that their builder, validator and kernels share. Package scan/internal/search
// explains how they work together.
package search

import (
	"encoding/binary"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/flat"
	"github.com/triepack/triepack/internal/section/keys"
)

// FilterReach is the most bytes that a filter reads to judge one position.
const FilterReach = MaxPrefix

// Filter is the tables that only speed up search. Its prefilter rules out places
// where no key starts: each key passes the Nibbles, or both the Grams and the Bloom
// filter. With neither part, nothing is ruled out.
type Filter struct {
	Nibbles Nibbles
	Grams   Grams
	Bloom   Bloom
	// Capitals passes each character beyond ASCII that Unicode folding changes,
	// so that a search need not decode the others.
	Capitals Nibbles

	// Backward takes over where the prefilter lets too much through. It is the
	// automaton of the reversed keys, so after it has read a text backwards, down to
	// some position, its output is the longest key that starts there.
	Backward Automaton
	Links    Links
	Forward  Forward

	// Joined is not stored. It passes each pair of ASCII characters with no word
	// boundary between them.
	Joined Nibbles
	// Inside says the same of single bytes.
	Inside InsideWords
	// These are not stored either.
	Short       Short
	firstListed *firstListed
}

// Present reports whether the pack has a prefilter.
func (f *Filter) Present() bool { return f.Nibbles.Present() || f.Grams.Present() }

// HashMask is the bits of eight bytes of text that a filter hashes.
type HashMask uint64

// HashMaskFor leaves out the bit that tells the cases of an ASCII letter apart,
// unless case matters.
func HashMaskFor(mode format.Case) HashMask {
	if mode == format.Exact {
		return 0xffffffffffffffff
	}
	return 0xdfdfdfdfdfdfdfdf
}

// First narrows the mask to the first n bytes.
func (m HashMask) First(n int) HashMask { return m &^ (^HashMask(0) << (8 * min(n, 8))) }

// Of returns the masked bytes at the start of text, which is padded with zeros.
func (m HashMask) Of(text []byte) uint64 {
	if len(text) >= 8 {
		return binary.LittleEndian.Uint64(text) & uint64(m)
	}
	var padded [8]byte
	copy(padded[:], text)
	return binary.LittleEndian.Uint64(padded[:]) & uint64(m)
}

// ReadFilter views the filter of a pack with these word characters.
func ReadFilter(t flat.Table, words *keys.Words) Filter {
	f := Filter{
		Nibbles:     readNibbles(t.Table(0, "nibbles")),
		Grams:       readGrams(t.Table(1, "grams")),
		Bloom:       readBloom(t.Table(2, "ladder")),
		Capitals:    readNibbles(t.Table(3, "capitals")),
		Backward:    readAutomaton(t.Table(4, "backward")),
		Links:       readLinks(t.Table(5, "links")),
		Forward:     readForward(t.Table(6, "forward")),
		Joined:      joinedPairs(words),
		Inside:      insideWords(words),
		firstListed: new(firstListed),
	}
	f.Short = NewShort(&f.Nibbles, &f.Grams)
	return f
}
