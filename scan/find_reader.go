package scan

import (
	"io"
	"iter"
	"runtime"

	"github.com/triepack/triepack/internal/position"
	"github.com/triepack/triepack/scan/internal/search"
)

// StreamMatch is an occurrence of a key in a stream.
type StreamMatch struct {
	// Key is the key's id.
	Key int
	// Start and End are the match's span in the stream.
	Start, End int64
	// Line and Column say where the match starts.
	Line, Column int64
	// Text is the match as it stands in the stream. It is valid only until
	// the loop's body ends; copy it to keep it.
	Text []byte
}

// FindReader is [Pack.Find] on what it reads from r, in memory bounded by the
// longest key. It yields each match as soon as no later text can change it.
//
// A read error other than io.EOF is yielded last, after the matches that were
// certain without the text that it cut off.
func (p *Pack) FindReader(r io.Reader, options ...FindOption) iter.Seq2[StreamMatch, error] {
	mode := modeOf(options)
	return func(yield func(StreamMatch, error) bool) {
		t := p.tables()
		defer runtime.KeepAlive(t)
		stream := newStream(t, r, mode)
		defer stream.Close()
		place := streamPlace{Position: position.Start()}
		var batch [matchBatch]search.Match
		for stream.Read() {
			piece, offset := stream.Piece(), stream.Offset
			for n := stream.Next(t, batch[:]); n > 0; n = stream.Next(t, batch[:]) {
				for _, m := range batch[:n] {
					start, end := offset+int64(m.Start), offset+int64(m.End)
					place.moveNear(stream, start)
					if !yield(StreamMatch{m.Key, start, end, place.Line, place.columnAt(start), piece[m.Start:m.End:m.End]}, nil) {
						return
					}
				}
			}
			place.moveTo(stream, stream.Settled())
		}
		if err := stream.Err(); err != nil {
			yield(StreamMatch{}, err)
		}
	}
}
