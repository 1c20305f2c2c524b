package search

import (
	"github.com/triepack/triepack/internal/flat"
)

// MaxRung is the length of the longest prefix that a Ladder can hold.
const MaxRung = 64

// The odd constants of the ladder's hash.
const (
	ladderFactor     = 0x9e3779b97f4a7c15
	ladderTailFactor = 0xd6e8feb86659fd93
)

// Ladder is the second stage of the filter for many keys: a Bloom filter of
// their prefixes of a few lengths, the rungs. A key has its stop bits on the
// rung of its own length, or on the top one if it is longer, and its climb bit
// on each rung below. So a stop below the top names the only key that can match.
type Ladder struct {
	Rungs []uint8
	Words []uint32
}

// Foothold is the hash of a prefix, which names a word of the ladder and bits in it.
type Foothold uint64

// NewFoothold hashes a prefix's first eight bytes and, if it is longer than
// that, its last eight. Both are masked; an absent tail is 0.
func NewFoothold(head, tail uint64) Foothold {
	return Foothold((head + tail*ladderTailFactor) * ladderFactor)
}

// FootholdOf hashes a prefix.
func FootholdOf(prefix []byte, mask HashMask) Foothold {
	var tail uint64
	if len(prefix) > 8 {
		tail = mask.Of(prefix[len(prefix)-8:])
	}
	return NewFoothold(mask.Of(prefix), tail)
}

// Word returns an index below the given number of words.
func (h Foothold) Word(words int) int { return int(uint64(h) >> 32 * uint64(words) >> 32) }

// places names four bits of a word, in five bits each. The low half of a product
// would not do alone: it depends on the first bytes only.
func (h Foothold) places() uint32 { return uint32(h) ^ uint32(h>>32) }

// Stop returns the bits which say that a key may stop here.
func (h Foothold) Stop() uint32 {
	p := h.places()
	return 1<<(p>>5&31) | 1<<(p>>10&31) | 1<<(p>>15&31)
}

// Climb returns the bit which says that a key may go on to the next rung.
func (h Foothold) Climb() uint32 { return 1 << (h.places() & 31) }

// Test returns 1 or 0 for whether a word has the Stop bits, and the Climb bit.
func (h Foothold) Test(word uint32) (stop, climb int) {
	p := h.places()
	return int(word >> (p >> 5 & 31) & (word >> (p >> 10 & 31)) & (word >> (p >> 15 & 31)) & 1), int(word >> (p & 31) & 1)
}

// StopsAt reports whether a key of this length has its stop bits on rung i.
func (l *Ladder) StopsAt(i, length int) bool { return int(l.Rungs[i]) == length || i == len(l.Rungs)-1 }

// Holds reports whether the ladder has all of a key's bits.
func (l *Ladder) Holds(key []byte, mask HashMask) bool {
	for i, rung := range l.Rungs {
		if int(rung) > len(key) {
			break
		}
		hold := FootholdOf(key[:rung], mask)
		stop, climb := hold.Test(l.Words[hold.Word(len(l.Words))])
		if l.StopsAt(i, len(key)) {
			return stop == 1
		}
		if climb == 0 {
			break
		}
	}
	return false
}

func readLadder(t flat.Table) Ladder {
	return Ladder{
		Rungs: flat.Vector[uint8](t, 0, "rungs"),
		Words: flat.Vector[uint32](t, 1, "words"),
	}
}
