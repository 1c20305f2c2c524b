package matches

import (
	"bytes"

	"github.com/triepack/triepack/cmd/trie-inspect/internal/live"
	"github.com/triepack/triepack/cmd/trie-inspect/internal/pieces"
	"github.com/triepack/triepack/internal/position"
	"github.com/triepack/triepack/scan"
)

var lineFeed = []byte{'\n'}

// A placed match has its line and column within a piece's text.
type placed struct {
	scan.Match
	position.Position
}

// found is what a worker has learnt of a piece's whole lines.
type found struct {
	count, lines int64
	// stored has fewer than count matches if they did not fit.
	stored []placed
}

// file is the search of one file. Each text that it searches starts with the LF
// before its first line, if there is one. A line's start thus looks as it does in
// the whole file, to the word test and to the rule for a byte order mark.
type file struct {
	shared *Search
	part   live.Part
	use    func(*scan.StreamMatch) error

	// partial is the start of a line that no piece has ended yet. offset and lines
	// count the bytes and LFs before it.
	partial       []byte
	offset, lines int64
	count         int64
	match         scan.StreamMatch
}

// bodyOf returns a piece's whole lines, with the LF before them.
func bodyOf(piece *pieces.Piece[found]) []byte {
	head, body, _ := piece.Lines()
	return piece.Data[max(len(head)-1, 0) : len(head)+len(body)]
}

// Search implements [pieces.Scan].
func (f *file) Search(piece *pieces.Piece[found]) error {
	found, body := &piece.Found, bodyOf(piece)
	found.count, found.stored = 0, found.stored[:0]
	if !f.shared.CountOnly {
		found.lines = int64(bytes.Count(body, lineFeed))
	}
	return f.part.Guard(func() error {
		f.each(body, func(m placed) bool {
			if found.count++; f.shared.CountOnly {
				return true
			}
			if found.count <= maxStored {
				found.stored = append(found.stored, m)
			}
			return found.count <= maxStored
		})
		return nil
	})
}

func (f *file) each(text []byte, yield func(placed) bool) {
	place, counted := position.Start(), position.BOMLength(text)
	for m := range f.part.Pack.Find(text, f.shared.Options...) {
		if !f.shared.CountOnly && m.Start > counted {
			place, counted = place.After(text[counted:m.Start]), m.Start
		}
		if !yield(placed{m, place}) {
			return
		}
	}
}

// Deliver implements [pieces.Scan].
func (f *file) Deliver(piece *pieces.Piece[found]) error {
	head, _, tail := piece.Lines()
	if body := bodyOf(piece); len(body) > 0 {
		if err := f.part.Guard(func() error { return f.deliverLines(head, body, &piece.Found) }); err != nil {
			return err
		}
		f.partial = append(f.partial[:0], '\n')
	}
	if f.partial = pieces.Extend(f.partial, tail); len(f.partial) > maxLineBytes {
		return pieces.ErrEnough
	}
	return nil
}

func (f *file) deliverLines(head, body []byte, found *found) error {
	if len(head) > 0 {
		f.partial = pieces.Extend(f.partial, head)
		if err := f.deliverNow(f.partial); err != nil {
			return err
		}
		f.passAllButLF(f.partial, int64(bytes.Count(f.partial, lineFeed)))
	}
	err := f.deliverBody(body, found)
	f.passAllButLF(body, found.lines)
	return err
}

func (f *file) deliverBody(body []byte, found *found) error {
	if found.count > maxStored && !f.shared.CountOnly {
		return f.deliverNow(body)
	}
	f.count += found.count
	for _, m := range found.stored {
		if err := f.deliver(body, m); err != nil {
			return err
		}
	}
	return nil
}

// passAllButLF moves on to the last LF of text, which starts the next text too.
func (f *file) passAllButLF(text []byte, lines int64) {
	f.offset, f.lines = f.offset+int64(len(text)-1), f.lines+lines-1
}

// deliverNow searches text, and stores nothing.
func (f *file) deliverNow(text []byte) (err error) {
	f.each(text, func(m placed) bool {
		if f.count++; !f.shared.CountOnly {
			err = f.deliver(text, m)
		}
		return err == nil
	})
	return err
}

func (f *file) deliver(text []byte, m placed) error {
	f.match = scan.StreamMatch{
		Key: m.Key, Start: f.offset + int64(m.Start), End: f.offset + int64(m.End),
		Line: f.lines + m.Line, Column: m.Column, Text: text[m.Start:m.End],
	}
	return f.use(&f.match)
}
