package search

import (
	"io"
	"sync"
	"unicode/utf8"

	"github.com/triepack/triepack/internal/section/keys"
)

const (
	// readSize is what a stream asks of its reader at the least.
	readSize = 32 << 10
	// lookBehind is kept of the settled text: all that the word test
	// reads, and more than a BOM, so that only a stream's first can be taken for one.
	lookBehind = keys.WordContext
	// maxEmptyReads in a row show that a reader is stuck.
	maxEmptyReads = 100
)

// Stream is a search through a reader, one piece after another. A piece starts
// with what the last one left unsettled, and never ends inside a character.
type Stream struct {
	Searcher
	// Offset is where the piece starts in the stream.
	Offset int64

	reader io.Reader
	pooled *[2 * readSize]byte
	buffer []byte
	err    error
}

// bufferPool spares a short stream the cost of clearing a buffer.
var bufferPool = sync.Pool{New: func() any { return new([2 * readSize]byte) }}

// NewStream returns a stream that has no piece yet. The caller must close it.
func NewStream(r io.Reader, mode Mode) *Stream {
	pooled := bufferPool.Get().(*[2 * readSize]byte)
	return &Stream{Searcher: Searcher{mode: mode}, reader: r, pooled: pooled, buffer: pooled[:0]}
}

// Close gives back the stream's memory, its last piece included.
func (s *Stream) Close() {
	s.Release()
	bufferPool.Put(s.pooled)
}

// Piece returns the text that the spans of matches refer to.
func (s *Stream) Piece() []byte { return s.text }

// Settled returns where in the piece the next match starts at the earliest.
func (s *Stream) Settled() int { return s.pos }

// Err returns the error that ended the stream, unless it was io.EOF.
func (s *Stream) Err() error {
	if s.err == io.EOF { //nolint:errorlint // Only io.EOF itself is a clean end; a wrapped one is a fault.
		return nil
	}
	return s.err
}

// Read waits for more text, once Next has drained the piece. It reports whether
// there is a new piece.
func (s *Stream) Read() bool {
	if s.err != nil {
		return false
	}
	pos := s.pos - s.makeRoom()
	s.fill()
	// After a read error the text is cut off, not ended, so its tail stays undecided.
	if s.err == nil || s.Err() != nil {
		s.Resume(wholeCharacters(s.buffer), pos, true)
	} else {
		s.Resume(s.buffer, pos, false)
	}
	return true
}

// makeRoom returns how many bytes it dropped from the front of the buffer.
func (s *Stream) makeRoom() (dropped int) {
	if cap(s.buffer)-len(s.buffer) >= readSize {
		return 0
	}
	dropped = max(s.pos-lookBehind, 0)
	kept := s.buffer[dropped:]
	// With less to spare, a few short reads would have it copy all this again.
	if len(kept) > cap(s.buffer)/4 {
		s.buffer = make([]byte, 0, 2*cap(s.buffer))
	}
	s.buffer = append(s.buffer[:0], kept...)
	s.Offset += int64(dropped)
	return dropped
}

func (s *Stream) fill() {
	for range maxEmptyReads {
		n, err := s.reader.Read(s.buffer[len(s.buffer):cap(s.buffer)])
		s.buffer, s.err = s.buffer[:len(s.buffer)+n], err
		if n > 0 || err != nil {
			return
		}
	}
	s.err = io.ErrNoProgress
}

// wholeCharacters leaves out a last character whose end is yet to come.
func wholeCharacters(text []byte) []byte {
	for i := max(len(text)-utf8.UTFMax+1, 0); i < len(text); i++ {
		if !utf8.FullRune(text[i:]) {
			return text[:i]
		}
	}
	return text
}
