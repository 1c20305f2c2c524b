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

// moveNear counts on until only bytes of one column each lie before a match's start in
// the stream. Where matches are a few bytes apart, it mostly has nothing to do.
func (p *streamPlace) moveNear(stream *stream, start int64) {
	if start > p.plainTo {
		p.moveAndLookAhead(stream, start)
	}
}

// columnAt returns the column of a start that moveNear has been given.
func (p *streamPlace) columnAt(start int64) int64 { return p.Column + start - p.offset }

func (p *streamPlace) moveAndLookAhead(stream *stream, start int64) {
	if p.offset < p.plainTo {
		p.Column, p.offset = p.columnAt(p.plainTo), p.plainTo
	}
	to := int(start - stream.Offset)
	p.moveTo(stream, to)
	p.plainTo = start + int64(plainLength(stream.Piece()[to:]))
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
