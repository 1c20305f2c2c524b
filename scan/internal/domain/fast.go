package domain

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"unsafe"

	"github.com/triepack/triepack/format"
	"github.com/triepack/triepack/internal/section/hash"
	"github.com/triepack/triepack/internal/section/keys"
)

// This file is for the usual host, which is folded as it stands. Its plain twin
// is longestFolding.

const (
	wordBytes = 8
	eachByte  = 0x0101010101010101
)

// isFolded reports whether folding is sure to leave a name as it is.
func isFolded(fold *keys.Fold, name []byte) bool {
	if fold.Case == format.Exact || len(name) < wordBytes {
		return fold.IsExact() // A loose pack's case is format.Exact too.
	}
	// Capitals, and a few signs, have the bit 0x40 without the bit 0x20.
	all := binary.LittleEndian.Uint64(name[len(name)-wordBytes:])
	capitals := all &^ (all << 1)
	for ; len(name) > wordBytes; name = name[wordBytes:] {
		word := binary.LittleEndian.Uint64(name)
		all, capitals = all|word, capitals|word&^(word<<1)
	}
	return all&(0x80*eachByte)|capitals&(0x40*eachByte) == 0
}

// longestFolded returns the longest key that is a folded name or follows one of
// its dots, and its length.
func longestFolded(p *hash.Dictionary, name []byte) (key, length int) {
	for more := true; more; _, name, more = bytes.Cut(name, []byte(".")) {
		if key, ok := p.LookupFolded(name); ok {
			return key, len(name)
		}
	}
	return hash.Missing, 0
}

// longestByPilots is longestFolded for a large pack. There a look-up mostly waits
// for memory, and the fewer instructions it has, the more of the next ones the
// processor starts meanwhile. So this spells out PilotTable.Sum and drops the
// bounds checks: each load lies within the name by the test of its length, and
// bucket and slot are scaled to their vectors, which validation proves not empty.
func longestByPilots(p *hash.Dictionary, name []byte) (key, length int) {
	t, pool := &p.Hash.Other, &p.Keys.Folded
	for len(name) > 0 {
		n, text := uint(len(name)), unsafe.Pointer(unsafe.SliceData(name))
		var sum uint64
		switch {
		case n > uint(p.Keys.Longest):
			// Any sum will do, and hashing each suffix of a huge name would be quadratic.
		case n > hash.MaxShortKey:
			sum = t.Seeds.Tail * uint64(n)
			for at := uint(0); at < n-16; at += 16 {
				sum = mix(t, load64(text, at), load64(text, at+8)^sum)
			}
			sum = mix(t, load64(text, n-16), load64(text, n-8)^sum)
		case n >= 4:
			sum = mix(t, load32(text, 0)|load32(text, n>>3*4)<<32, uint64(n)|load32(text, n-4)<<8|load32(text, (n-4)&8)<<40)
		default:
			sum = t.Sum(name)
		}
		pilot := *(*uint16)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(t.Pilots)), t.Bucket(sum)*2))
		id := *(*uint32)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(t.Slots)), t.Slot(sum, pilot)*4)) ^ t.Tag(sum)
		if uint64(id)+1 < uint64(len(pool.Offsets)) && prefetch(pool.Text, p.Hash.GuessOffset(id)) && hash.Equal(name, pool.At(int(id))) {
			return int(id), len(name)
		}
		dot := bytes.IndexByte(name, '.')
		if dot < 0 {
			break
		}
		name = name[dot+1:]
	}
	return hash.Missing, 0
}

func load64(text unsafe.Pointer, at uint) uint64 {
	return binary.LittleEndian.Uint64((*[8]byte)(unsafe.Add(text, at))[:])
}

func load32(text unsafe.Pointer, at uint) uint64 {
	return uint64(binary.LittleEndian.Uint32((*[4]byte)(unsafe.Add(text, at))[:]))
}

func mix(t *hash.PilotTable, head, tail uint64) uint64 {
	high, low := bits.Mul64(head^t.Seeds.Head, tail^t.Seeds.Tail)
	return high ^ low
}

// prefetch reads the cache lines around where a key should lie, while its true
// offset is still on the way. Keys are UTF-8, which has no byte 0xff, so the result
// is true. Testing it only keeps the compiler from dropping the reads.
func prefetch(pool []byte, guess int) bool {
	const line, before = 64, 84
	if guess < before || guess-before >= len(pool)-3*line {
		return true
	}
	near := (*[3*line + 1]byte)(pool[guess-before:])
	return near[0]&near[line]&near[2*line]&near[3*line] != 0xff
}
