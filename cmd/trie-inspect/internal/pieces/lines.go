package pieces

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

// Lines splits a piece at its line ends. The body is whole lines, which a worker
// can search on its own. The head ends a line that an earlier piece began, and
// the tail begins one that a later piece ends. A piece without an LF is all tail.
func (p *Piece[R]) Lines() (head, body, tail []byte) {
	first := bytes.IndexByte(p.Data, '\n') + 1
	if first == 0 {
		return nil, nil, p.Data
	}
	last := LineStart(p.Data)
	if p.First {
		first = 0
	}
	return p.Data[:first], p.Data[first:last], p.Data[last:]
}

// Extend is append for a line that grows piece by piece. It doubles the room,
// where append would add a quarter, and so copy a long line five times, and would
// write to the spare room too.
func Extend(line, more []byte) []byte {
	if cap(line)-len(line) < len(more) {
		line = append(make([]byte, 0, 2*len(line)+len(more)), line...)
	}
	return append(line, more...)
}

// LineStart returns the offset after the last LF in text, or 0. It tests eight
// bytes at a time, where bytes.LastIndexByte tests one.
func LineStart(text []byte) int {
	const ones, low7 = 0x0101010101010101, 0x7f7f7f7f7f7f7f7f
	end := len(text)
	for ; end >= 8; end -= 8 {
		word := binary.LittleEndian.Uint64(text[end-8:]) ^ '\n'*ones
		// The top bit of each byte that is now zero. No carry leaves a byte.
		if zeros := ^(word&low7 + low7 | word | low7); zeros != 0 {
			return end - bits.LeadingZeros64(zeros)/8
		}
	}
	return bytes.LastIndexByte(text[:end], '\n') + 1
}
