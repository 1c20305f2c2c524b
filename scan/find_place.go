package scan

import (
	"encoding/binary"
	"math/bits"

	"github.com/triepack/triepack/internal/position"
)

// streamPlace is how far lines and columns have been counted.
type streamPlace struct {
	position.Position
	offset int64
	// plainTo is the end of some bytes after offset that take a column each.
	plainTo int64
}

// moveTo counts up to an offset in the stream's piece.
func (p *streamPlace) moveTo(stream *stream, to int) {
	passed := stream.Piece()[p.offset-stream.Offset : to]
	if p.offset == 0 {
		passed = passed[position.BOMLength(passed):]
	}
	p.Position, p.offset = p.After(passed), stream.Offset+int64(to)
}

// moveToMatch is moveTo for matches that may lie only a few bytes apart.
func (p *streamPlace) moveToMatch(stream *stream, start int) {
	if to := stream.Offset + int64(start); to <= p.plainTo {
		p.Column, p.offset = p.Column+to-p.offset, to
		return
	}
	p.moveAndLookAhead(stream, start)
}

func (p *streamPlace) moveAndLookAhead(stream *stream, to int) {
	p.moveTo(stream, to)
	p.plainTo = p.offset + int64(plainLength(stream.Piece()[to:]))
}

// plainLength returns how many bytes at the start of a text are known to be ASCII other
// than LF. It looks only a little way, since the next match may be far off.
func plainLength(text []byte) (n int) {
	const ones, farEnough = 0x0101010101010101, 128
	for ; n+8 <= min(len(text), farEnough); n += 8 {
		word := binary.LittleEndian.Uint64(text[n:])
		// An LF becomes 0, and then borrows.
		if stops := (word | ((word ^ '\n'*ones) - ones)) & (0x80 * ones); stops != 0 {
			return n + bits.TrailingZeros64(stops)/8
		}
	}
	return n
}
