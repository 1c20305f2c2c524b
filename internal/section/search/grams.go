package search

import (
	"math/bits"

	"github.com/triepack/triepack/internal/flat"
)

// The shape of a Grams table.
const (
	MaxGramWidth  = 8
	MaxGramStride = 2
	// GramBuckets is the number of buckets. Bucket b holds the keys' grams at
	// offset b % Stride.
	GramBuckets = 4
)

// Grams is the first stage of the filter for many keys. A search hashes the
// Width bytes at every Stride-th position to an entry. Its low four bits are the
// buckets that have those bytes as their first gram, and its high four those that
// have them as their second, a stride later.
type Grams struct {
	Width, Stride uint8
	// Unpaired holds the buckets whose keys are too short for a second gram.
	// The schema calls it lone.
	Unpaired uint8
	Factor   uint64
	Entries  []byte
}

// Present reports whether the filter has this part.
func (g *Grams) Present() bool { return len(g.Entries) > 0 }

// Span returns the length of the shortest key that can be entered.
func (g *Grams) Span() int { return int(g.Width) + int(g.Stride) - 1 }

// Shift returns how far a hash moves right to become an index of Entries.
func (g *Grams) Shift() int { return 64 - bits.TrailingZeros(uint(len(g.Entries))) }

// Slot returns the index of the entry for the gram that starts text.
func (g *Grams) Slot(text []byte, mask HashMask) int {
	return int(mask.First(int(g.Width)).Of(text) * g.Factor >> g.Shift())
}

// BucketsAt returns the buckets that hold the grams at an offset below Stride.
func (g *Grams) BucketsAt(offset int) uint8 {
	if g.Stride == 1 {
		return 0b1111
	}
	return 0b0101 << offset
}

// Passes reports whether a key passes wherever it stands, and whatever follows it.
func (g *Grams) Passes(key []byte, mask HashMask) bool {
	if !g.Present() || len(key) < g.Span() {
		return false
	}
	for offset := range int(g.Stride) {
		seconded := g.Unpaired
		if second := offset + int(g.Stride); second+int(g.Width) <= len(key) {
			seconded |= g.Entries[g.Slot(key[second:], mask)] >> GramBuckets
		}
		if g.Entries[g.Slot(key[offset:], mask)]&seconded&g.BucketsAt(offset) == 0 {
			return false
		}
	}
	return true
}

func readGrams(t flat.Table) Grams {
	return Grams{
		Width:    flat.Scalar[uint8](t, 0, "width"),
		Stride:   flat.Scalar[uint8](t, 1, "stride"),
		Unpaired: flat.Scalar[uint8](t, 2, "lone"),
		Factor:   flat.Scalar[uint64](t, 3, "factor"),
		Entries:  flat.Vector[byte](t, 4, "entries"),
	}
}
