package lexer

import (
	"encoding/binary"
	"math/bits"
	"unicode/utf8"

	"github.com/triepack/triepack/internal/section/lexer"
	"github.com/triepack/triepack/internal/sys/cpu"
)

const chunkBlocks = chunkBytes / blockBytes

// sortedText is a chunk in which each character beyond ASCII has given way to the
// symbol of its class, and continuations. So "я+" becomes letter, continuation, "+":
// the offsets stay, and the automaton needs no states for UTF-8.
type sortedText struct {
	// Each has a block to spare, for a character that the chunk's end cuts.
	symbols       [chunkBytes + blockBytes]byte
	continuations [chunkBlocks + 1]uint64

	marks [chunkBlocks]utf8Marks
	// padded is a copy of a text's end, with zeros after it.
	padded [chunkBytes + blockBytes]byte
}

// utf8Marks describes a block, with a bit for each byte.
type utf8Marks struct {
	// high marks the bytes beyond ASCII that are yet to be sorted. Those that have the
	// next bit too, as second tells, may lead a character.
	high, second uint64
	// sorted marks the continuations of the characters that a kernel has sorted.
	sorted uint64
}

// window is a block and the next, which holds the end of its last character.
type window = [2 * blockBytes]byte

// sort takes the first length bytes of text, and reports whether any is beyond ASCII.
func (s *sortedText) sort(kernel cpu.Kernel, e *lexer.Extension, rules *lexer.Lexer, text []byte, length int) (wide bool) {
	marks := s.marks[:(length+blockBytes-1)/blockBytes]
	if size := (len(marks) + 1) * blockBytes; len(text) < size {
		// What an earlier text has left must not complete a character.
		clear(s.padded[copy(s.padded[:], text):size])
		text = s.padded[:size]
	}
	startSort(kernel, s.symbols[:], marks, text, &e.Runs)
	// carried marks the bytes of a block that belong to a character of the last one.
	var carried uint64
	for i := range marks {
		high, continuations := marks[i].high&^carried, carried|marks[i].sorted
		wide, carried = wide || high|continuations != 0, 0
		if high != 0 {
			var more uint64
			more, carried = sortBlock(e, rules, (*window)(s.symbols[i*blockBytes:]), (*window)(text[i*blockBytes:]), high, high&marks[i].second)
			continuations |= more
		}
		s.continuations[i] = continuations
	}
	return wide
}

// sortBlock sorts the characters whose bytes are marked in high. It returns the marks of
// their continuations, in this block and in the next.
func sortBlock(e *lexer.Extension, rules *lexer.Lexer, symbols, text *window, high, leads uint64) (continuations, carried uint64) {
	// Most alphabets take two bytes a letter.
	if high&^leads == leads<<1 {
		unsorted := sortPairs(e.Pairs, symbols, text, leads)
		continuations, carried = (leads&^unsorted)<<1, (leads&^unsorted)>>63
		high = unsorted | unsorted<<1
	}
	if high != 0 {
		var firsts uint64
		firsts, carried = sortAny(e, rules, symbols, text, high)
		continuations |= high &^ firsts
	}
	return continuations, carried
}

// startSortPortable copies the text of the marks to symbols and marks it. Unlike
// a kernel, it sorts nothing.
func startSortPortable(symbols []byte, marks []utf8Marks, text []byte) {
	copy(symbols, text[:len(marks)*blockBytes])
	for i := range marks {
		var high, second uint64
		for at, bytes := 0, (*[blockBytes]byte)(text[i*blockBytes:]); at <= len(bytes)-8; at += 8 {
			eight := binary.LittleEndian.Uint64(bytes[at:])
			high = high>>8 | (byteTops&eight*gatherByteTops)>>56<<56
			second = second>>8 | (byteTops&(eight<<1)*gatherByteTops)>>56<<56
		}
		marks[i] = utf8Marks{high: high, second: second}
	}
}

// sortPairs sorts the characters at leads as long as they have two bytes, and returns the other leads.
func sortPairs(pairs *[1 << 16]byte, symbols, text *window, leads uint64) uint64 {
	for ; leads != 0; leads &= leads - 1 {
		at := uint(bits.TrailingZeros64(leads)) % blockBytes
		symbol := pairs[binary.LittleEndian.Uint16(text[at:at+2])]
		if symbol == 0 {
			break
		}
		binary.LittleEndian.PutUint16(symbols[at:at+2], lexer.Continuation<<8|uint16(symbol))
	}
	return leads
}

// sortAny sorts the characters whose bytes are marked in high. It returns the marks
// of their first bytes, and those of the last one's bytes in the next block.
func sortAny(e *lexer.Extension, rules *lexer.Lexer, symbols, text *window, high uint64) (firsts, carried uint64) {
	end := 0
	for high != 0 {
		at := bits.TrailingZeros64(high)
		r, size := utf8.DecodeRune(text[at:])
		symbols[at], end = e.Symbol(rules, r), at+size
		firsts, high = firsts|high&-high, high&(high-1)
		for at++; at < end; at++ {
			symbols[at], high = lexer.Continuation, high&(high-1)
		}
	}
	return firsts, 1<<max(end-blockBytes, 0) - 1
}

// markContinuations sets high to the continuations, in blocks that start at an offset of the chunk.
func (s *sortedText) markContinuations(blocks []block, offset int) {
	masks, shift := s.continuations[offset/blockBytes:][:len(blocks)+1], uint(offset)%blockBytes
	for i := range blocks {
		blocks[i].high = masks[i]>>shift | masks[i+1]<<1<<(blockBytes-1-shift)
	}
}
