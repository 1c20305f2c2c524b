// Package live cuts a stream between lines whenever a watched pack changes, so
// that each line is scanned by one version: the newest when the line began to arrive.
package live

import (
	"bytes"
	"io"
)

// segments reads a stream as a series of shorter ones.
type segments struct {
	source io.Reader
	stale  func() bool

	held    []byte // read from the source, and not yet handed on
	err     error  // the source's, due after held
	midLine bool
	cut     bool

	// offset and lines count the bytes and LFs handed on so far.
	offset, lines int64
}

// newSegments reads from source. Whenever data has arrived it calls stale, and
// if that reports true, the segment ends before the next line.
func newSegments(source io.Reader, stale func() bool) *segments {
	return &segments{source: source, stale: stale}
}

// next starts the next segment, once Read has returned io.EOF. It returns false
// at the end of the source.
func (s *segments) next() bool {
	more := s.cut
	s.cut = false
	return more
}

// Read reads from the current segment.
func (s *segments) Read(p []byte) (int, error) {
	if s.cut {
		return 0, io.EOF
	}
	n, err := s.fill(p)
	if n == 0 {
		return 0, err
	}
	if s.stale() {
		keep := s.restOfLine(p[:n])
		s.held, n = append(bytes.Clone(p[keep:n]), s.held...), keep
		if n == 0 {
			s.cut = true
			return 0, io.EOF
		}
	}
	s.midLine = p[n-1] != '\n'
	s.offset += int64(n)
	s.lines += int64(bytes.Count(p[:n], []byte{'\n'}))
	return n, nil
}

// fill returns data or an error, never both.
func (s *segments) fill(p []byte) (n int, err error) {
	if len(s.held) > 0 {
		n = copy(p, s.held)
		s.held = s.held[n:]
	} else if s.err == nil {
		n, s.err = s.source.Read(p)
	}
	if n > 0 {
		return n, nil
	}
	return 0, s.err
}

// restOfLine returns how much of data belongs to a line that has begun already.
func (s *segments) restOfLine(data []byte) int {
	if !s.midLine {
		return 0
	}
	if end := bytes.IndexByte(data, '\n'); end >= 0 {
		return end + 1
	}
	return len(data)
}
