package search

import (
	"encoding/binary"
	"math/bits"

	"github.com/triepack/triepack/internal/tables"
)

// These are the portable twins of the vector kernels. A window holds 64 bytes
// for each word of marks or hits, and slack more.

// gatherHighBits packs the top bits of eight bytes into one byte.
func gatherHighBits(bytes uint64) uint64 { return bytes & highBits * 0x0002040810204081 >> 56 }

// markNibblesPortable adds the marks of the positions that pass the nibbles.
//
// Shifted to its place, each byte's entry covers the eight starts that end at
// it. So a group of eight bytes speaks of the starts in it and in the group before.
func markNibblesPortable(n *tables.Nibbles, window []byte, marks []uint64) {
	const lowBits = 0x0101010101010101
	table := n.Refusals
	_, refused := refusalsOf(table, (*[8]byte)(window))
	for w := range marks {
		text := (*[64]byte)(window[64*w+8:])
		var word uint64
		for i := 0; i < 64; i += 8 {
			before, own := refusalsOf(table, (*[8]byte)(text[i:]))
			allowed := ^(refused | before)
			word = word>>8 | gatherHighBits(allowed|((allowed|highBits)-lowBits))<<56
			refused = own
		}
		marks[w] |= word
	}
}

// refusalsOf returns a byte of refused buckets for each of the eight starts
// before a group, and for each in it.
func refusalsOf(table *[256]uint64, group *[8]byte) (before, own uint64) {
	e0, e1, e2, e3 := table[group[0]], table[group[1]], table[group[2]], table[group[3]]
	before = e0<<8 | e1<<16 | e2<<24 | e3<<32
	own = e0>>56 | e1>>48 | e2>>40 | e3>>32
	e4, e5, e6, e7 := table[group[4]], table[group[5]], table[group[6]], table[group[7]]
	return before | e4<<40 | e5<<48 | e6<<56, own | e4>>24 | e5>>16 | e6>>8 | e7
}

// testGramsPortable sets hits to the positions that pass the grams.
func testGramsPortable(g *tables.Grams, blur uint64, window []byte, hits []uint64) {
	ignored, shift := tables.Ignored(int(g.Width), blur), uint(g.Shift())&31
	stride := uint(g.Stride)
	for w := range hits {
		text := (*[64 + 16]byte)(window[64*w+int(stride)-1:])
		var word uint64
		for i := uint(0); i < 64; i += 8 {
			var found uint64
			for j := uint(0); j < 8; j += stride {
				gram := binary.LittleEndian.Uint64(text[i+j:]) | ignored
				slot := (uint32(gram)*g.LowFactor + uint32(gram>>32)*g.HighFactor) >> shift
				entry := uint64(binary.LittleEndian.Uint32(g.Bits[slot>>3:]))
				found = found>>(8*stride&63) | entry<<((64-8*stride+uint(slot&7))&63)
			}
			word = word>>8 | gatherHighBits(found)<<56
		}
		hits[w] = word
	}
}

// listSlack is how many entries past its end a list may have overwritten.
const listSlack = 32

// positions is a list with room for a whole block.
type positions = [maxBlock + listSlack]uint16

// listBitsPortable lists the set bits of hits, and returns how many there are.
func listBitsPortable(hits []uint64, list *positions) (n int) {
	for w, word := range hits {
		for ; word != 0; word &= word - 1 {
			list[n] = uint16(64*w + bits.TrailingZeros64(word))
			n++
		}
	}
	return n
}

// rung is one length of a ladder.
type rung struct {
	length int
	blur   uint64
	words  []uint64
}

// climbPortable tests positions at a rung. It writes those that find their stop
// bits to passed, which has room for all of them, and moves those that may climb
// on to the front of climbing. It returns how many there are of each.
func climbPortable(r rung, window []byte, climbing, passed []uint16) (kept, stopped int) {
	ignored := tables.Ignored(r.length, r.blur)
	for _, pos := range climbing {
		var tail uint64
		if r.length > 8 {
			tail = binary.LittleEndian.Uint64(window[int(pos)+r.length-8:]) | r.blur
		}
		hold := tables.NewFoothold(binary.LittleEndian.Uint64(window[pos:])|ignored, tail)
		stop, climb := hold.Test(r.words[hold.Word(len(r.words))])
		climbing[kept], passed[stopped] = pos, pos
		kept, stopped = kept+climb&^stop, stopped+stop
	}
	return kept, stopped
}
