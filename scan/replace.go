package scan

import (
	"io"
	"runtime"

	"github.com/triepack/triepack/internal/section"
	"github.com/triepack/triepack/scan/internal/search"
)

// mode returns the search that a replacement needs.
func (r *Replacement) mode(options []FindOption) search.Mode {
	mode := modeOf(options)
	if r.merges() {
		// The longest key at a start covers every other that starts there.
		return search.Mode{WholeWords: mode.WholeWords, EveryStart: true}
	}
	mode.Overlapping = false // No byte can be replaced twice.
	return mode
}

// appendUpTo appends text from the offset done up to the end of m, with m
// replaced, and returns the new offset. Only a replacement that merges meets a
// match that starts before done. It extends the last one, and as nothing of that
// is held back, a chain of overlaps may be of any length.
func (r *Replacement) appendUpTo(dst []byte, t *section.Pack, text []byte, done int, m search.Match) ([]byte, int) {
	switch {
	case m.Start >= done:
		dst = r.appendTo(append(dst, text[done:m.Start]...), t, m.Key, text[m.Start:m.End:m.End])
	case m.End <= done:
		return dst, done
	case r.kind == byMask:
		dst = appendMasked(dst, text[done:m.End], r.text)
	}
	return dst, m.End
}

// Replace appends text to dst with each match of [Pack.Find] replaced, and
// returns the result. All other bytes stay as they are, and replacements are not
// searched. [Overlapping] has no effect here: [WithMergedText] and [WithMask]
// cover overlaps. dst must not share memory with text.
func (p *Pack) Replace(dst, text []byte, with Replacement, options ...FindOption) []byte {
	t := p.tables()
	var searcher searcher
	var batch [matchBatch]search.Match
	searcher.Reset(text, with.mode(options))
	done := 0
	for n := searcher.Next(t, batch[:]); n > 0; n = searcher.Next(t, batch[:]) {
		for _, m := range batch[:n] {
			dst, done = with.appendUpTo(dst, t, text, done, m)
		}
	}
	runtime.KeepAlive(t)
	return append(dst, text[done:]...)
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
	stream := newStream(t, r, with.mode(options))
	defer stream.Close()
	var batch [matchBatch]search.Match
	var out []byte
	var err error
	// ahead is how far merged matches reach past the settled text.
	ahead := 0
	for stream.Read() {
		done := stream.Settled() + ahead
		for n := stream.Next(t, batch[:]); n > 0; n = stream.Next(t, batch[:]) {
			for _, m := range batch[:n] {
				out, done = with.appendUpTo(out, t, stream.Piece(), done, m)
				if out, err = flushAbove(flushSize, w, out); err != nil {
					return err
				}
			}
		}
		settled := stream.Settled()
		if done < settled {
			out, done = append(out, stream.Piece()[done:settled]...), settled
		}
		ahead = done - settled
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
