package scan

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"unicode/utf8"

	"github.com/triepack/triepack/internal/position"
	"github.com/triepack/triepack/scan/internal/lexer"
)

// MaxStreamToken is how many bytes [Pack.TokensReader] holds to settle one token.
const MaxStreamToken = 64 << 20

// ErrTokenTooLong ends a stream in which a token, or an attempt at one, runs
// past [MaxStreamToken].
var ErrTokenTooLong = errors.New("token longer than the limit of 64 MiB for a stream")

// StreamToken is a [Token] of a stream.
type StreamToken struct {
	Kind         Kind
	Key          int32
	Start, End   int64
	Line, Column int64
	// Text holds until the loop asks for the next token.
	Text []byte
}

// TokensReader yields the tokens that [Pack.Tokens] would find in all of r's
// text, each as soon as no later text can change it. A read error, or
// [ErrTokenTooLong], comes last and with a zero token.
func (p *Pack) TokensReader(r io.Reader, options ...TokenOption) iter.Seq2[StreamToken, error] {
	combined := tokenOptions(options)
	return func(yield func(StreamToken, error) bool) {
		s := tokenStream{options: combined, reader: r, engine: lexer.Get(), at: position.Start()}
		defer s.engine.Release()
		s.engine.Reset(p.tables(), nil, 0, combined)
		for {
			err := s.read()
			s.options.Unfinished = err != io.EOF //nolint:errorlint // Readers return io.EOF itself.
			if !s.yieldSettled(yield) || !s.options.Unfinished {
				return
			}
			if err == nil && len(s.buffer) > MaxStreamToken {
				err = fmt.Errorf("line %d, column %d: %w", s.at.Line, s.at.Column, ErrTokenTooLong)
			}
			if err != nil {
				yield(StreamToken{}, err)
				return
			}
		}
	}
}

const (
	tokenReadSize  = 64 << 10
	mostEmptyReads = 100
)

type tokenStream struct {
	options lexer.Options
	reader  io.Reader
	engine  *lexer.Tokenizer

	// buffer holds the unsettled text, which starts at offset and at.
	buffer []byte
	offset int64
	at     position.Position
	// waiting is set if the engine's last text gave no token, and so still starts the buffer.
	waiting bool
}

// read adds at least one byte to the buffer, or fails.
func (s *tokenStream) read() error {
	room := max(min(2*len(s.buffer), MaxStreamToken+1), tokenReadSize)
	if len(s.buffer) == cap(s.buffer) {
		s.buffer = slices.Grow(s.buffer, room-len(s.buffer))
	}
	for range mostEmptyReads + 1 {
		n, err := s.reader.Read(s.buffer[len(s.buffer):min(room, cap(s.buffer))])
		if s.buffer = s.buffer[:len(s.buffer)+n]; n > 0 || err != nil {
			return err
		}
	}
	return io.ErrNoProgress
}

// yieldSettled yields and drops the tokens that later text cannot change.
func (s *tokenStream) yieldSettled(yield func(StreamToken, error) bool) bool {
	text, start := s.buffer, 0
	if s.options.Unfinished {
		if text = withoutPartialCharacter(text); s.waiting && s.engine.StillUnsettled(text) {
			return true
		}
	}
	if s.offset == 0 {
		start = position.BOMLength(text)
	}
	s.engine.Continue(text, start, s.options)
	for batch := s.engine.Next(); len(batch) > 0; batch = s.engine.Next() {
		for i := range batch {
			t := &batch[i]
			at := s.at.Plus(position.Position{Line: int64(t.Line), Column: int64(t.Column)})
			start, end := s.offset+int64(t.Start), s.offset+int64(t.End)
			if !yield(StreamToken{Kind(t.Kind), t.Key, start, end, at.Line, at.Column, text[t.Start:t.End:t.End]}, nil) {
				return false
			}
		}
	}
	settled, at := s.engine.Stopped()
	s.offset, s.at = s.offset+int64(settled), s.at.Plus(at)
	if s.waiting = settled == 0; !s.waiting {
		s.buffer = s.buffer[:copy(s.buffer, s.buffer[settled:])]
	}
	return true
}

func withoutPartialCharacter(text []byte) []byte {
	for start := max(len(text)-utf8.UTFMax+1, 0); start < len(text); start++ {
		if !utf8.FullRune(text[start:]) {
			return text[:start]
		}
	}
	return text
}
