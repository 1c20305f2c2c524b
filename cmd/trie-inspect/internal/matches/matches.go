// Package matches gives what scan.Pack.FindReader gives, but searches one file
// on all cores. That needs a pack whose matches stay within a line, so that the
// file can be cut at any line end.
package matches

import (
	"runtime"
	"sync"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/live"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/pieces"
	"github.com/triepack/triepack/internal/handle"
	"github.com/triepack/triepack/scan"
)

const (
	// maxLineBytes bounds memory: from a longer line on, a file is read as a stream.
	maxLineBytes = 2 * pieces.Bytes
	// maxStored bounds the matches that a piece holds. One with more is searched
	// again as it is delivered.
	maxStored = pieces.Bytes / 4
)

// A Search is the searches of one command. It is safe on several goroutines.
type Search struct {
	Options []scan.FindOption
	// CountOnly leaves out the calls for each match.
	CountOnly bool

	pool       pieces.Pool[found]
	once       sync.Once
	spansLines bool
}

// Run calls use for each match in order, with its place in the whole text, and
// returns their number. No two calls overlap. All parts that are whole must
// have the same pack.
func (s *Search) Run(part live.Part, use func(*scan.StreamMatch) error) (count int64, err error) {
	if part.Whole == nil || part.Whole.File == nil || s.spans(part.Pack) {
		return s.stream(part.Positioned(), use)
	}
	f := &file{shared: s, part: part, use: use}
	err = s.pool.Run(part.Whole, f, false)
	switch {
	case err != nil:
	case len(f.partial) > maxLineBytes:
		part.Whole.File.Rewind(f.offset)
		part.Offset, part.Lines = f.offset, f.lines
		count, err = s.stream(part, use)
	case len(f.partial) > 0:
		err = f.deliverNow(f.partial)
	}
	return f.count + count, err
}

func (s *Search) spans(pack *scan.Pack) bool {
	s.once.Do(func() {
		tables := (*handle.Handle)(pack).Tables()
		defer runtime.KeepAlive(tables)
		s.spansLines = tables.SpansLines()
	})
	return s.spansLines
}

func (s *Search) stream(part live.Part, use func(*scan.StreamMatch) error) (count int64, _ error) {
	var moved scan.StreamMatch
	for m, err := range part.Pack.FindReader(part.Text, s.Options...) {
		if err != nil {
			return count, err
		}
		if count++; s.CountOnly {
			continue
		}
		moved = m
		moved.Start, moved.End, moved.Line = m.Start+part.Offset, m.End+part.Offset, m.Line+part.Lines
		if err := use(&moved); err != nil {
			return count, err
		}
	}
	return count, nil
}
