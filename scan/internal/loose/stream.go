package loose

import (
	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/scan/internal/search"
)

// Read is stream.Read for a Searcher that was started on no text, and that searches
// in the stream's place. The stream only keeps the buffer.
func (s *Searcher) Read(p *section.Pack, stream *search.Stream) bool {
	needed := s.settled
	if p.Fold.Loose == nil {
		needed = max(needed-phraseSpan(p), 0)
	}
	stream.Seek(needed)
	before := stream.Offset
	if !stream.Read() {
		return false
	}
	lost := int(stream.Offset - before)
	if p.Fold.Loose == nil {
		s.shiftText(lost)
	} else if lost > 0 {
		s.folder.shiftSource(lost)
	}
	s.source, s.open, s.stale = stream.Piece(), stream.Open(), true
	s.settled -= lost
	return true
}

// Settled returns where in the source the next match starts at the earliest.
func (s *Searcher) Settled() int { return s.settled }
