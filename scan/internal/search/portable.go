package search

import (
	"encoding/binary"
	"math/bits"

	"github.com/triepack/triepack/internal/section/search"
)

// These are the portable twins of the vector kernels. A window holds 64 bytes
// for each word of marks or hits, and slack more.

const lowBits, highBits = 0x0101010101010101, 0x8080808080808080

// gatherHighBits packs the top bits of eight bytes into one byte.
func gatherHighBits(bytes uint64) uint64 { return bytes & highBits * 0x0002040810204081 >> 56 }

// markNibblesPortable adds the marks of the positions that pass the nibbles.
//
// Shifted to its place, each byte's entry covers the eight starts that end at
// it. So a group of eight bytes speaks of the starts in it and in the group before.
func markNibblesPortable(n *search.Nibbles, window []byte, marks []uint64) {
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

// lookUpGramsPortable fills entries from the grams at every stride-th position.
// Like its twins, it may run on to the next multiple of 32 entries.
func lookUpGramsPortable(g *search.Grams, mask search.HashMask, window, entries []byte) {
	if g.Stride == 1 {
		lookUpEvery[[1]byte](g, mask, window, entries)
	} else {
		lookUpEvery[[2]byte](g, mask, window, entries)
	}
}

// lookUpEvery takes its stride as a type, so that the offsets are constants.
func lookUpEvery[Stride [1]byte | [2]byte](g *search.Grams, mask search.HashMask, window, entries []byte) {
	var stride Stride
	table, factor, shift := g.Entries, g.Factor, uint(g.Shift())&63
	for i := 0; i < len(entries); i += 8 {
		text, out := (*[24]byte)(window[i*len(stride):i*len(stride)+24]), (*[8]byte)(entries[i:i+8])
		entry := func(sample int) byte {
			return table[binary.LittleEndian.Uint64(text[sample*len(stride):])&uint64(mask)*factor>>shift]
		}
		out[0] = entry(0)
		out[1] = entry(1)
		out[2] = entry(2)
		out[3] = entry(3)
		out[4] = entry(4)
		out[5] = entry(5)
		out[6] = entry(6)
		out[7] = entry(7)
	}
}

// pairGramsPortable sets hits to the positions whose entry and the next agree on
// a bucket. There is an entry for each stride of positions, and one more.
func pairGramsPortable(g *search.Grams, entries []byte, hits []uint64) {
	unpaired := uint64(g.Unpaired) * lowBits
	agreed := func(entries []byte) uint64 {
		return binary.LittleEndian.Uint64(entries) & (binary.LittleEndian.Uint64(entries[1:])>>4 | unpaired) & (0x0f * lowBits)
	}
	if g.Stride == 1 {
		for w := range hits {
			group := (*[65]byte)(entries[64*w:])
			var word uint64
			for i := 0; i < 64; i += 8 {
				word = word>>8 | gatherHighBits(agreed(group[i:i+9])+0x7f*lowBits)<<56
			}
			hits[w] = word
		}
		return
	}
	for w := range hits {
		group := (*[33]byte)(entries[32*w:])
		hits[w] = gatherPairs(agreed(group[:])) | gatherPairs(agreed(group[8:]))<<16 |
			gatherPairs(agreed(group[16:]))<<32 | gatherPairs(agreed(group[24:]))<<48
	}
}

// gatherPairs turns eight sets of buckets into sixteen positions. The odd buckets
// are for the earlier position of each pair.
func gatherPairs(buckets uint64) uint64 {
	buckets |= buckets >> 2
	pairs := buckets>>1&lowBits | buckets&lowBits<<1
	return (pairs | pairs>>6) & 0x000f000f000f000f * 0x0001001001001000 >> 48
}

// listSlack is how many entries past its end a list may have overwritten.
const listSlack = 8

// positions is a list with room for a whole chunk.
type positions = [maxChunk + slack + listSlack]uint16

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

// probe is a Bloom filter, and the length of the prefixes to test in it.
type probe struct {
	length int
	mask   search.HashMask
	words  []uint32
}

// probeBloomPortable writes the positions whose prefix has its end bits to passed,
// which has room for all of them, and moves those whose prefix has its longer bit
// to the front of alive. It returns how many there are of each.
func probeBloomPortable(r probe, window []byte, alive, passed []uint16) (kept, ended int) {
	head := uint64(r.mask.First(r.length))
	for _, pos := range alive {
		var tail uint64
		if r.length > 8 {
			tail = binary.LittleEndian.Uint64(window[int(pos)+r.length-8:]) & uint64(r.mask)
		}
		hash := search.NewPrefixHash(binary.LittleEndian.Uint64(window[pos:])&head, tail)
		end, longer := hash.Test(r.words[hash.Word(len(r.words))])
		alive[kept], passed[ended] = pos, pos
		kept, ended = kept+longer, ended+end
	}
	return kept, ended
}
