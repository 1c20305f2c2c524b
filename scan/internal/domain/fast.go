package domain

import (
	"encoding/binary"
	"math/bits"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section/hash"
	"github.com/triepack/triepack/internal/section/keys"
)

// This file is for the usual host: short, and folded as it stands. Its plain
// twin is longestFolding.

const (
	wordBytes = 8
	eachByte  = 0x0101010101010101
	highBits  = 0x80 * eachByte
	// gather moves the high bit of each byte into the top byte, by multiplication.
	gather = 0x0002040810204081
)

// dotsOfFolded returns a bit for each dot of a name. It declines a name that
// does not fit, or that folding might change.
func dotsOfFolded(fold *keys.Fold, name []byte) (dots uint64, ok bool) {
	if len(name) < wordBytes || len(name) >= 64 {
		return 0, false
	}
	var foldable uint64
	for i := 0; i < len(name); i += wordBytes {
		at := min(i, len(name)-wordBytes)
		word := binary.LittleEndian.Uint64(name[at:])
		// Adding to seven bits sets the eighth from a threshold on, and never carries.
		low := word &^ highBits
		capital := (low + (0x80-'A')*eachByte) &^ (low + (0x7f-'Z')*eachByte)
		notDot := ((low ^ '.'*eachByte) + 0x7f*eachByte) | word
		foldable |= capital | word
		dots |= (^notDot & highBits * gather >> 56) << (at & 63)
	}
	return dots, fold.Case == format.Exact || foldable&highBits == 0
}

// longestAtDots returns the longest key that is a folded name or follows one of its dots.
func longestAtDots(p *hash.Dictionary, name []byte, dots uint64) (key, start int) {
	starts := (dots<<1 | 1) &^ (1 << len(name))
	if p.Hash.OnlyPilots() {
		return longestByPilots(p, name, starts)
	}
	for ; starts != 0; starts &= starts - 1 {
		start = bits.TrailingZeros64(starts)
		if key, ok := p.LookupFolded(name[start:]); ok {
			return key, start
		}
	}
	return hash.Missing, 0
}

// longestByPilots serves a large pack, where a look-up mostly waits for its pilot
// and then its slot. It asks for those of all suffixes before it tests any.
func longestByPilots(p *hash.Dictionary, name []byte, starts uint64) (key, start int) {
	table, pool := &p.Hash.Other, &p.Keys.Folded
	count := uint64(pool.Len())
	var ids [64]uint32
	var likely uint64 // the starts whose fingerprints match
	for ; starts != 0; starts &= starts - 1 {
		start = bits.TrailingZeros64(starts) & 63
		sum := table.Sum(name[start:])
		id := table.Slots[table.Slot(sum, table.Pilots[table.Bucket(sum)])] ^ table.Tag(sum)
		ids[start] = id
		likely |= (uint64(id) - count) >> 63 << start
	}
	for ; likely != 0; likely &= likely - 1 {
		start = bits.TrailingZeros64(likely) & 63
		id := ids[start]
		if hash.Equal(name[start:], pool.At(int(id))) {
			return int(id), start
		}
	}
	return hash.Missing, 0
}
