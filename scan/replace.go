package scan

import (
	"io"
	"runtime"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/scan/internal/search"
)

// Replacement says what each match becomes. Its zero value is [WithValues].
type Replacement struct {
	fixed    bool
	text     string
	callback func(dst []byte, key int, match []byte) []byte
}

// WithValues replaces each match by its key's value. A match stays as it is if
// its key has none.
func WithValues() Replacement { return Replacement{} }

// WithText replaces each match by the same text.
func WithText(text string) Replacement { return Replacement{fixed: true, text: text} }

// WithFunc replaces each match by what replace appends to dst. It gets the
// key's id and the match as it stands in the text, and returns the longer slice.
// It must neither keep nor change match, or what dst already holds.
func WithFunc(replace func(dst []byte, key int, match []byte) []byte) Replacement {
	return Replacement{callback: replace}
}

func (r *Replacement) appendTo(dst []byte, t *section.Pack, key int, match []byte) []byte {
	switch {
	case r.fixed:
		return append(dst, r.text...)
	case r.callback != nil:
		return r.callback(dst, key, match)
	}
	if value, ok := t.Keys.Value(key); ok {
		return append(dst, value...)
	}
	return append(dst, match...)
}

// appendUpTo appends text from an offset up to the end of m, with m replaced.
func (r *Replacement) appendUpTo(dst []byte, t *section.Pack, text []byte, from int, m search.Match) []byte {
	return r.appendTo(append(dst, text[from:m.Start]...), t, m.Key, text[m.Start:m.End:m.End])
}

// replaceMode drops Overlapping, since no byte can be replaced twice.
func replaceMode(options []FindOption) search.Mode {
	return search.Mode{WholeWords: modeOf(options).WholeWords}
}

// Replace appends text to dst with each match of [Pack.Find] replaced, and
// returns the result. All other bytes stay as they are, and replacements are not
// searched. [Overlapping] has no effect here. dst must not share memory with text.
func (p *Pack) Replace(dst, text []byte, with Replacement, options ...FindOption) []byte {
	t := p.tables()
	var searcher searcher
	var batch [matchBatch]search.Match
	searcher.Reset(text, replaceMode(options))
	copied := 0
	for n := searcher.Next(t, batch[:]); n > 0; n = searcher.Next(t, batch[:]) {
		for _, m := range batch[:n] {
			dst, copied = with.appendUpTo(dst, t, text, copied, m), m.End
		}
	}
	runtime.KeepAlive(t)
	return append(dst, text[copied:]...)
}

// flushSize bounds the output that is kept back when replacements are long.
const flushSize = 64 << 10

// ReplaceReader is [Pack.Replace] from r to w, in memory bounded by the longest
// key and replacement. Before each read, it has written all but a tail that
// later text could still make part of a match.
//
// It returns the first error from w, or from r unless that is io.EOF. After a
// read error the tail is not written, since it may be half of a key to redact.
func (p *Pack) ReplaceReader(w io.Writer, r io.Reader, with Replacement, options ...FindOption) error {
	t := p.tables()
	defer runtime.KeepAlive(t)
	stream := newStream(t, r, replaceMode(options))
	defer stream.Close()
	var batch [matchBatch]search.Match
	var out []byte
	var err error
	for stream.Read() {
		copied := stream.Settled()
		for n := stream.Next(t, batch[:]); n > 0; n = stream.Next(t, batch[:]) {
			for _, m := range batch[:n] {
				out, copied = with.appendUpTo(out, t, stream.Piece(), copied, m), m.End
				if out, err = flushAbove(flushSize, w, out); err != nil {
					return err
				}
			}
		}
		out = append(out, stream.Piece()[copied:stream.Settled()]...)
		if out, err = flushAbove(0, w, out); err != nil {
			return err
		}
	}
	return stream.Err()
}

// flushAbove writes out if it is longer than limit, and returns what is left.
func flushAbove(limit int, w io.Writer, out []byte) ([]byte, error) {
	if len(out) <= limit {
		return out, nil
	}
	n, err := w.Write(out)
	if err == nil && n < len(out) {
		err = io.ErrShortWrite
	}
	return out[:0], err
}
