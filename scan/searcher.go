package scan

import (
	"io"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/scan/internal/loose"
	"github.com/triepack/triepack/scan/internal/search"
)

// searcher is what every operation that finds keys in a whole text runs on: the
// search engine, or in a loose or allow-list pack the layer over it.
type searcher struct {
	engine search.Searcher

	// The layer is borrowed at the first call of Next, which brings the pack. Until
	// then its text and mode wait here.
	layer *loose.Searcher
	text  []byte
	mode  search.Mode
}

// Reset starts a search of a whole text.
func (s *searcher) Reset(text []byte, mode search.Mode) {
	s.releaseLayer()
	s.engine.Reset(text, mode)
	s.text, s.mode = text, mode
}

// Next writes the next matches to out, which is not empty, and returns how many.
// It returns 0 only when none is left.
func (s *searcher) Next(t *section.Pack, out []search.Match) int {
	if !t.Layered() {
		return s.engine.Next(t, out)
	}
	if s.layer == nil {
		s.layer, s.text = loose.Start(s.text, s.mode), nil
	}
	n := s.layer.Next(t, out)
	if n == 0 {
		s.releaseLayer()
	}
	return n
}

// Release gives back the working memory of a search that stops early.
func (s *searcher) Release() {
	s.engine.Release()
	s.releaseLayer()
}

func (s *searcher) releaseLayer() {
	if s.layer != nil {
		s.layer.Release()
		s.layer = nil
	}
}

// stream is a searcher for a reader. It has the methods of search.Stream.
type stream struct {
	*search.Stream
	tables *section.Pack
	// layer is nil unless the pack needs one.
	layer *loose.Searcher
}

func newStream(t *section.Pack, r io.Reader, mode search.Mode) *stream {
	s := &stream{Stream: search.NewStream(r, mode), tables: t}
	if t.Layered() {
		s.layer = loose.Start(nil, mode)
	}
	return s
}

func (s *stream) Read() bool {
	if s.layer != nil {
		return s.layer.Read(s.tables, s.Stream)
	}
	return s.Stream.Read()
}

func (s *stream) Next(t *section.Pack, out []search.Match) int {
	if s.layer != nil {
		return s.layer.Next(t, out)
	}
	return s.Stream.Next(t, out)
}

func (s *stream) Settled() int {
	if s.layer != nil {
		return s.layer.Settled()
	}
	return s.Stream.Settled()
}

func (s *stream) Close() {
	if s.layer != nil {
		s.layer.Release()
	}
	s.Stream.Close()
}
