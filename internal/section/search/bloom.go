package search

import (
	"github.com/triepack/triepack/internal/flat"
)

// MaxPrefix is the length of the longest prefix that a Bloom can hash.
const MaxPrefix = 64

// The odd constants of a prefix's hash.
const (
	PrefixFactor     = 0x9e3779b97f4a7c15
	PrefixTailFactor = 0xd6e8feb86659fd93
)

// Bloom is the second stage of the filter for many keys: a Bloom filter of
// their prefixes of a few lengths. A key sets the end bits of its whole text, or of
// its prefix of the last length if it is longer than that, and the longer bit of
// each shorter prefix. So end bits before the last length name the only key that
// can match. The schema calls the table ladder, and its lengths rungs.
type Bloom struct {
	Lengths []uint8
	Words   []uint32
}

// PrefixHash is the hash of a prefix, which names a word of the filter and bits in it.
type PrefixHash uint64

// NewPrefixHash hashes a prefix's first eight bytes and, if it is longer than
// that, its last eight. Both are masked; an absent tail is 0.
func NewPrefixHash(head, tail uint64) PrefixHash {
	return PrefixHash((head + tail*PrefixTailFactor) * PrefixFactor)
}

// HashPrefix hashes the first bytes of a text.
func HashPrefix(text []byte, length int, mask HashMask) PrefixHash {
	var tail uint64
	if length > 8 {
		tail = mask.Of(text[length-8:])
	}
	return NewPrefixHash(mask.First(length).Of(text), tail)
}

// Word returns an index below the given number of words.
func (h PrefixHash) Word(words int) int { return int(uint64(h) >> 32 * uint64(words) >> 32) }

// places names four bits of a word, in five bits each. The low half of a product
// would not do alone: it depends on the first bytes only.
func (h PrefixHash) places() uint32 { return uint32(h) ^ uint32(h>>32) }

// EndBits returns the bits which say that a key may end with the prefix.
func (h PrefixHash) EndBits() uint32 {
	p := h.places()
	return 1<<(p>>5&31) | 1<<(p>>10&31) | 1<<(p>>15&31)
}

// LongerBit returns the bit which says that a key may go on to the next length.
func (h PrefixHash) LongerBit() uint32 { return 1 << (h.places() & 31) }

// Test returns 1 or 0 for whether a word has the EndBits, and the LongerBit.
func (h PrefixHash) Test(word uint32) (end, longer int) {
	p := h.places()
	return int(word >> (p >> 5 & 31) & (word >> (p >> 10 & 31)) & (word >> (p >> 15 & 31)) & 1), int(word >> (p & 31) & 1)
}

// EndsAt reports whether a key of this length has its end bits at Lengths[i].
func (b *Bloom) EndsAt(i, length int) bool {
	return int(b.Lengths[i]) == length || i == len(b.Lengths)-1
}

// Holds reports whether the filter has all of a key's bits.
func (b *Bloom) Holds(key []byte, mask HashMask) bool {
	for i, length := range b.Lengths {
		if int(length) > len(key) {
			break
		}
		hash := HashPrefix(key, int(length), mask)
		end, longer := hash.Test(b.Words[hash.Word(len(b.Words))])
		if b.EndsAt(i, len(key)) {
			return end == 1
		}
		if longer == 0 {
			break
		}
	}
	return false
}

// Passes reports whether a key may start a text.
func (b *Bloom) Passes(text []byte, mask HashMask) bool {
	for _, length := range b.Lengths {
		if int(length) > len(text) {
			break
		}
		hash := HashPrefix(text, int(length), mask)
		if end, longer := hash.Test(b.Words[hash.Word(len(b.Words))]); end == 1 || longer == 0 {
			return end == 1
		}
	}
	return false
}

func readBloom(t flat.Table) Bloom {
	return Bloom{
		Lengths: flat.Vector[uint8](t, 0, "rungs"),
		Words:   flat.Vector[uint32](t, 1, "words"),
	}
}
