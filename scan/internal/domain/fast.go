package domain

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"unsafe"

	"github.com/triepack/triepack/internal/section/hash"
	"github.com/triepack/triepack/internal/section/keys"
)

// This file is for the usual host, which is folded as it stands. Its plain twin
// is longestFolding.

const (
	wordBytes = 8
	eachByte  = 0x0101010101010101
)

// startsFolded reports whether case folding is sure to leave a name's first n
// bytes as they are.
func startsFolded(name []byte, n int) bool {
	last := len(name) - wordBytes
	if last < 0 {
		return n == 0
	}
	// Capitals, and a few signs, have the bit 0x40 without the bit 0x20.
	var all, capitals uint64
	for at := 0; at < n; at += wordBytes {
		word := load64(unsafe.Pointer(unsafe.SliceData(name)), uint(min(at, last))) // It ends within the name.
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

// longestByPilots is longestFolded for a large pack, and a name of at least
// wordBytes. There a look-up mostly waits for memory, and the fewer instructions
// it has, the more of the next ones the processor starts meanwhile. So this spells
// out PilotTable.Sum, makes no call, and drops the bounds checks:
// each load lies within the name by the test of its length, bucket and slot are
// scaled to their vectors, and validation proves those not empty and the offsets
// within the pool.
func longestByPilots(p *hash.Dictionary, name []byte) (key, length int) {
	t, pool := &p.Hash.Other, &p.Keys.Folded
	text, n := unsafe.Pointer(unsafe.SliceData(name)), uint(len(name))
	for {
		var head, tail uint64
		switch {
		case n < 4:
			head, tail = load8(text, 0)|load8(text, n>>1)<<8|load8(text, n-1)<<16, uint64(n)
		case n <= hash.MaxShortKey:
			head, tail = load32(text, 0)|load32(text, n>>3*4)<<32, uint64(n)|load32(text, n-4)<<8|load32(text, (n-4)&8)<<40
		case n <= uint(p.Keys.Longest): // Else any sum will do, and hashing each suffix of a huge name would be quadratic.
			sum := t.Seeds.Tail * uint64(n)
			for at := uint(0); at < n-16; at += 16 {
				sum = mix(t, load64(text, at), load64(text, at+8)^sum)
			}
			head, tail = load64(text, n-16), load64(text, n-8)^sum
		}
		sum := mix(t, head, tail)
		pilot := *(*uint16)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(t.Pilots)), t.Bucket(sum)*2))
		id := *(*uint32)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(t.Slots)), t.Slot(sum, pilot)*4)) ^ t.Tag(sum)
		if uint64(id)+1 < uint64(len(pool.Offsets)) {
			keyText := unsafe.Pointer(unsafe.SliceData(pool.Text))
			ends := (*[2]uint32)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(pool.Offsets)), uint(id)*4))
			if prefetch(keyText, uint(p.Hash.GuessOffset(id))) && uint(ends[1]-ends[0]) == n {
				stored := unsafe.Add(keyText, ends[0])
				if n >= wordBytes && equalWords(stored, text, n) || n < wordBytes && equalShort(stored, text, n) {
					return int(id), int(n)
				}
			}
		}
		label := pastDot(text, n)
		if label >= n {
			return hash.Missing, 0
		}
		text, n = unsafe.Add(text, label), n-label
	}
}

// pastDot returns the place after the first dot in a name's last n bytes, or at
// least n if there is none. The word that ends the name may start before them.
func pastDot(text unsafe.Pointer, n uint) (at uint) {
	for ; at < n; at += wordBytes {
		from := min(at+wordBytes, n)
		word := load64(text, from-wordBytes)>>((at-from)*8&63) ^ '.'*eachByte
		if zeros := (word - eachByte) &^ word & (0x80 * eachByte); zeros != 0 {
			return at + uint(bits.TrailingZeros64(zeros))/8 + 1
		}
	}
	return at
}

// equalShort compares a key with a name's last n bytes, fewer than wordBytes.
// keys.KeyPadding follows the last key.
func equalShort(key, text unsafe.Pointer, n uint) bool {
	spare := (wordBytes - n) * 8 & 63
	return load64(key, 0)<<spare>>spare == load64(text, n-wordBytes)>>spare
}

// equalWords compares two texts of n bytes, where n is at least wordBytes.
func equalWords(a, b unsafe.Pointer, n uint) bool {
	differences := load64(a, n-wordBytes) ^ load64(b, n-wordBytes)
	for at := uint(0); at < n-wordBytes; at += wordBytes {
		differences |= load64(a, at) ^ load64(b, at)
	}
	return differences == 0
}

// load64 reads at an offset that may have wrapped below zero.
func load64(text unsafe.Pointer, at uint) uint64 {
	return binary.LittleEndian.Uint64((*[8]byte)(unsafe.Add(text, int(at)))[:])
}

func load8(text unsafe.Pointer, at uint) uint64 { return uint64(*(*byte)(unsafe.Add(text, at))) }

func load32(text unsafe.Pointer, at uint) uint64 {
	return uint64(binary.LittleEndian.Uint32((*[4]byte)(unsafe.Add(text, at))[:]))
}

func mix(t *hash.PilotTable, head, tail uint64) uint64 {
	high, low := bits.Mul64(head^t.Seeds.Head, tail^t.Seeds.Tail)
	return high ^ low
}

// prefetch reads the two cache lines around where a key should lie, while its true
// offset is still on the way. A guess is at most the last offset, which
// keys.KeyPadding follows. Keys are UTF-8, which has no byte 0xff, so the result is
// true. Testing it only keeps the compiler from dropping the reads.
func prefetch(pool unsafe.Pointer, guess uint) bool {
	const line = 64
	after := guess + keys.KeyPadding - 1
	return after < line || load8(pool, after-line)&load8(pool, after) != 0xff
}
