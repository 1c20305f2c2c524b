package tables

import (
	"encoding/binary"
	"math/bits"

	"github.com/triepack/triepack/internal/flat"
)

// MaxRung is the length of the longest prefix that a Ladder can hold.
const MaxRung = 64

// The odd constants of the ladder's hash.
const (
	LadderFactor     = 0x9e3779b97f4a7c15
	LadderTailFactor = 0xd6e8feb86659fd93
)

// Ladder is the second stage of the filter for many keys: a Bloom filter of
// their prefixes of a few lengths, the rungs. A key has its stop bits on the
// last rung that it reaches, and its climb bit on each rung below. A position
// passes if it can climb to a rung where it finds its stop bits.
type Ladder struct {
	Rungs []uint8
	Words []uint64
}

// Foothold is the hash of a prefix, which names a word of the ladder and bits in it.
type Foothold uint64

// NewFoothold hashes a prefix's first eight bytes and, if it is longer than
// that, its last eight. Each has its Ignored bits set; an absent tail is 0.
func NewFoothold(head, tail uint64) Foothold {
	high, low := bits.Mul64(head+tail*LadderTailFactor, LadderFactor)
	return Foothold(high ^ low)
}

// FootholdOf hashes a prefix.
func FootholdOf(prefix []byte, blur uint64) Foothold {
	var tail uint64
	if len(prefix) > 8 {
		tail = firstEight(prefix[len(prefix)-8:]) | blur
	}
	return NewFoothold(firstEight(prefix)|Ignored(len(prefix), blur), tail)
}

// Word returns an index below the given number of words.
func (h Foothold) Word(words int) int { return int(uint64(h) >> 32 * uint64(words) >> 32) }

// Stop returns the bits which say that a key may have its last rung here.
func (h Foothold) Stop() uint64 { return 1<<(h>>6&63) | 1<<(h>>12&63) | 1<<(h>>18&63) }

// Climb returns the bit which says that a key may go on to the next rung.
func (h Foothold) Climb() uint64 { return 1 << (h & 63) }

// Test returns 1 or 0 for whether a word has the Stop bits, and the Climb bit.
func (h Foothold) Test(word uint64) (stop, climb int) {
	return int(word >> (h >> 6 & 63) & (word >> (h >> 12 & 63)) & (word >> (h >> 18 & 63)) & 1), int(word >> (h & 63) & 1)
}

// Passes reports whether every text that starts with key passes.
func (l *Ladder) Passes(key []byte, blur uint64) bool {
	for _, rung := range l.Rungs {
		if int(rung) > len(key) {
			break
		}
		hold := FootholdOf(key[:rung], blur)
		if stop, climb := hold.Test(l.Words[hold.Word(len(l.Words))]); stop == 1 || climb == 0 {
			return stop == 1
		}
	}
	return false
}

// firstEight reads a little-endian number from text, padded with zeros.
func firstEight(text []byte) uint64 {
	if len(text) >= 8 {
		return binary.LittleEndian.Uint64(text)
	}
	var padded [8]byte
	copy(padded[:], text)
	return binary.LittleEndian.Uint64(padded[:])
}

func readLadder(t flat.Table) Ladder {
	return Ladder{
		Rungs: flat.Vector[uint8](t, 0, "rungs"),
		Words: flat.Vector[uint64](t, 1, "words"),
	}
}
