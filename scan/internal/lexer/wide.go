package lexer

import (
	"encoding/binary"
	"math/bits"
	"unicode/utf8"

	"github.com/triepack/triepack/internal/section/lexer"
)

const chunkBlocks = chunkBytes / blockBytes

// sortedText is a chunk in which each character beyond ASCII has given way to the
// symbol of its class, and continuations. So "я+" becomes letter, continuation, "+":
// the offsets stay, and the automaton needs no states for UTF-8.
type sortedText struct {
	// symbols has room for a character that the chunk's end cuts.
	symbols [chunkBytes + utf8.UTFMax]byte
	// continuations marks them in each block, and before counts those in earlier blocks.
	continuations [chunkBlocks]uint64
	before        [chunkBlocks]int32
}

// sort takes the first length bytes of text, and reports whether any is beyond ASCII.
func (s *sortedText) sort(e *lexer.Extension, rules *lexer.Lexer, text []byte, length int) bool {
	copy(s.symbols[:], text[:length])
	var seen uint64
	count, next := 0, 0
	for i := range (length + blockBytes - 1) / blockBytes {
		base := i * blockBytes
		high := highBytes((*[blockBytes]byte)(s.symbols[base:]))
		if rest := length - base; rest < blockBytes {
			high &= 1<<rest - 1
		}
		// A character of the last block may reach into this one.
		firsts, end := s.sortBlock(e, rules, text, base, high&^(1<<max(next-base, 0)-1))
		s.continuations[i], s.before[i] = high&^firsts, int32(count)
		seen, count, next = seen|high, count+bits.OnesCount64(high&^firsts), end
	}
	return seen != 0
}

// sortBlock sorts the characters whose bytes are marked in high. It returns the
// marks of their first bytes, and the end of the last.
func (s *sortedText) sortBlock(e *lexer.Extension, rules *lexer.Lexer, text []byte, base int, high uint64) (firsts uint64, end int) {
	const continued = lexer.Continuation << 8
	for plane := e.Plane; high != 0; {
		at := base + bits.TrailingZeros64(high)
		firsts |= high & -high
		high &= high - 1
		// Most alphabets take two bytes. The plane holds 0 for an overlong form.
		if at+1 < len(text) {
			pair := uint(text[at]) | uint(text[at+1])<<8
			if symbol := plane[pair&0x1f<<6|pair>>8&0x3f]; pair&0xc0e0 == 0x80c0 && symbol != 0 {
				binary.LittleEndian.PutUint16(s.symbols[at:], continued|uint16(symbol))
				high, end = high&(high-1), at+2
				continue
			}
		}
		r, size := utf8.DecodeRune(text[at:])
		s.symbols[at], end = e.Symbol(rules, r), at+size
		for at++; at < end; at++ {
			s.symbols[at], high = lexer.Continuation, high&(high-1)
		}
	}
	return firsts, end
}

// highBytes marks the bytes of a block that are beyond ASCII.
func highBytes(text *[blockBytes]byte) (high uint64) {
	for at := 0; at <= len(text)-8; at += 8 {
		high = high>>8 | (byteTops&binary.LittleEndian.Uint64(text[at:])*gatherByteTops)>>56<<56
	}
	return high
}

// continuationsBefore counts them in the chunk's first bytes.
func (s *sortedText) continuationsBefore(at uint) int32 {
	return s.before[at/blockBytes] + int32(bits.OnesCount64(s.continuations[at/blockBytes]&(1<<(at%blockBytes)-1)))
}

// correctColumns turns columns that count bytes into ones that count characters. The
// chunk and the segment start at the given offsets.
func (s *sortedText) correctColumns(tokens []Token, chunk, segment int) {
	for i := range tokens {
		token := &tokens[i]
		counted := max(token.Start-int(token.Column)+1, segment)
		token.Column -= s.continuationsBefore(uint(token.Start-chunk)) - s.continuationsBefore(uint(counted-chunk))
	}
}
