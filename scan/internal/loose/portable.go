package loose

import (
	"encoding/binary"
	"math/bits"
	"unicode/utf8"

	"github.com/triepack/triepack/internal/section/keys"
)

const (
	lowBits  = 0x0101010101010101
	highBits = 0x80 * lowBits
)

// translatePortable copies a block of text to window for each word of changes, with
// ASCII folded. It marks each byte that may start a character that changes, and each
// ASCII byte before a continuation byte. The text goes on for one more byte.
func translatePortable(loose *keys.Loose, text, window []byte, changes []uint64) {
	table := &loose.Bytes
	for i := range changes {
		in, out := (*[blockSize + 1]byte)(text[i*blockSize:]), (*[blockSize]byte)(window[i*blockSize:])
		var marks uint64
		for at := 0; at <= blockSize-8; at += 8 {
			word, next := binary.LittleEndian.Uint64(in[at:at+8]), binary.LittleEndian.Uint64(in[at+1:at+9])
			from, to := (*[8]byte)(in[at:at+8]), (*[8]byte)(out[at:at+8])
			to[0], to[1], to[2], to[3] = table[from[0]], table[from[1]], table[from[2]], table[from[3]]
			to[4], to[5], to[6], to[7] = table[from[4]], table[from[5]], table[from[6]], table[from[7]]
			if (word|next)&highBits == 0 {
				continue
			}
			marks |= gatherBits(^word&next&^(next<<1)) << at
			for leads := word & (word << 1) & highBits; leads != 0; leads &= leads - 1 {
				shift := bits.TrailingZeros64(leads) &^ 7
				marks |= loose.Changes[word>>shift%64] >> (next >> shift % 64) & 1 << ((at + shift/8) & 63)
			}
		}
		changes[i] = marks
	}
}

// gatherBits returns the top bit of each byte, the first byte's lowest.
func gatherBits(word uint64) uint64 { return word & highBits * 0x0002040810204081 >> 56 }

// equalBytes has a bit for each byte of word that is b.
func equalBytes(word uint64, b byte) uint64 {
	word ^= uint64(b) * lowBits
	return gatherBits(^(word&^highBits + (utf8.RuneSelf-1)*lowBits | word))
}

// equalInBlock has a bit for each byte of the block that is b. It also ORs all its words.
func equalInBlock(block *[blockSize]byte, b byte) (equal, all uint64) {
	for at := 0; at <= blockSize-16; at += 16 {
		low, high := binary.LittleEndian.Uint64(block[at:at+8]), binary.LittleEndian.Uint64(block[at+8:at+16])
		equal, all = equal>>16|equalBytes(low, b)<<48|equalBytes(high, b)<<56, all|low|high
	}
	return equal, all
}

// run is a part of the window to compact.
type run struct {
	// window goes on for a block past size.
	window []byte
	// source is where it came from.
	size, source int
	// squeeze is all ones if spaces after a space are dropped, and else 0. carry is 1
	// if the run follows a space.
	squeeze, carry uint64
}

// compactPortable appends a run to folded without its fillers and, if it squeezes,
// without each space that follows a space. It appends a span for each block of which
// it kept anything. Both slices have room for the run and one more block.
func compactPortable(r *run, folded []byte, spans []span) ([]byte, []span) {
	carry := r.carry
	for at := 0; at < r.size; at += blockSize {
		block, size := (*[blockSize]byte)(r.window[at:]), min(blockSize, r.size-at)
		spaces, all := equalInBlock(block, ' ')
		// Most blocks are ASCII without a filler, and need no second mask.
		var fillers uint64
		if all&highBits != 0 {
			fillers, _ = equalInBlock(block, keys.Filler)
		}
		spaces &= r.squeeze
		// Adding the fillers carries the bit after a space across them.
		after, overflow := bits.Add64(spaces<<1|carry, fillers, 0)
		carry = spaces>>63 | overflow
		kept := ^(fillers | spaces&after) & (^uint64(0) >> (blockSize - size))
		if kept != 0 {
			spans = append(spans, span{folded: len(folded), source: r.source + at, kept: kept})
		}
		for kept != 0 {
			first := bits.TrailingZeros64(kept)
			rest := kept + 1<<first
			folded = append(folded, block[first:bits.TrailingZeros64(rest)]...)
			kept &= rest
		}
	}
	return folded, spans
}
