package input

import (
	"bytes"
	"io"
	"unicode/utf8"
)

// legacySampleBytes is how much of a text is tested for a legacy code page.
// Testing all of it would take longer than the search.
const legacySampleBytes = 64 << 10

// sampler watches the start of a text go by.
type sampler struct {
	source          io.Reader
	seen            int
	invalid, binary bool
}

func (s *sampler) Read(p []byte) (int, error) {
	n, err := s.source.Read(p)
	s.observe(p[:n])
	return n, err
}

func (s *sampler) observe(read []byte) {
	if s.seen < legacySampleBytes {
		s.seen += len(read)
		s.invalid = s.invalid || !utf8.Valid(wholeCharacters(read))
		s.binary = s.binary || bytes.IndexByte(read, 0) >= 0
	}
}

// wholeCharacters drops what may be part of a character at either end of a read.
func wholeCharacters(read []byte) []byte {
	for i := 1; i < utf8.UTFMax && len(read) > 0 && !utf8.RuneStart(read[0]); i++ {
		read = read[1:]
	}
	for start := max(len(read)-utf8.UTFMax+1, 0); start < len(read); start++ {
		if !utf8.FullRune(read[start:]) {
			return read[:start]
		}
	}
	return read
}

// Legacy reports whether what has been read looks like text in a code page other
// than UTF-8: it has invalid bytes, and no NUL.
func (t *Text) Legacy() bool {
	if t.File != nil && t.sample.seen == 0 {
		t.sample.observe(t.File.head[:min(len(t.File.head), legacySampleBytes)])
	}
	return t.sample.invalid && !t.sample.binary
}
